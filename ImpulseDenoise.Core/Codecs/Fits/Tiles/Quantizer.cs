namespace ImpulseDenoise.Codecs.Fits.Tiles;

/// <summary>
/// How one tile of floats is stored as whole numbers. A repaired value is put on the tile's own scale, so all others keep their numbers.
/// </summary>
internal sealed class Quantizer
{
    /// <summary>Under SUBTRACTIVE_DITHER_2, the number that stands for exactly 0.</summary>
    private const long ExactZero = -2147483646;

    /// <summary>The numbers below this one are reserved.</summary>
    private const long LeastNumber = -2147483637;

    /// <summary>The length of the standard's random sequence.</summary>
    private const int SequenceLength = 10_000;

    /// <summary>A tile starts within this many values of the sequence's start.</summary>
    private const int StartsWithin = 500;

    /// <summary>The dither of a tile that has none, which cancels the half step that dithered values are moved by.</summary>
    private const float Undithered = 0.5f;

    private static readonly float[] Sequence = RandomSequence();

    private readonly double scale, zero;
    private readonly double? blank;
    private readonly bool keepsZero;
    private readonly float[]? dither;

    public Quantizer(FitsHeader header, TileTable table, int tile, int count)
    {
        (scale, zero, blank) = (table.Setting(tile, "ZSCALE") ?? 1, table.Setting(tile, "ZZERO") ?? 0, table.Setting(tile, "ZBLANK"));
        string method = header.Text("ZQUANTIZ");
        keepsZero = method == "SUBTRACTIVE_DITHER_2";
        dither = method switch
        {
            "" or "NO_DITHER" => null,
            "SUBTRACTIVE_DITHER_1" or "SUBTRACTIVE_DITHER_2" => DitherOf(tile + (header.Count("ZDITHER0", 1) % SequenceLength) - 1, count),
            _ => throw TileCoding.Unsupported($"the quantisation '{Faults.Printable(method)}'"),
        };
    }

    public double ValueOf(long number, int index)
    {
        if (number == blank)
        {
            return double.NaN;
        }

        return keepsZero && number == ExactZero ? 0 : (((double)number - (dither?[index] ?? Undithered) + Undithered) * scale) + zero;
    }

    public long NumberOf(double value, int index)
    {
        if (keepsZero && value == 0)
        {
            return ExactZero;
        }

        double steps = ((value - zero) / scale) + (dither?[index] ?? Undithered) - Undithered;
        long number = FitsNumbers.Nearest(steps, LeastNumber, int.MaxValue);
        return number == blank ? number - Math.Sign(number + 0.5) : number;
    }

    private static float[] DitherOf(long start, int count)
    {
        var values = new float[count];
        int seed = (int)((start + SequenceLength) % SequenceLength);
        for (int filled = 0; filled < count; seed = (seed + 1) % SequenceLength)
        {
            int first = (int)(Sequence[seed] * StartsWithin), length = Math.Min(SequenceLength - first, count - filled);
            Array.Copy(Sequence, first, values, filled, length);
            filled += length;
        }

        return values;
    }

    /// <summary>Park and Miller's generator, from a seed of 1, as the standard lays down.</summary>
    private static float[] RandomSequence()
    {
        const long Multiplier = 16807;
        var values = new float[SequenceLength];
        long state = 1;
        for (int index = 0; index < values.Length; index++)
        {
            state = state * Multiplier % int.MaxValue;
            values[index] = (float)((double)state / int.MaxValue);
        }

        return values;
    }
}
