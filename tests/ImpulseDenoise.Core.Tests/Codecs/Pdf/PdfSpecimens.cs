using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Pdf.Jbig2;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs.Pdf;

/// <summary>Small PDFs, one for each coding.</summary>
internal static class PdfSpecimens
{
    public const string Grey = "/ColorSpace /DeviceGray /BitsPerComponent 8", Bilevel = "/ColorSpace /DeviceGray /BitsPerComponent 1";
    public const string Rgb = "/ColorSpace /DeviceRGB /BitsPerComponent 8";

    /// <summary>8 by 6 pixels of (20x, 30y, 200), written without loss by OpenJPEG.</summary>
    public static readonly byte[] Jpeg2000 = Convert.FromBase64String(
        "AAAADGpQICANCocKAAAAFGZ0eXBqcDIgAAAAAGpwMiAAAAAtanAyaAAAABZpaGRyAAAABgAAAAgAAwcHAAAAAAAPY29scgEAAAAAABAAAAC6anAyY/9P/1EA"
        + "LwAAAAAACAAAAAYAAAAAAAAAAAAAAAgAAAAGAAAAAAAAAAAAAwcBAQcBAQcBAf9SAAwAAAABAAEEBAAB/1wAB0BASEhQ/2QAJQABQ3JlYXRlZCBieSBPcGVu"
        + "SlBFRyB2ZXJzaW9uIDIuNS4w/5AACgAAAAAAPwAB/5PfgFAJTrdk7IsUcrt/34AwB5HDJty/z7QgAjSGOukAMmfB84MAG/W6oPnCAAy9iEaA/9k=");

    /// <summary>The name of each file that holds the picture of one of <see cref="Specimens.Files"/>, and the name of that.</summary>
    public static Dictionary<string, string> Twins { get; } = new()
    {
        ["pdf group 4"] = "tiff group 4",
        ["pdf group 3"] = "tiff group 3",
        ["pdf jbig2"] = "tiff group 4",
        ["pdf lzw"] = "tiff lzw",
        ["pdf jpeg"] = "jpeg 4:2:0",
        ["pdf deflated jpeg"] = "jpeg grey",
    };

    public static Dictionary<string, byte[]> Files { get; } = new()
    {
        ["pdf group 4"] = Twin($"{Bilevel} /Filter /CCITTFaxDecode /DecodeParms << /K -1 /Columns 37 >>", Strip("tiff group 4")),
        ["pdf group 3"] = Twin($"{Bilevel} /Filter /CCITTFaxDecode /DecodeParms << /Columns 37 >>", Strip("tiff group 3")),
        ["pdf jbig2"] = Twin($"{Bilevel} /Filter /JBIG2Decode", Jbig2Encoder.PixelByPixel(Decoded("tiff group 4").Color[0], default).Data),
        ["pdf jbig2 symbols"] = Of(Picture(300, 12, $"{Bilevel} /Filter /JBIG2Decode", Jbig2Encoder.FromSymbols(Ruled(), default).Data)),
        ["pdf jbig2 globals"] = SharingSymbols(Lettered(128, 32)).File,
        ["pdf lzw"] = Twin($"{Rgb} /Filter /LZWDecode /DecodeParms << /Predictor 2 /Colors 3 /Columns 37 >>", Strip("tiff lzw")),
        ["pdf jpeg"] = Twin($"{Rgb} /Filter /DCTDecode", Specimens.Files["jpeg 4:2:0"]),
        ["pdf deflated jpeg"] = Twin($"{Grey} /Filter [/FlateDecode /DCTDecode]", Deflated(Specimens.Files["jpeg grey"])),
        ["pdf jpeg 2000"] = Of(Picture(8, 6, "/Filter /JPXDecode", Jpeg2000)),
        ["pdf stencil"] = Of(Picture(8, 2, "/ImageMask true /Decode [1 0]", [0x0F, 0x33])),
        ["pdf palette"] = Of(Picture(4, 2, "/ColorSpace [/Indexed /DeviceRGB 2 <FF0000 000000 FFFFFF>] /BitsPerComponent 2", [0x18, 0x91])),
        ["pdf cmyk"] = Of(Picture(2, 2, "/ColorSpace /DeviceCMYK /BitsPerComponent 8", [.. Enumerable.Range(9, 16).Select(i => (byte)i)])),
        ["pdf index stream"] = new PdfBuilder().Scan(Flate(Pictures.Waves(9, 7))).Scan(Flate(Pictures.Waves(5, 4))).WithIndexStream(),
    };

    public static string Picture(int width, int height, string entries, byte[] data) =>
        PdfBuilder.StreamOf($"/Type /XObject /Subtype /Image /Width {width} /Height {height} {entries}", data);

    /// <summary>The object for an 8-bit grey image.</summary>
    public static string Flate(RasterImage image, string entries = "") => Picture(
        image.Width, image.Height, $"{Grey} /Filter /FlateDecode {entries}", Deflated([.. image.Values().Select(level => (byte)level)]));

    public static byte[] Of(string picture) => new PdfBuilder().Scan(picture).WithTable();

    public static byte[] Deflated(byte[] data) => Zlib.Deflate(data, data.Length);

    public static Frame Decoded(string specimen) => Coding.Decode(Specimens.Files[specimen]).Frames[0];

    /// <summary>Dashes of two lengths over a rule that is too long for a symbol.</summary>
    public static Plane Ruled() => Pictures.Draw(300, 12, (x, y, _) => y == 9 || (y == 4 && x % 7 < 2 + (x / 150)) ? 0 : 1)
        .Frames[0].Color[0].WithRange(SampleRange.OfBits(1));

    public static bool IsBetweenLetters(int y) => y % 16 == 13;

    /// <summary>Hundreds of different combs, of 12 by 11 pixels, with specks between their lines.</summary>
    public static Plane Lettered(int width = 640, int height = 256) => Pictures.Draw(width, height, (x, y, _) => (x % 16, y % 16) switch
    {
        _ when IsBetweenLetters(y) => x % 2 == 0 && Chance(x, y) < 0.2 ? 0 : 1,
        ( < 12, < 11) => y % 16 <= 11 * Chance(x, y / 16) ? 0 : 1,
        _ => 1,
    }).Frames[0].Color[0].WithRange(SampleRange.OfBits(1));

    /// <summary>A file whose equal pages take their symbols from one JBIG2Globals stream, and that stream's data.</summary>
    public static (byte[] File, byte[] Symbols) SharingSymbols(Plane page, int pages = 2)
    {
        const int Header = 11, NumberEnd = 3, PageAt = 6;
        byte[] segments = Jbig2Encoder.FromSymbols(page, default).Data;
        int start = Jbig2Segment.In(segments).ElementAt(1).DataStart - Header;
        int end = start + Header + (int)segments.U32(start + Header - 4, bigEndian: true);
        byte[] symbols = segments[start..end], own = [.. segments[..start], .. segments[end..]];

        // As scanners number them: the globals come first, and belong to no page.
        (symbols[NumberEnd], symbols[PageAt], own[NumberEnd], own[start + PageAt]) = (0, 0, 1, 0);
        var pdf = new PdfBuilder();
        string entries = $"{Bilevel} /Filter /JBIG2Decode /DecodeParms << /JBIG2Globals {pdf.Add(PdfBuilder.StreamOf("", symbols))} 0 R >>";
        for (int added = 0; added < pages; added++)
        {
            pdf.Scan(Picture(page.Width, page.Height, entries, own));
        }

        return (pdf.WithTable(), symbols);
    }

    private static double Chance(int x, int y) => Math.Abs(Math.Sin(x + (1000 * y)) * 10_000) % 1;

    private static byte[] Twin(string entries, byte[] data) => Of(Picture(Specimens.Width, Specimens.Height, entries, data));

    private static byte[] Strip(string specimen)
    {
        TiffDirectory tags = Specimens.TagsOf(Specimens.Files[specimen]);
        return Specimens.Files[specimen].Part((int)tags.Number(Tag.StripOffsets), (int)tags.Number(Tag.StripByteCounts));
    }
}
