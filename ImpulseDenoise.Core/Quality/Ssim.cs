using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Quality;

/// <summary>Structural similarity (Wang et al., 2004): an 11x11 Gaussian of sigma 1.5, with population covariance.</summary>
internal static unsafe class Ssim
{
    private const int Radius = 5;
    private const int Taps = (2 * Radius) + 1;
    private const int Moments = 4;

    // Narrow enough that the eleven rows of moments stay in the first-level cache.
    private const int StripWidth = 128;
    private const int BandRows = 128;

    private static readonly float[] Weights = Gaussian.Weights(1.5, Radius);

    /// <summary>
    /// The mean over the windows that lie wholly inside, or over all where none does. Fills <paramref name="map"/> if given.
    /// </summary>
    public static double Measure(PlanePair pair, Plane<float>? map, ParallelOptions work)
    {
        int skipX = pair.Width < Taps ? 0 : Radius, skipY = pair.Height < Taps ? 0 : Radius;
        double total = Bands.Collect(pair.Height, work, (top, bottom) =>
        {
            double sum = 0;
            for (int left = 0; left < pair.Width; left += StripWidth)
            {
                sum += SumStrip(pair, map, left, top, bottom, skipX, skipY);
            }

            return sum;
        }, BandRows).Sum();
        return total / ((double)(pair.Width - (2 * skipX)) * (pair.Height - (2 * skipY)));
    }

    [MethodImpl(Jit.Hot)]
    private static double SumStrip(PlanePair pair, Plane<float>? map, int left, int top, int bottom, int skipX, int skipY)
    {
        const int InputWidth = StripWidth + 32, RingRow = Moments * StripWidth;
        float[] space = ArrayPool<float>.Shared.Rent((Moments * InputWidth) + ((Taps + 1) * RingRow) + (2 * StripWidth));
        int width = Math.Min(StripWidth, pair.Width - left);
        Vector<double> total = default;
        fixed (float* input = space)
        {
            float* ring = input + (Moments * InputWidth), blurred = ring + (Taps * RingRow);
            float* scores = blurred + RingRow, counted = scores + StripWidth;
            for (int x = 0; x < StripWidth; x++)
            {
                counted[x] = left + x >= skipX && left + x < pair.Width - skipX ? 1 : 0;
            }

            float** taps = stackalloc float*[Taps];
            for (int row = 0; row < bottom - top + (2 * Radius); row++)
            {
                pair.ReadRows(left - Radius, top + row - Radius, new(input, InputWidth), new(input + InputWidth, InputWidth));
                ToMoments(input, InputWidth, pair.Range);
                for (int moment = 0; moment < Moments; moment++)
                {
                    for (int tap = 0; tap < Taps; tap++)
                    {
                        taps[tap] = input + (moment * InputWidth) + tap;
                    }

                    Blur(taps, ring + (row % Taps * RingRow) + (moment * StripWidth), StripWidth);
                }

                int y = top + row - (2 * Radius);
                if (y < top)
                {
                    continue;
                }

                for (int tap = 0; tap < Taps; tap++)
                {
                    taps[tap] = ring + ((row + 1 + tap) % Taps * RingRow);
                }

                Blur(taps, blurred, RingRow);
                Vector.Widen(Score(blurred, counted, scores), out Vector<double> low, out Vector<double> high);
                total += y >= skipY && y < pair.Height - skipY ? low + high : Vector<double>.Zero;
                if (map is not null)
                {
                    new Span<float>(scores, width).CopyTo(map.Row(y).Slice(left));
                }
            }
        }

        ArrayPool<float>.Shared.Return(space);
        return Vector.Dot(total, Vector<double>.One);
    }

    /// <summary>
    /// Turns rows of a and b into a + b, a - b and their squares: four moments where the usual form needs five.
    /// The sum is centred on mid-grey so that single precision suffices for its variance.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void ToMoments(float* rows, int width, SampleRange range)
    {
        var scale = new Vector<float>(1 / range.Span);
        for (int x = 0; x < width; x += Vector<float>.Count)
        {
            Vector<float> a = At(rows + x), b = At(rows + width + x);
            Vector<float> sum = ((a + b) * scale) - Vector<float>.One, difference = (a - b) * scale;
            Unsafe.WriteUnaligned(rows + x, sum);
            Unsafe.WriteUnaligned(rows + width + x, difference);
            Unsafe.WriteUnaligned(rows + (2 * width) + x, sum * sum);
            Unsafe.WriteUnaligned(rows + (3 * width) + x, difference * difference);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Blur(float** taps, float* output, nint length)
    {
        Vector<float> w0 = new(Weights[0]), w1 = new(Weights[1]), w2 = new(Weights[2]);
        Vector<float> w3 = new(Weights[3]), w4 = new(Weights[4]), w5 = new(Weights[5]);
        float* t0 = taps[0], t1 = taps[1], t2 = taps[2], t3 = taps[3], t4 = taps[4], t5 = taps[5];
        float* t6 = taps[6], t7 = taps[7], t8 = taps[8], t9 = taps[9], t10 = taps[10];
        for (nint x = 0; x < length; x += Vector<float>.Count)
        {
            Vector<float> outer = (w0 * (At(t0 + x) + At(t10 + x))) + (w1 * (At(t1 + x) + At(t9 + x))) + (w2 * (At(t2 + x) + At(t8 + x)));
            Vector<float> inner = (w3 * (At(t3 + x) + At(t7 + x))) + (w4 * (At(t4 + x) + At(t6 + x))) + (w5 * At(t5 + x));
            Unsafe.WriteUnaligned(output + x, outer + inner);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static Vector<float> Score(float* moments, float* counted, float* scores)
    {
        // The usual (0.01)^2 and (0.03)^2, doubled as every term here is.
        Vector<float> c1 = new(2e-4f), c2 = new(18e-4f), total = default;
        for (int x = 0; x < StripWidth; x += Vector<float>.Count)
        {
            Vector<float> centred = At(moments + x), difference = At(moments + StripWidth + x), sum = centred + Vector<float>.One;
            Vector<float> sumVariance = At(moments + (2 * StripWidth) + x) - (centred * centred) + c2;
            Vector<float> differenceVariance = At(moments + (3 * StripWidth) + x) - (difference * difference);
            Vector<float> light = (sum * sum) + c1, shift = difference * difference;
            Vector<float> alike = (light - shift) * (sumVariance - differenceVariance);
            Vector<float> score = alike / ((light + shift) * (sumVariance + differenceVariance));
            Unsafe.WriteUnaligned(scores + x, score);
            total += score * At(counted + x);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> At(float* address) => Unsafe.ReadUnaligned<Vector<float>>(address);
}
