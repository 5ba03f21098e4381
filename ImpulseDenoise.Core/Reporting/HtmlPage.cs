using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace ImpulseDenoise.Reporting;

/// <summary>Builds a page whose policy lets only its own script run, and nothing be fetched but its own pictures.</summary>
/// <param name="title">The heading.</param>
/// <param name="folder">Where pictures go, if not into the page.</param>
/// <param name="mayEmbed">Whether pictures go into the page, for as long as that stays small, although there is a folder.</param>
internal sealed class HtmlPage(string title, PictureFolder? folder, bool mayEmbed)
{
    private const int MostZoom = 4;

    // A larger page is slow to open and cannot be mailed.
    private const int MostEmbeddedLetters = 20_000_000;

    private readonly StringBuilder _body = new();
    private bool _usesFolder;

    public static string Escape(string text) => WebUtility.HtmlEncode(PlainText.Of(text));

    /// <summary>Adds markup, in which any text must already be escaped.</summary>
    public HtmlPage Markup(string html)
    {
        _body.Append(html);
        return this;
    }

    public HtmlPage Element(string tag, string text, string? style = null) =>
        Markup($"<{tag}{(style is null ? "" : $" class=\"{style}\"")}>{Escape(text)}</{tag}>\n");

    public HtmlPage Note(string text) => Element("p", text, "note");

    public HtmlPage Link(string text, string path) => Markup($"<a href=\"{AddressOf(path)}\" target=\"_blank\">{Escape(text)}</a>");

    /// <summary>The source is the file that the picture shows a part of, if any.</summary>
    public HtmlPage Picture(Preview preview, string description, string? source, CancellationToken cancellation) =>
        Picture(new Picture(preview.ToPng(cancellation), "png", preview.Width, preview.Height), description, source);

    public HtmlPage Picture(Picture picture, string description, string? source)
    {
        bool isEmbedded = folder is null || (mayEmbed && _body.Length + picture.Bytes.Length < MostEmbeddedLetters);
        _usesFolder |= !isEmbedded;
        return Markup($"<img width=\"{picture.Width}\" height=\"{picture.Height}\" style=\"--width:{picture.Width}px\" loading=\"lazy\" ")
            .Markup($"alt=\"{Escape(description)}\" src=\"")
            .Markup(isEmbedded ? $"data:image/{picture.Kind};base64,{Convert.ToBase64String(picture.Bytes)}" : folder!.Add(picture, source))
            .Markup("\">");
    }

    /// <summary>Opens a section whose pictures the reader can enlarge; the caller closes it.</summary>
    public HtmlPage OpenGallery(int zoom)
    {
        Markup($"<section class=\"gallery\" style=\"--zoom:{zoom}\"><label>Zoom <select class=\"zoom\">");
        for (int factor = 1; factor <= MostZoom; factor++)
        {
            Markup($"<option value=\"{factor}\"{(factor == zoom ? " selected" : "")}>{factor}×</option>");
        }

        return Markup("</select></label>\n");
    }

    public string Finish()
    {
        string script = Asset("report.js") + Asset("viewer.js") + Asset("review.js");
        string pictures = _usesFolder ? "data: 'self' file:" : "data:";
        string policy = $"default-src 'none'; img-src {pictures}; style-src 'unsafe-inline'; script-src 'sha256-{Digest(script)}'";
        return $$"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{{policy}}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{{Escape(title)}}</title>
            <style>{{Asset("report.css")}}</style>
            <noscript><style>
            tr[hidden] { display: table-row; } #review, article[hidden] { display: block; } #review > :not(#entries) { display: none; }
            #review { height: auto; } .changes { height: 30rem; } .changes[hidden] { display: flex; }
            </style></noscript>
            </head>
            <body>
            <h1>{{Escape(title)}}</h1>
            {{_body}}<script>{{script}}</script>
            </body>
            </html>

            """;
    }

    public static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream(typeof(HtmlPage), "Assets." + name)!);

        // A browser hashes the script with its line ends normalised.
        return reader.ReadToEnd().Replace("\r\n", "\n");
    }

    // Uri would take a # or % in a file's name for its own syntax.
    private static string AddressOf(string path)
    {
        static string Encode(byte code) =>
            code < 128 && (char.IsLetterOrDigit((char)code) || "/:.-_".Contains((char)code)) ? $"{(char)code}" : $"%{code:X2}";

        string address = string.Concat(Encoding.UTF8.GetBytes(path.Replace(Path.DirectorySeparatorChar, '/')).Select(Encode));
        return path.StartsWith(@"\\", StringComparison.Ordinal) ? $"file:{address}" : $"file:///{address.TrimStart('/')}";
    }

    private static string Digest(string text)
    {
#if NET
        return Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
#else
        using var hash = SHA256.Create();
        return Convert.ToBase64String(hash.ComputeHash(Encoding.UTF8.GetBytes(text)));
#endif
    }
}
