using ImpulseDenoise.Codecs.Pdf.Fax;
using ImpulseDenoise.Imaging;
using static System.FormattableString;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Writes pictures from another format as a PDF, each filling a page of its own, without loss.</summary>
internal sealed class NewPdf
{
    private const int Catalog = 1, PageTree = 2;
    private const double PointsPerInch = 72, DefaultDotsPerInch = 96;

    private readonly WriteJob job;

    /// <summary>By object number. The first three places are kept for the free object, the catalog and the page tree.</summary>
    private readonly List<long> offsets = [0, 0, 0];
    private long position;

    private NewPdf(WriteJob job) => this.job = job;

    public static void Write(IReadOnlyList<Page> pages, WriteJob job) => new NewPdf(job).WriteFile(pages);

    private void WriteFile(IReadOnlyList<Page> pages)
    {
        Put("%PDF-1.5\n%\u00E2\u00E3\u00CF\u00D3\n");
        string kids = string.Join(" ", pages.Select(page => $"{AddPage(page)} 0 R"));
        Add($"/Type /Pages /Kids [{kids}] /Count {pages.Count}", number: PageTree);
        Add($"/Type /Catalog /Pages {PageTree} 0 R", number: Catalog);
        long table = position;
        Put($"xref\n0 {offsets.Count}\n0000000000 65535 f \n");
        Put(string.Concat(offsets.Skip(1).Select(offset => $"{offset:D10} 00000 n \n")));
        Put($"trailer\n<< /Size {offsets.Count} /Root {Catalog} 0 R >>\nstartxref\n{table}\n%%EOF\n");
    }

    private int AddPage(Page page)
    {
        Frame frame = page.Frame;
        string space = frame.Model switch { ColorModel.Rgb => "/DeviceRGB", ColorModel.Cmyk => "/DeviceCMYK", _ => "/DeviceGray" };
        if (page.Metadata.Icc is { } icc)
        {
            space = $"[/ICCBased {Add($"/N {frame.Color.Count} /Filter /FlateDecode", Zlib.Deflate(icc, icc.Length))} 0 R]";
        }

        string mask = frame.Alpha is null ? "" : $" /SMask {AddPicture([frame.Alpha], frame.BitDepth, "/DeviceGray")} 0 R";
        int picture = AddPicture(frame.Color, frame.BitDepth, space + mask);

        Resolution dots = page.Metadata.Resolution ?? new(1, 1, IsAbsolute: false);
        double points = dots.IsAbsolute ? PointsPerInch : PointsPerInch * dots.X / DefaultDotsPerInch;
        string width = Invariant($"{frame.Width * points / dots.X:0.####}"), height = Invariant($"{frame.Height * points / dots.Y:0.####}");
        int contents = Add("", Bytes.Latin1.GetBytes($"{width} 0 0 {height} 0 0 cm /Picture Do"));
        return Add($"/Type /Page /Parent {PageTree} 0 R /MediaBox [0 0 {width} {height}] /Contents {contents} 0 R "
            + $"/Resources << /XObject << /Picture {picture} 0 R >> >>");
    }

    private int AddPicture(IReadOnlyList<Plane> planes, int bits, string space)
    {
        CodedPicture coded = bits == 1 ? FaxEncoder.Encode(planes[0]) : PdfFlate.Encode(planes, bits, predict: bits >= 8, job.Cancel);
        string size = $"/Width {planes[0].Width} /Height {planes[0].Height} /BitsPerComponent {bits}";
        return Add($"/Type /XObject /Subtype /Image {size} /ColorSpace {space} {coded.Entries}", coded.Data);
    }

    private int Add(string entries, byte[]? data = null, int? number = null)
    {
        if (number is null)
        {
            number = offsets.Count;
            offsets.Add(0);
        }

        offsets[number.Value] = position;
        Put($"{number} 0 obj\n<< {entries}{(data is null ? " >>" : $" /Length {data.Length} >>\nstream\n")}");
        Put(data ?? []);
        Put(data is null ? "\nendobj\n" : "\nendstream\nendobj\n");
        return number.Value;
    }

    private void Put(string text) => Put(Bytes.Latin1.GetBytes(text));

    private void Put(byte[] bytes)
    {
        job.Stream.Append(bytes);
        position += bytes.Length;
    }
}
