using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Bmp;

/// <summary>BMP's run-length coding of 4- and 8-bit indices.</summary>
internal static class BmpRle
{
    private const int EndOfRow = 0, EndOfPicture = 1, Jump = 2, LongestRun = 252;

    /// <summary>Pixels that the data jumps over keep index 0.</summary>
    public static void Decode(Stream stream, BmpContainer layout, Plane<byte> indices, CancellationToken cancel)
    {
        for (int x = 0, row = 0; row < indices.Height;)
        {
            cancel.ThrowIfCancellationRequested();
            int count = stream.NextByte(), value = stream.NextByte();
            if (count == 0 && value == EndOfPicture)
            {
                return;
            }

            if (count == 0 && value is EndOfRow or Jump)
            {
                (x, row) = value == Jump ? (x + stream.NextByte(), row + stream.NextByte()) : (0, row + 1);
                continue;
            }

            byte[]? literal = count == 0 ? stream.Next((SampleRows.ByteCount(value, layout.Bits) + 1) & ~1) : null;
            count = literal is null ? count : value;

            // Some writers code the row's padding too.
            Faults.Require(x + count <= (long)layout.Stride * 8 / layout.Bits, "a run passes the end of its row");
            Span<byte> line = indices.Row(layout.RowAt(row));
            for (int i = 0; i < count && x + i < line.Length; i++)
            {
                int packed = literal?[i * layout.Bits / 8] ?? value;
                int nibble = i % 2 == 0 ? packed >> 4 : packed & 15;
                line[x + i] = (byte)(layout.Bits == 8 ? packed : nibble);
            }

            x += count;
        }

        // The last row may be closed before the picture is.
        if (stream.Length - stream.Position >= 2 && stream.Next(2) is not [0, EndOfPicture])
        {
            stream.Position -= 2;
        }
    }

    public static byte[] Encode(BmpContainer layout, Plane<byte> indices)
    {
        using var coded = new MemoryStream();
        var rows = new SampleRows([indices], layout.Bits);
        for (int row = 0; row < indices.Height; row++)
        {
            int y = layout.RowAt(row), start = y * indices.Width;
            foreach ((int at, int count, bool repeats) in Runs.Find(indices.Samples, start, indices.Width, size: 1, LongestRun))
            {
                // Literals of 1 or 2 would read as escapes, and some readers mistake 4-bit ones of odd length.
                int literals = repeats || count < 4 ? 0 : count & ~1, run = repeats ? count : 1;
                if (literals > 0)
                {
                    var packed = new byte[(rows.ByteCount(literals) + 1) & ~1];
                    rows.Pack(packed, new PixelRun(at - start, y, literals));
                    coded.Append([0, (byte)literals, .. packed]);
                }

                for (int i = literals; i < count; i += run)
                {
                    coded.Append([(byte)run, (byte)(indices.Samples[at + i] * (layout.Bits == 4 ? 0x11 : 1))]);
                }
            }

            coded.Append([0, EndOfRow]);
        }

        coded.Append([0, EndOfPicture]);
        return coded.ToArray();
    }
}
