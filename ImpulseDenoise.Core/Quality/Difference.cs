using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Quality;

/// <summary>Sample-by-sample comparison of two pages of one size.</summary>
internal static class Difference
{
    /// <summary>The sums of squared and of absolute errors, on the reference's scale.</summary>
    public static (double Squared, double Absolute) Sums(PlanePair pair, ParallelOptions work)
    {
        (double Squared, double Absolute)[] bands = Bands.Collect(pair.Height, work, (top, bottom) => SumRows(pair, top, bottom));
        return (bands.Sum(band => band.Squared), bands.Sum(band => band.Absolute));
    }

    /// <summary>The number of pixels in which any colour sample differs. Both images have the same layout.</summary>
    public static long ChangedPixels(RasterImage before, RasterImage after, ParallelOptions work) =>
        before.Frames.Zip(after.Frames, (old, now) => ReferenceEquals(old, now) ? 0L : Changes(old, now, work).Count()).Sum();

    public static Mask Changes(Frame before, Frame after, ParallelOptions work)
    {
        var changed = new Mask(before.Width, before.Height);
        Bands.Run(before.Height, work, (top, bottom) =>
        {
            for (int channel = 0; channel < before.Color.Count; channel++)
            {
                for (int y = top; y < bottom; y++)
                {
                    MarkRow(before.Color[channel].RowBytes(y), after.Color[channel].RowBytes(y), changed.Row(y));
                }
            }
        });
        return changed;
    }

    [MethodImpl(Jit.Hot)]
    private static void MarkRow(Span<byte> before, Span<byte> after, Span<byte> flags)
    {
        int size = before.Length / flags.Length, i = 0;
        for (; size == 1 && i <= flags.Length - Vector<byte>.Count; i += Vector<byte>.Count)
        {
            Vector<byte> same = Vector.Equals(Lanes.Load(ref before[0], i), Lanes.Load(ref after[0], i));
            Lanes.Store(Lanes.Load(ref flags[0], i) | ~same, ref flags[0], i);
        }

        // Sizes are 1, 2 and 4, so the shift divides by the size.
        for (int shift = size / 2; i < before.Length; i++)
        {
            flags[i >> shift] |= (byte)(-(before[i] ^ after[i]) >> 8);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static (double, double) SumRows(PlanePair pair, int top, int bottom)
    {
        int lanes = Vector<float>.Count, padded = (pair.Width + lanes - 1) / lanes * lanes;
        float[] rows = ArrayPool<float>.Shared.Rent(2 * padded);
        rows.AsSpan(0, 2 * padded).Clear();
        Vector<double> squared = default, absolute = default;
        for (int y = top; y < bottom; y++)
        {
            pair.ReadRows(0, y, rows.AsSpan(0, pair.Width), rows.AsSpan(padded, pair.Width));
            for (int x = 0; x < padded; x += lanes)
            {
                Vector<float> errors = Vector.Abs(Lanes.Load(ref rows[0], x) - Lanes.Load(ref rows[padded], x));
                Vector.Widen(errors, out Vector<double> low, out Vector<double> high);
                squared += (low * low) + (high * high);
                absolute += low + high;
            }
        }

        ArrayPool<float>.Shared.Return(rows);
        return (Vector.Dot(squared, Vector<double>.One), Vector.Dot(absolute, Vector<double>.One));
    }
}
