using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Baselines;

/// <summary>
/// Boundary discriminative noise detection: the widest gaps below and above the median split a window's values into three groups.
/// A sample is noise if it is outside the middle group of both a large window and the 3x3.
/// </summary>
internal sealed class BdndDetector : PlaneDetector
{
    private const int Bins = 256;

    [Tunable("The side of the first window.", 5, 41, Odd = true)]
    public int Window { get; set; } = 21;

    protected override Mask Detect<T>(Plane<T> plane, ParallelOptions work)
    {
        Plane<byte> levels = plane.ToLevels(plane.Range, new(0, 0, plane.Width, plane.Height));
        var mask = new Mask(plane.Width, plane.Height);
        Bands.Run(plane.Height, work, (top, bottom) =>
        {
            using var band = new PaddedBand<byte>(levels, top, bottom, Window / 2);
            for (int y = top; y < bottom; y++)
            {
                FlagRow(levels, band, y, mask.Row(y));
            }
        });
        return mask;
    }

    [MethodImpl(Jit.Hot)]
    private void FlagRow(Plane<byte> levels, PaddedBand<byte> band, int y, Span<byte> flags)
    {
        int radius = Window / 2;
        Span<int> histogram = stackalloc int[Bins];
        Span<float> present = stackalloc float[Bins], square = stackalloc float[9];
        histogram.Clear();
        for (int x = -radius; x < radius; x++)
        {
            Tally(band, x, y, histogram, 1);
        }

        for (int x = 0; x < flags.Length; x++)
        {
            Tally(band, x + radius, y, histogram, 1);
            int count = 0, middle = 0;
            for (int level = 0, seen = 0, half = Window * Window / 2; level < Bins; level++)
            {
                // Branch-free, as which levels occur is random.
                present[count] = level;
                count += (-histogram[level] >> 31) & 1;
                seen += histogram[level];
                middle = seen <= half ? count : middle;
            }

            float value = levels[x, y];
            if (!InMiddleGroup(value, present.Slice(0, count), middle))
            {
                levels.ReadSquare(x, y, square);
                Order.Sort(square);
                flags[x] = InMiddleGroup(value, square, square.Length / 2) ? (byte)0 : Mask.Set;
            }

            Tally(band, x - radius, y, histogram, -1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Tally(PaddedBand<byte> band, int x, int y, Span<int> histogram, int change)
    {
        for (int row = 0, at = band.IndexOf(x, y - (Window / 2)); row < Window; row++, at += band.Stride)
        {
            histogram[band.Samples[at]] += change;
        }
    }

    /// <summary>Of equal gaps the outer one counts. A side with no gap has only black, or white, in its outer group.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool InMiddleGroup(float value, ReadOnlySpan<float> sorted, int middle)
    {
        float low = 0, high = Bins - 1, widest = 0;
        for (int i = 0; i < middle; i++)
        {
            if (sorted[i + 1] - sorted[i] > widest)
            {
                (widest, low) = (sorted[i + 1] - sorted[i], sorted[i]);
            }
        }

        widest = 0;
        for (int i = sorted.Length - 1; i > middle; i--)
        {
            if (sorted[i] - sorted[i - 1] > widest)
            {
                (widest, high) = (sorted[i] - sorted[i - 1], sorted[i]);
            }
        }

        return value > low && value < high;
    }
}
