using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Bmp;
using ImpulseDenoise.Codecs.Jpeg;
using ImpulseDenoise.Codecs.Png;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Codecs.WebP;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Codecs.Pdf;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

/// <summary>Bytes that are added to a file, and leave its picture as it was, survive a rewrite or else bring a warning.</summary>
public class NothingLostTests
{
    private static readonly Dictionary<string, Func<byte[], byte[]>> Pockets = new()
    {
        ["png chunk"] = extra => EditPng(chunks => chunks.Insert(1, new("prVt", extra))),
        ["png after the rows"] = extra => EditPng(chunks => chunks.Insert(chunks.Count - 1, new("IDAT", extra))),
        ["png last chunk"] = extra => EditPng(chunks => chunks[^1] = new("IEND", extra)),
        ["jpeg segment"] = extra => Insert(Specimens.Files["jpeg grey"], 2, new JpegSegment(JpegSegment.App15, extra).ToBytes()),
        ["jpeg unknown marker"] = extra =>
            Insert(Specimens.Files["jpeg grey"], 2, extra.Length == 0 ? [] : new JpegSegment(0xF0, extra).ToBytes()),
        ["tiff after the header"] = extra => EditTiff("tiff lzw", extra, [], []),
        ["tiff after the strips"] = extra => EditTiff("tiff group 4", [], [], extra),
        ["tiff within a plain strip"] = extra => EditTiff("tiff plain", [], extra, []),
        ["tiff within an lzw strip"] = extra => EditTiff("tiff lzw", [], extra, []),
        ["tiff within a deflate strip"] = extra => EditTiff("tiff deflate palette", [], extra, []),
        ["tiff within a packbits strip"] = extra => EditTiff("tiff packbits", [], extra, []),
        ["tiff within a jpeg strip"] = extra => EditTiff("tiff jpeg", [], extra, []),
        ["bmp before the pixels"] = extra => BeforeBitmapPixels(Specimens.Files["bmp 24-bit"], extra),
        ["bmp after the palette"] = extra => BeforeBitmapPixels(Specimens.Files["bmp palette"], extra),
        ["gif extension"] = extra => Insert(Specimens.Files["gif"], ^1, [0x21, 0x77, (byte)extra.Length, .. extra, 0]),
        ["gif after the rows"] = extra => Insert(Specimens.Files["gif"], ^2, [(byte)extra.Length, .. extra]),
        ["webp chunk"] = extra => EditWebP("webp lossless", chunks => chunks.Add(new("priv", extra))),
        ["webp within a frame"] = extra => EditWebP("webp animated", chunks =>
            chunks[^1] = chunks[^1] with { Data = [.. chunks[^1].Data, .. RiffChunk.Join([new("priv", extra)])] }),
        ["tga identifier"] = extra => [(byte)extra.Length, .. Insert(Specimens.Files["tga runs"], 18, extra)[1..]],
        ["netpbm comment"] = extra => Insert(Specimens.Files["ppm"], 3, [(byte)'#', .. extra, (byte)'\n']),
        ["netpbm comment among the samples"] = extra => [.. "P2 2 1 9 1 #"u8, .. extra, .. "\n2"u8],
        ["fits extension"] = extra => [.. FitsSpecimens.Files["fits bytes"], .. Overwrite(FitsSpecimens.Table, 2900, extra)],
        ["pdf entry of the picture"] = extra => PdfSpecimens.Of(PdfSpecimens.Flate(Pictures.Waves(9, 7), $"/Note ({extra.Text()})")),
        ["pdf comment"] = extra => PdfSpecimens.Of($"%{extra.Text()}\n{PdfSpecimens.Flate(Pictures.Waves(9, 7))}"),
    };

    private readonly Random random = new(1);

    public static TheoryData<string> Names => [.. AllSpecimens.Files.Keys];

    /// <summary>In a PDF, letters at a random place are mostly an error of syntax in a dictionary that a repair must write anew.</summary>
    public static TheoryData<string> NamesButPdf => [.. AllSpecimens.Files.Keys.Except(PdfSpecimens.Files.Keys)];

    public static TheoryData<string> PocketNames => [.. Pockets.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Appended_bytes_are_accounted_for(string name)
    {
        byte[] source = AllSpecimens.Files[name];
        Assert.All(Additions(3), extra => AssertAccountedFor(source, [.. source, .. extra], extra));
    }

    [Theory]
    [MemberData(nameof(PocketNames))]
    public void Bytes_in_a_place_that_the_format_leaves_for_them_are_accounted_for(string name) =>
        Assert.All(Additions(3), extra => AssertAccountedFor(Pockets[name]([]), Pockets[name](extra), extra));

    /// <summary>Most insertions spoil the file or become pixels, which is no silent loss. Some bytes may be taken for fields.</summary>
    [Theory]
    [MemberData(nameof(NamesButPdf))]
    public void Bytes_inserted_anywhere_are_accounted_for(string name)
    {
        const int Edge = 40;
        byte[] source = AllSpecimens.Files[name];
        float[] picture = Coding.Decode(source).Everything();
        IEnumerable<int> places = Enumerable.Range(0, source.Length)
            .Where(at => at < Edge || at >= source.Length - Edge || random.Next(source.Length) < Edge);
        Assert.All(places, at =>
        {
            byte[] extra = Additions(1).Single(), file = Insert(source, at, extra);
            if (Coding.TryDecode(file, new() { MaxPixels = 100_000 })?.Everything().SequenceEqual(picture) == true)
            {
                AssertAccountedFor(source, file, extra[^16..]);
            }
        });
    }

    /// <summary>Letters, which no format takes for padding or for a marker.</summary>
    private IEnumerable<byte[]> Additions(int count) =>
        Enumerable.Range(0, count).Select(_ => random.GetItems("abcdefghijklmnopqrstuvwxyz"u8, random.Next(40, 90)));

    /// <summary>A warning counts only if the file without the addition does not bring it too.</summary>
    private static void AssertAccountedFor(byte[] plain, byte[] file, byte[] extra)
    {
        RasterImage before = Ordeal.Changed(Coding.Decode(plain)), image = Ordeal.Changed(Coding.Decode(file));
        Assert.Equal(before.Everything(), image.Everything());
        (byte[] written, IReadOnlyList<string> warnings) = image.Encode();
        Assert.True(written.Includes(extra) || warnings.Except(before.Encode().Warnings).Any(), "Lost in silence.");

        ImageFormat other = ImageCodec.SourceFormat(image) == ImageFormat.Tiff ? ImageFormat.Pdf : ImageFormat.Tiff;
        (written, warnings) = image.Encode(other);
        Assert.True(written.Includes(extra) || warnings.Count > 0, $"Lost in silence on the way to {other}.");
    }

    private static byte[] Insert(byte[] file, Index at, byte[] extra) => [.. file[..at], .. extra, .. file[at..]];

    private static byte[] Overwrite(byte[] file, int at, byte[] extra) => [.. file[..at], .. extra, .. file[(at + extra.Length)..]];

    private static byte[] EditPng(Action<List<PngChunk>> edit)
    {
        using MemoryStream source = new(Specimens.Files["png rgba"]), file = new();
        file.Append(source.Next(PngChunk.Signature.Length));
        List<PngChunk> chunks = [];
        while (source.Position < source.Length)
        {
            chunks.Add(PngChunk.Read(source));
        }

        edit(chunks);
        chunks.ForEach(chunk => chunk.Write(file));
        return file.ToArray();
    }

    private static byte[] EditWebP(string name, Action<List<RiffChunk>> edit)
    {
        List<RiffChunk> chunks = RiffChunk.ReadAll(Specimens.Files[name], RiffChunk.FileHeaderLength);
        edit(chunks);
        return RiffChunk.ToFile(chunks);
    }

    private static byte[] EditTiff(string name, byte[] before, byte[] withinFirstStrip, byte[] after)
    {
        TiffDirectory tags = Specimens.TagsOf(Specimens.Files[name]);
        byte[][] strips = TiffSpecimens.ChunksOf(Specimens.Files[name]);
        return TiffSpecimens.Lay(tags, before, [[.. strips[0], .. withinFirstStrip], .. strips[1..]], after);
    }

    private static byte[] BeforeBitmapPixels(byte[] bitmap, byte[] extra)
    {
        int pixelsAt = (int)bitmap.U32(BmpContainer.PixelsAt);
        return Overwrite(Insert(bitmap, pixelsAt, extra), BmpContainer.PixelsAt, Bytes.Little(pixelsAt + extra.Length, 4));
    }
}
