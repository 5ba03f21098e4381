using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Dng;

/// <summary>Moves the stored codes of the raw image out of its strips or tiles, and back.</summary>
internal sealed class DngChunks(byte[] file, DngLayout layout)
{
    /// <summary>The codes of the whole raw image, and how many bits they may have.</summary>
    public (Plane<ushort> Codes, int Bits) Read(CancellationToken cancel)
    {
        var codes = new Plane<ushort>(layout.Width, layout.Height, SampleRange.OfBits(16));
        int bits = layout.Bits;
        foreach (DngChunk chunk in layout.Chunks)
        {
            cancel.ThrowIfCancellationRequested();
            if (!layout.IsJpeg)
            {
                Unpack(chunk, codes);
                continue;
            }

            LosslessJpeg jpeg = Decode(chunk);
            Faults.Require(chunk.Index == 0 || jpeg.Precision == bits, "its tiles differ in depth");
            bits = jpeg.Precision;
            for (int y = 0; y < chunk.Area.Height; y++)
            {
                jpeg.Samples.AsSpan(y * layout.ChunkWidth, chunk.Area.Width).CopyTo(RowOf(codes, chunk, y));
            }
        }

        return (codes, bits);
    }

    /// <summary>The new data of each chunk in which a code changed, by its index. The padding of a tile is kept.</summary>
    public Dictionary<int, byte[]> Revise(Plane<ushort> before, Plane<ushort> after, CancellationToken cancel)
    {
        Dictionary<int, byte[]> revised = [];
        foreach (DngChunk chunk in layout.Chunks)
        {
            cancel.ThrowIfCancellationRequested();
            int[] rows = [.. Enumerable.Range(0, chunk.Area.Height)
                .Where(y => !RowOf(before, chunk, y).SequenceEqual(RowOf(after, chunk, y)))];
            if (rows.Length > 0)
            {
                revised[chunk.Index] = layout.IsJpeg ? Recode(chunk, rows, after) : Repack(chunk, rows, after);
            }
        }

        return revised;
    }

    private static Span<ushort> RowOf(Plane<ushort> codes, DngChunk chunk, int y) =>
        codes.Row(chunk.Area.Y + y).Slice(chunk.Area.X, chunk.Area.Width);

    private byte[] DataOf(DngChunk chunk) => file.Part((int)chunk.Place.Start, (int)chunk.Place.Length);

    private LosslessJpeg Decode(DngChunk chunk)
    {
        var jpeg = new LosslessJpeg(DataOf(chunk), layout.HasEarlyJpeg);
        int rows = Math.DivRem(jpeg.Samples.Length, layout.ChunkWidth, out int rest);
        Faults.Require(rest == 0 && rows >= chunk.Area.Height && rows <= layout.ChunkHeight, "a JPEG does not fit its strip or tile");
        return jpeg;
    }

    private byte[] Recode(DngChunk chunk, int[] rows, Plane<ushort> codes)
    {
        LosslessJpeg jpeg = Decode(chunk);
        foreach (int y in rows)
        {
            RowOf(codes, chunk, y).CopyTo(jpeg.Samples.AsSpan(y * layout.ChunkWidth));
        }

        return jpeg.Encode();
    }

    /// <summary>Only samples of 16 bits follow the file's byte order. All others are packed from the high bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ushort InFileOrder(uint code) => (ushort)(layout.Bits == 16 && !layout.Tags.BigEndian ? (code << 8) | (code >> 8) : code);

    [MethodImpl(Jit.Hot)]
    private void Unpack(DngChunk chunk, Plane<ushort> codes)
    {
        for (int y = 0; y < chunk.Area.Height; y++)
        {
            var bits = new BitReader(file.Part((int)chunk.Place.Start + (y * layout.RowBytes), layout.RowBytes));
            foreach (ref ushort code in RowOf(codes, chunk, y))
            {
                code = InFileOrder(bits.Read(layout.Bits));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private byte[] Repack(DngChunk chunk, int[] rows, Plane<ushort> codes)
    {
        byte[] data = DataOf(chunk);
        int wholeBytes = (int)((long)chunk.Area.Width * layout.Bits / 8), spareBits = (int)(-(long)chunk.Area.Width * layout.Bits & 7);
        foreach (int y in rows)
        {
            var bits = new BitWriter();
            foreach (ushort code in RowOf(codes, chunk, y))
            {
                bits.Write(InFileOrder(code), layout.Bits);
            }

            // The rest of the last byte is not this row's to change.
            bits.Write(spareBits == 0 ? 0u : data[(y * layout.RowBytes) + wholeBytes], spareBits);
            bits.ToArray().CopyTo(data, y * layout.RowBytes);
        }

        return data;
    }
}
