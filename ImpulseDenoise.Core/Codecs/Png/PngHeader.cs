namespace ImpulseDenoise.Codecs.Png;

/// <summary>The IHDR chunk, and the order of rows that follows from it.</summary>
internal sealed record PngHeader(int Width, int Height, int Bits, int ColorType, bool Interlaced)
{
    public const int Indexed = 3, ColorFlag = 2, AlphaFlag = 4;

    public int Channels => ColorType == Indexed ? 1 : 1 + (ColorType & ColorFlag) + (ColorType / AlphaFlag);

    /// <summary>How far back, in bytes, a filter looks.</summary>
    public int FilterStep => Math.Max(1, Channels * Bits / 8);

    public static PngHeader Parse(PngChunk chunk)
    {
        byte[] data = chunk.Data;
        Faults.Require(
            chunk.Type == "IHDR" && data is [< 128, _, _, _, < 128, _, _, _, _, _, 0, 0, 0 or 1]
                && (data[9], data[8]) is (0 or Indexed, 1 or 2 or 4 or 8) or (0 or 2 or 4 or 6, 8 or 16),
            "its header is invalid");
        return new((int)data.U32(0, true), (int)data.U32(4, true), data[8], data[9], data[12] == 1);
    }

    public PngChunk ToChunk() =>
        new("IHDR", [.. Bytes.Big(Width, 4), .. Bytes.Big(Height, 4), (byte)Bits, (byte)ColorType, 0, 0, (byte)(Interlaced ? 1 : 0)]);

    /// <summary>For each pass that has pixels, its first row and the distance to the next.</summary>
    public IEnumerable<(PixelRun First, int RowStep)> Passes()
    {
        for (int pass = 0; pass < (Interlaced ? 7 : 1); pass++)
        {
            // Adam7 fills in columns and rows by turns, halving the spacing each time.
            int step = Interlaced ? 8 >> (pass / 2) : 1, rowStep = pass == 0 ? step : 8 >> ((pass - 1) / 2);
            int x = pass % 2 == 1 ? step / 2 : 0, y = pass > 0 && pass % 2 == 0 ? rowStep / 2 : 0;
            if (x < Width && y < Height)
            {
                yield return (new(x, y, ((Width - x - 1) / step) + 1, step), rowStep);
            }
        }
    }
}
