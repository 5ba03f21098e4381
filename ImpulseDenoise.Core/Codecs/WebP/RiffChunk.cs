namespace ImpulseDenoise.Codecs.WebP;

/// <summary>A chunk of a WebP file.</summary>
internal sealed record RiffChunk(string Type, byte[] Data)
{
    public const string Lossy = "VP8 ", Lossless = "VP8L", Alpha = "ALPH", Extended = "VP8X", Animation = "ANIM", AnimationFrame = "ANMF";
    public const string Icc = "ICCP", Exif = "EXIF", Xmp = "XMP ", Manifest = "C2PA";
    public const int FileHeaderLength = 12, ExtendedLength = 10, AlphaFlag = 0x10;

    /// <summary>The flags of a frame of an animation.</summary>
    public const byte ClearAfterwards = 1, DoNotBlend = 2;

    private const int IccFlag = 0x20, ExifFlag = 8, XmpFlag = 4, AnimationFlag = 2, SideMask = 0x3FFF;

    public bool IsPixels => Type is Lossy or Lossless or Alpha;

    /// <summary>Reads at most <paramref name="longest"/> bytes of each chunk between two offsets.</summary>
    public static List<RiffChunk> ReadAll(Stream stream, long start, long end, int longest = int.MaxValue)
    {
        List<RiffChunk> chunks = [];
        for (long at = start, length; at < end; at += 8 + length + (length % 2))
        {
            byte[] head = stream.ReadAt(at, 8);
            length = head.U32(4);
            Faults.Require(at + 8 + length <= end, "a chunk passes the end of the file");
            chunks.Add(new(Bytes.Latin1.GetString(head, 0, 4), stream.Next(Math.Min(length, longest))));
        }

        return chunks;
    }

    public static List<RiffChunk> ReadAll(byte[] data, int start) => ReadAll(new MemoryStream(data), start, data.Length);

    public static byte[] Join(IEnumerable<RiffChunk> chunks)
    {
        using var joined = new MemoryStream();
        foreach ((string type, byte[] data) in chunks)
        {
            joined.Append([.. Bytes.Latin1.GetBytes(type), .. Bytes.Little(data.Length, 4), .. data, .. new byte[data.Length % 2]]);
        }

        return joined.ToArray();
    }

    public static byte[] ToFile(IEnumerable<RiffChunk> chunks) => Join([new("RIFF", [.. "WEBP"u8, .. Join(chunks)])]);

    /// <summary>The VP8X chunk that announces the other chunks of a file.</summary>
    public static RiffChunk Announce(IEnumerable<RiffChunk> chunks, int width, int height, bool alpha)
    {
        int flags = chunks.Aggregate(alpha ? AlphaFlag : 0, (sum, chunk) => sum | chunk.Type switch
        {
            Icc => IccFlag,
            Exif => ExifFlag,
            Xmp => XmpFlag,
            Animation => AnimationFlag,
            _ => 0,
        });
        return new(Extended, [.. Bytes.Little(flags, 4), .. Bytes.Little(width - 1, 3), .. Bytes.Little(height - 1, 3)]);
    }

    /// <summary>The size that a VP8X, VP8 or VP8L chunk declares, and whether it declares alpha.</summary>
    public (int Width, int Height, bool HasAlpha) Picture() => Type switch
    {
        Extended => ((int)Data.Number(4, 3) + 1, (int)Data.Number(7, 3) + 1, (Data[0] & AlphaFlag) != 0),
        Lossy => (Data.U16(6) & SideMask, Data.U16(8) & SideMask, false),
        Lossless => ((Data.U16(1) & SideMask) + 1, (int)((Data.U32(1) >> 14) & SideMask) + 1, (Data[4] & AlphaFlag) != 0),
        _ => throw Faults.Damaged("it does not begin with a picture"),
    };
}
