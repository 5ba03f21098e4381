using System.Globalization;
using System.Text.RegularExpressions;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Finds a PDF's header, before which printers, mailers and web servers leave stray bytes.</summary>
internal static class PdfHeader
{
    /// <summary>A tar file's first member begins here, after a header that has no signature at its start.</summary>
    private const int TarHeaderLength = 512;

    /// <summary>How far from where it should be a keyword is looked for.</summary>
    private const int Reach = 1024;

    /// <summary>A version, and then a comment or an object. Text that merely speaks of the header goes on in another way.</summary>
    private const string TrueStart = @"\A%PDF-[0-9]\.[0-9]\s*(%|[0-9]+\s+[0-9]+\s+obj|\z)";

    /// <summary>How these begin: ZIP, RAR, 7-Zip, gzip, ar, two kinds of cpio, a compound file, a cabinet, and a mailbox.</summary>
    private static readonly string[] Archives =
        ["PK", "Rar!", "7z\u00BC\u00AF", "\u001F\u008B", "!<arch>", "07070", "\u00C7q", "\u00D0\u00CF\u0011\u00E0", "MSCF", "From "];

    /// <summary>Null if the first bytes of a file hold no header, or are those of an archive that holds a PDF.</summary>
    public static int? OffsetIn(byte[] head)
    {
        string text = Bytes.Latin1.GetString(head);
        int at = text.IndexOf("%PDF-", StringComparison.Ordinal);
        if (at < 0)
        {
            return null;
        }

        bool isFirst = text[..at].Replace("\u00EF\u00BB\u00BF", "").Trim().Length == 0;
        bool isTar = at == TarHeaderLength && head[0] != 0 && head[at - 1] == 0;
        bool isArchive = isTar || Archives.Any(start => text.StartsWith(start, StringComparison.Ordinal));
        return isFirst || (!isArchive && Regex.IsMatch(text[at..], TrueStart)) ? at : null;
    }

    /// <summary>Where a file's offsets count from: its header, unless the writer put the stray bytes there and counted them.</summary>
    public static int OriginOf(Stream file)
    {
        int header = OffsetIn(FormatSniffer.HeadOf(file)) ?? 0;
        Match pointer = Regex.Match(file.TextAt(Math.Max(0, file.Length - Reach), Reach), @"(?s).*startxref\s+([0-9]{1,18})");
        long index = pointer.Success ? long.Parse(pointer.Groups[1].Value, CultureInfo.InvariantCulture) : file.Length;
        bool IsIndexAt(long offset) => offset < file.Length && Regex.IsMatch(file.TextAt(offset, Reach), @"\A\s*(xref|[0-9]+\s+0\s+obj)");
        return IsIndexAt(index) && !IsIndexAt(index + header) ? 0 : header;
    }
}
