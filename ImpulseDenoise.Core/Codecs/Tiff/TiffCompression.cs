using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>The lossless codings of a strip or tile.</summary>
internal static class TiffCompression
{
    /// <summary>Returns at least <paramref name="rows"/> rows, and may spoil <paramref name="coded"/>.</summary>
    /// <remarks><paramref name="used"/> is how many coded bytes belong to the chunk: all, where that cannot be told.</remarks>
    public static byte[] Decode(TiffLayout layout, byte[] coded, int rows, out int used)
    {
        used = coded.Length;
        ApplyFillOrder(layout, coded);
        int length = checked(rows * layout.RowBytes);
        if (layout.Compression == Compression.None)
        {
            return coded;
        }

        var raw = new byte[length];
        switch (layout.Compression)
        {
            case Compression.Lzw:
                // Writers from before TIFF 5 packed the codes as GIF does.
                used = (coded is [0, byte second, ..] && second % 2 == 1 ? Lzw.Gif(8) : Lzw.Tiff).Decode(coded, raw);
                break;
            case Compression.Deflate or Compression.OldDeflate:
                used = Zlib.Inflate(coded, raw, length);
                return raw;
            case Compression.PackBits:
                used = Unpack(coded, raw);
                break;
            case Compression.Zstandard:
                FromZstandard(coded, raw);
                break;
            default:
                LibTiff.DecodeFax(layout, coded, rows, raw);
                break;
        }

        // Rows that overhang the page may be coded too, and are not decoded.
        used = rows < layout.ChunkHeight ? coded.Length : used;
        return raw;
    }

    public static byte[] Encode(TiffLayout layout, byte[] raw)
    {
        byte[] coded = layout.Compression switch
        {
            Compression.None => raw,
            Compression.Lzw => Lzw.Tiff.Encode(raw),
            Compression.Deflate or Compression.OldDeflate => Zlib.Deflate(raw, raw.Length),
            Compression.PackBits => Pack(raw, layout.RowBytes),
            Compression.Zstandard => ToZstandard(raw),
            _ => LibTiff.EncodeFax(layout, raw),
        };
        ApplyFillOrder(layout, coded);
        return coded;
    }

    private static void ApplyFillOrder(TiffLayout layout, byte[] coded)
    {
        const int LowBitFirst = 2;
        if (layout.Tags.Number(Tag.FillOrder) != LowBitFirst)
        {
            return;
        }

        foreach (ref byte value in coded.AsSpan())
        {
            int pairs = ((value & 0x55) << 1) | ((value >> 1) & 0x55), nibbles = ((pairs & 0x33) << 2) | ((pairs >> 2) & 0x33);
            value = (byte)((nibbles << 4) | (nibbles >> 4));
        }
    }

    // Out of line, so that the library loads only for a file that needs it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void FromZstandard(byte[] coded, byte[] raw)
    {
        using var decompressor = new ZstdSharp.DecompressionStream(new MemoryStream(coded));
        try
        {
            decompressor.Fill(raw, 0, raw.Length);
        }
        catch (EndOfStreamException)
        {
            throw Faults.CutShort();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static byte[] ToZstandard(byte[] raw)
    {
        const int LibTiffLevel = 9;
        using var compressor = new ZstdSharp.Compressor(LibTiffLevel);
        return compressor.Wrap(raw).ToArray();
    }

    private static int Unpack(byte[] coded, Span<byte> raw)
    {
        int at = 0;
        while (raw.Length > 0)
        {
            Faults.Require(at + 1 < coded.Length, "its PackBits data ends early");
            int code = (sbyte)coded[at++], count = code == sbyte.MinValue ? 0 : Math.Min(Math.Abs(code) + 1, raw.Length);
            if (code >= 0)
            {
                coded.AsSpan(at, count).CopyTo(raw);
                at += count;
            }
            else if (count > 0)
            {
                raw.Slice(0, count).Fill(coded[at++]);
            }

            raw = raw.Slice(count);
        }

        return at;
    }

    private static byte[] Pack(byte[] raw, int rowBytes)
    {
        using var coded = new MemoryStream();
        for (int start = 0; start < raw.Length; start += rowBytes)
        {
            foreach ((int at, int count, bool repeats) in Runs.Find(raw, start, rowBytes, size: 1, longest: 128))
            {
                coded.WriteByte((byte)(repeats ? 1 - count : count - 1));
                coded.Write(raw, at, repeats ? 1 : count);
            }
        }

        return coded.ToArray();
    }
}
