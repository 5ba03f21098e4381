using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Jpeg;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Tests.Support;
using static ImpulseDenoise.Tests.Codecs.Specimens;

namespace ImpulseDenoise.Tests.Codecs;

/// <summary>TIFF as microscopes, mapping programs and old scanners write it.</summary>
internal static class TiffSpecimens
{
    public const int TileSide = 16;

    public static Dictionary<string, byte[]> Files => new()
    {
        ["tiff stack"] = Stack("ImageJ=1.54\nimages=3\n", planes: 3),
        ["tiff shaped stack"] = Stack("{\"shape\": [3, 4, 4]}", planes: 3),
        ["tiff scanimage"] = Lay(Gray(4), [.. "SI.VERSION_MAJOR = 2020\n"u8], [Ramp(16)], [], bigTiff: true),
        ["tiff nodata"] = Tiff(WithNoData(Row<short>(SampleFormat.Signed, 5, -9999, 7, 8), "-9999")),
        ["tiff doubles"] = Tiff(WithNoData(Row(SampleFormat.Float, 0.5, double.NaN, 1e9), "nan")),
        ["tiff sparse"] = Sparse(),
        ["tiff mask"] = Tiff(Gray(4), MaskPage()),
        ["tiff overview"] = Tiff(Gray(4), Gray(2, (Tag.SubfileType, 1))),
        ["tiff cloud"] = CloudOptimised(),
        ["tiff old jpeg"] = OldJpeg(),
        ["tiff zstandard"] = Zstandard(),
    };

    public static byte[] Ramp(int count) => [.. Enumerable.Range(0, count).Select(i => (byte)i)];

    public static TiffDirectory Gray(int side, params (int Tag, int Value)[] more) =>
        TiffPage(side, side, 8, 1, Photometric.MinIsBlack, Ramp(side * side), more);

    public static byte[] BytesOf<T>(params T[] values) where T : unmanaged => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    public static TiffDirectory Row<T>(SampleFormat format, params T[] values) where T : unmanaged =>
        TiffPage(values.Length, 1, 8 * Unsafe.SizeOf<T>(), 1, Photometric.MinIsBlack, BytesOf(values), (Tag.SampleFormat, (int)format));

    public static TiffDirectory WithNoData(TiffDirectory page, string value)
    {
        page.SetText(Tag.GdalNoData, value);
        return page;
    }

    /// <summary>Leaves out the first pixel of each row of a page of four by four.</summary>
    public static TiffDirectory MaskPage() => TiffPage(4, 4, 1, 1, Photometric.Mask, [0x70, 0x70, 0x70, 0x70], (Tag.SubfileType, 4));

    public static byte[][] ChunksOf(byte[] file)
    {
        TiffDirectory tags = TagsOf(file);
        int offsets = new TiffLayout(tags).OffsetsTag;
        return [.. tags.Numbers(offsets).Zip(tags.Numbers(TiffDirectory.LengthsTagOf(offsets)), (at, n) => file.Part((int)at, (int)n))];
    }

    /// <summary>A page with these chunks in place of its own, and bytes that no tag points at on either side of them.</summary>
    public static byte[] Lay(TiffDirectory page, byte[] before, byte[][] chunks, byte[] after, bool bigTiff = false)
    {
        using var file = new MemoryStream();
        var writer = new DirectoryWriter(file, page.BigEndian, bigTiff);
        int offsets = page.Has(Tag.TileWidth) ? Tag.TileOffsets : Tag.StripOffsets;
        page.Payloads.Clear();
        file.Append(before);
        writer.WritePayload(page, offsets, chunks.Select(chunk => ((long)chunk.Length, (IEnumerable<byte[]>)[chunk])));
        file.Append(after);
        writer.Finish([page]);
        return file.ToArray();
    }

    /// <summary>Planes of four by four, of which only the first has a directory.</summary>
    public static byte[] Stack(string description, int planes)
    {
        TiffDirectory page = Gray(4);
        page.SetText(Tag.Description, description);
        return Lay(page, [], [Ramp(16)], Ramp(16 * planes)[16..]);
    }

    /// <summary>As GDAL lays it out: a note, the directory, then each tile between its length and a repeat of its last bytes.</summary>
    private static byte[] CloudOptimised()
    {
        const int DirectoryAt = 128, ValuesAt = 288, FirstTileAt = 320;
        byte[] tile = Zlib.Deflate(new byte[TileSide * TileSide], TileSide * TileSide);
        byte[] framed = [.. Bytes.Little(tile.Length, 4), .. tile, .. tile[^4..]];
        TiffDirectory page = TwoTiles();
        page.Set(Tag.TileOffsets, TiffEntry.Long, FirstTileAt + 4, FirstTileAt + framed.Length + 4);
        page.Set(Tag.TileByteCounts, TiffEntry.Long, tile.Length, tile.Length);
        using var file = new MemoryStream();
        file.Append([.. "II*\0"u8, .. Bytes.Little(DirectoryAt, 4)]);
        file.Append([.. "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_LEADER=SIZE_AS_UINT4\nKNOWN_INCOMPATIBLE_EDITION=NO\n"u8]);
        file.WriteAt(DirectoryAt, page.ToTable(4, (tag, _) => tag == Tag.TileOffsets ? ValuesAt : ValuesAt + 8, link: 0));
        file.WriteAt(ValuesAt, [.. page.BytesOf(Tag.TileOffsets), .. page.BytesOf(Tag.TileByteCounts)]);
        file.WriteAt(FirstTileAt, [.. framed, .. framed]);
        return file.ToArray();
    }

    private static byte[] Sparse() => Lay(WithNoData(TwoTiles(), "255"), [], [Zlib.Deflate([.. Ramp(128), .. Ramp(128)], 256), []], []);

    private static TiffDirectory TwoTiles()
    {
        (int, int)[] tiling = [(Tag.TileWidth, TileSide), (Tag.TileHeight, TileSide), (Tag.Compression, (int)Compression.Deflate)];
        return TiffPage(2 * TileSide, TileSide, 8, 1, Photometric.MinIsBlack, [], tiling);
    }

    /// <summary>A whole JPEG, whose scan is the strip. The page does not say how many samples it has.</summary>
    private static byte[] OldJpeg()
    {
        const int JpegAt = 8;
        byte[] jpeg = Pictures.Waves(16, 16, 3).Save(ImageFormat.Jpeg, quality: 85);
        int scanAt = (int)JpegFile.Parse(jpeg).Scans[0].Offset;
        TiffDirectory page = TiffPage(16, 16, 8, 3, Photometric.YCbCr, [], (Tag.Compression, (int)Compression.OldJpeg));
        page.Remove(Tag.SamplesPerPixel);
        page.Set(Tag.OldJpegOffset, TiffEntry.Long, JpegAt);
        page.Set(Tag.OldJpegLength, TiffEntry.Long, scanAt);
        return Lay(page, jpeg[..scanAt], [jpeg[scanAt..]], []);
    }

    private static byte[] Zstandard()
    {
        TiffDirectory page = Row(SampleFormat.Float, 0f, 0f, 0f, 0f);
        page.SetShorts(Tag.Compression, (int)Compression.Zstandard);
        page.SetShorts(Tag.Predictor, TiffPredictor.ByByte);
        return Lay(page, [], [TiffCompression.Encode(new(page), [0x3F, .. new byte[15]])], []);
    }
}
