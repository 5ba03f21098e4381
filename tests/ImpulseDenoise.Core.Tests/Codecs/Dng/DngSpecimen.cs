using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Dng;
using ImpulseDenoise.Codecs.Tiff;

namespace ImpulseDenoise.Tests.Codecs;

/// <summary>A DNG put together without the codec. Its raw data comes first, then a preview, a maker note and the directories.</summary>
internal sealed record DngSpecimen(int Bits = 12)
{
    public static Dictionary<string, byte[]> Files => new()
    {
        ["dng packed strips"] =
            new DngSpecimen(14) { Width = 23, RowsPerStrip = 10, Tags = [(DngTag.ActiveArea, [2, 3, 24, 22])] }.ToFile(),
        ["dng 16-bit tiles"] = new DngSpecimen(16) { TileSide = 16, HasDigests = true }.ToFile(),
        ["dng 16-bit big-endian"] = new DngSpecimen(16) { BigEndian = true }.ToFile(),
        ["dng 8-bit table"] = new DngSpecimen(8) { Tags = [(DngTag.LinearizationTable, Squares)], HasDigests = true }.ToFile(),
        ["dng jpeg tiles"] = new DngSpecimen(16) { TileSide = 16, Predictor = 1, Components = 2, HasDigests = true }.ToFile(),
        ["dng jpeg strip"] = new DngSpecimen { Predictor = 6, RowsPerLine = 2, BigEndian = true }.ToFile(),
        ["dng jpeg restarts"] = new DngSpecimen { Predictor = 4, RestartLines = 2, RowsPerStrip = 20 }.ToFile(),
    };

    /// <summary>A table in which each value has two codes, so that it cannot be inverted.</summary>
    public static long[] Squares => [.. Enumerable.Range(0, 256).Select(code => (long)(code / 2) * (code / 2))];

    public static byte[] Preview => [.. "twelve bytes"u8];

    public static byte[] MakerNote => [.. "a maker's private note"u8];

    public int Width { get; init; } = 24;

    public int Height { get; init; } = 24;

    public bool BigEndian { get; init; }

    public int? TileSide { get; init; }

    public int? RowsPerStrip { get; init; }

    /// <summary>Null for uncompressed data.</summary>
    public int? Predictor { get; init; }

    public int Components { get; init; } = 1;

    /// <summary>How many rows of the picture make one of the JPEG.</summary>
    public int RowsPerLine { get; init; } = 1;

    public int RestartLines { get; init; }

    public bool HasDigests { get; init; }

    /// <summary>Further tags of the raw image, or other values for its usual ones.</summary>
    public (int Tag, long[] Values)[] Tags { get; init; } = [];

    public Func<int, int, int>? Level { get; init; }

    public int CodeAt(int x, int y) => Level?.Invoke(x, y) ?? ((x * 7919) + (y * y * 104729) + 13) % (1 << Bits);

    public byte[] ToFile()
    {
        TiffDirectory raw = Image(subfileType: 0, Width, Height, Bits, Photometric.ColorFilterArray);
        raw.SetShorts(Tag.Compression, Predictor is null ? 1 : 7);
        raw.SetShorts(DngTag.PatternSize, 2, 2);
        raw.Set(DngTag.Pattern, TiffEntry.Byte, 1, 2, 0, 1);
        (int width, int height) = (TileSide ?? Width, TileSide ?? RowsPerStrip ?? Height);
        int[] sizeTags = TileSide is null ? [Tag.RowsPerStrip] : [Tag.TileWidth, Tag.TileHeight];
        Array.ForEach(sizeTags, tag => raw.SetShorts(tag, height));
        Array.ForEach(Tags, tag => raw.SetShorts(tag.Tag, tag.Values));
        raw.Payloads[TileSide is null ? Tag.StripOffsets : Tag.TileOffsets] =
        [
            .. from top in Enumerable.Range(0, Height).Where(y => y % height == 0)
               from left in Enumerable.Range(0, Width).Where(x => x % width == 0)
               select Chunk(left, top, width, TileSide ?? Math.Min(height, Height - top)),
        ];

        TiffDirectory first = Image(subfileType: 1, 2, 2, 8, Photometric.Rgb);
        first.SetShorts(Tag.BitsPerSample, 8, 8, 8);
        first.SetShorts(Tag.SamplesPerPixel, 3);
        first.Payloads[Tag.StripOffsets] = [Preview];
        first.Set(Tag.DngVersion, TiffEntry.Byte, 1, 4, 0, 0);
        first.SetText(DngTag.UniqueCameraModel, "Test camera");
        first.Entries[Tag.MakerNote] = new(TiffEntry.Undefined, MakerNote);
        first.Entries[Tag.SubDirectories] = new(TiffEntry.Long, new byte[4]) { Children = [raw] };
        foreach ((int tag, byte[] digest) in HasDigests ? Digests() : [])
        {
            first.Entries[tag] = new(TiffEntry.Byte, digest);
        }

        return DirectoryWriter.ToBytes(first);
    }

    /// <summary>For a picture that fits one of the newer digest's squares.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Security", "CA5351", Justification = "DNG lays down MD5.")]
    public (int Tag, byte[] Digest)[] Digests()
    {
        static byte[] Digest(IEnumerable<byte> bytes) => System.Security.Cryptography.MD5.HashData([.. bytes]);
        IEnumerable<byte> Codes(int size) =>
            Enumerable.Range(0, Width * Height).SelectMany(i => Bytes.Little(CodeAt(i % Width, i / Width), size));
        return [(DngTag.RawImageDigest, Digest(Codes(2))), (DngTag.NewRawImageDigest, Digest(Digest(Codes(Bits == 8 ? 1 : 2))))];
    }

    private static byte[] Segment(byte marker, params byte[] body) => [0xFF, marker, .. Bytes.Big(body.Length + 2, 2), .. body];

    private TiffDirectory Image(int subfileType, int width, int height, int bits, Photometric photometric)
    {
        var tags = new TiffDirectory(BigEndian);
        tags.Set(Tag.SubfileType, TiffEntry.Long, subfileType);
        tags.SetShorts(Tag.Width, width);
        tags.SetShorts(Tag.Height, height);
        tags.SetShorts(Tag.BitsPerSample, bits);
        tags.SetShorts(Tag.Compression, 1);
        tags.SetShorts(Tag.Photometric, (int)photometric);
        tags.SetShorts(Tag.SamplesPerPixel, 1);
        return tags;
    }

    private byte[] Chunk(int left, int top, int width, int height)
    {
        int[] codes = [.. Enumerable.Range(0, width * height).Select(i => CodeAt(left + (i % width), top + (i / width)))];
        if (Predictor is not null)
        {
            return Jpeg([.. codes.Chunk(width * RowsPerLine)]);
        }

        return Bits == 16
            ? [.. codes.SelectMany(code => Bytes.Of(code, 2, BigEndian))]
            : [.. codes.Chunk(width).SelectMany(row => BitText.ToBytes(row.Select(code => BitText.Of(code, Bits)), '1'))];
    }

    /// <summary>Every size of difference has a code of five bits, which is that size.</summary>
    private byte[] Jpeg(int[][] lines)
    {
        int width = lines[0].Length / Components;
        byte[] components = [.. Enumerable.Range(1, Components).Select(id => (byte)id)];
        return
        [
            0xFF, 0xD8,
            .. Segment(0xC3, [(byte)Bits, .. Bytes.Big(lines.Length, 2), .. Bytes.Big(width, 2), (byte)Components,
                .. components.SelectMany(id => new byte[] { id, 0x11, 0 })]),
            .. Segment(0xC4, [0, 0, 0, 0, 0, 17, .. new byte[11], .. Enumerable.Range(0, 17).Select(size => (byte)size)]),
            .. RestartLines == 0 ? [] : Segment(0xDD, Bytes.Big(RestartLines * width, 2)),
            .. Segment(0xDA, [(byte)Components, .. components.SelectMany(id => new byte[] { id, 0 }), (byte)Predictor, 0, 0]),
            .. lines.Chunk(RestartLines == 0 ? lines.Length : RestartLines).SelectMany(Interval),
            0xFF, 0xD9,
        ];
    }

    private IEnumerable<byte> Interval(int[][] lines, int index)
    {
        IEnumerable<string> codes = lines.SelectMany((line, y) => line.Select((code, x) =>
        {
            int difference = (short)(code - Prediction(lines, x, y)), size = 32 - int.LeadingZeroCount(Math.Abs(difference));
            return BitText.Of(size, 5) + BitText.Of(difference < 0 ? difference - 1 : difference, size % 16);
        }));
        byte[] restart = index == 0 ? [] : [0xFF, (byte)(0xD0 + ((index - 1) % 8))];
        return restart.Concat(BitText.ToBytes(codes, '1').SelectMany(value => value == 0xFF ? new byte[] { 0xFF, 0 } : [value]));
    }

    private int Prediction(int[][] lines, int x, int y)
    {
        if (y == 0 || x < Components)
        {
            return y > 0 ? lines[y - 1][x] : x < Components ? 1 << (Bits - 1) : lines[0][x - Components];
        }

        (int a, int b, int c) = (lines[y][x - Components], lines[y - 1][x], lines[y - 1][x - Components]);
        return new[] { a, b, c, a + b - c, a + ((b - c) >> 1), b + ((a - c) >> 1), (a + b) / 2 }[Predictor.Value - 1];
    }
}
