using System.Text.RegularExpressions;
using ImpulseDenoise.Codecs;

namespace ImpulseDenoise.Tests.Codecs.Pdf;

/// <summary>Spells out a PDF object by object. The catalog is object 1, the page tree 2, and every page is 100 points square.</summary>
internal sealed class PdfBuilder
{
    public const string WholePage = "100 0 0 100 0 0";

    private readonly List<string> _objects = ["", ""];
    private readonly List<int> _pages = [];

    public string CatalogEntries { get; set; } = "";

    public string TrailerEntries { get; set; } = "";

    public static string StreamOf(string entries, byte[] data) =>
        $"<< {entries} /Length {data.Length} >>\nstream\n{Bytes.Latin1.GetString(data)}\nendstream";

    /// <summary>A file with a later revision, in which one object is defined anew.</summary>
    public static byte[] Update(byte[] file, int number, string body)
    {
        string text = Bytes.Latin1.GetString(file), added = $"{number} 0 obj\n{body}\nendobj\n";
        string Last(string key) => Regex.Matches(text, $@"{key}\s+(\d+)")[^1].Groups[1].Value;
        return Bytes.Latin1.GetBytes($"{text}{added}xref\n{number} 1\n{text.Length:D10} 00000 n \ntrailer\n"
            + $"<< /Size {Last("/Size")} /Root 1 0 R /Prev {Last("startxref")} >>\nstartxref\n{text.Length + added.Length}\n%%EOF\n");
    }

    public int Add(string body)
    {
        _objects.Add(body);
        return _objects.Count;
    }

    public int AddStream(string entries, string text) => Add(StreamOf(entries, Bytes.Latin1.GetBytes(text)));

    /// <summary>A page that draws objects, each through its matrix.</summary>
    public PdfBuilder Page(params (int Number, string Matrix)[] drawn) => Page(
        string.Join("\n", drawn.Select(item => $"q {item.Matrix} cm /X{item.Number} Do Q")),
        $"/Resources << /XObject << {string.Join(" ", drawn.Select(item => $"/X{item.Number} {item.Number} 0 R").Distinct())} >> >>");

    public PdfBuilder Page(string instructions, string entries)
    {
        int contents = AddStream("", instructions);
        _pages.Add(Add($"<< /Type /Page /Parent 2 0 R /Contents {contents} 0 R {entries} >>"));
        return this;
    }

    /// <summary>A page that one new picture fills.</summary>
    public PdfBuilder Scan(string picture) => Page((Add(picture), WholePage));

    public byte[] WithTable()
    {
        (string text, List<int> offsets) = Body();
        string rows = string.Concat(offsets.Select(offset => $"{offset:D10} 00000 n \n"));
        return Bytes.Latin1.GetBytes($"{text}xref\n0 {offsets.Count + 1}\n0000000000 65535 f \n{rows}trailer\n"
            + $"<< /Size {offsets.Count + 1} /Root 1 0 R {TrailerEntries} >>\nstartxref\n{text.Length}\n%%EOF\n");
    }

    /// <summary>With a cross-reference stream whose offsets have two bytes.</summary>
    public byte[] WithIndexStream()
    {
        (string text, List<int> offsets) = Body();
        offsets.Add(text.Length);
        byte[] rows = [0, 0, 0, 255, .. offsets.SelectMany(offset => (byte[])[1, .. Bytes.Big(offset, 2), 0])];
        string index = StreamOf($"/Type /XRef /W [1 2 1] /Size {offsets.Count + 1} /Root 1 0 R", rows);
        return Bytes.Latin1.GetBytes($"{text}{offsets.Count} 0 obj\n{index}\nendobj\nstartxref\n{text.Length}\n%%EOF\n");
    }

    private (string Text, List<int> Offsets) Body()
    {
        string kids = string.Join(" ", _pages.Select(page => $"{page} 0 R"));
        _objects[0] = $"<< /Type /Catalog /Pages 2 0 R {CatalogEntries} >>";
        _objects[1] = $"<< /Type /Pages /MediaBox [0 0 100 100] /Kids [{kids}] /Count {_pages.Count} >>";
        var text = new System.Text.StringBuilder("%PDF-1.7\n");
        List<int> offsets = [];
        foreach (string body in _objects)
        {
            offsets.Add(text.Length);
            text.Append(offsets.Count).Append(" 0 obj\n").Append(body).Append("\nendobj\n");
        }

        return (text.ToString(), offsets);
    }
}
