using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Papers.Ttsd;

/// <summary>
/// Triple threshold statistical detection: a near-extreme sample is noise if any of three tests on its 5x5 window calls it an outlier.
/// </summary>
internal sealed class TtsdDetector : PlaneDetector
{
    [Tunable("Candidates lie within this many levels of black or white.", 0, 127)]
    public double M { get; set; } = 4;

    [Tunable("A candidate this many deviations from the window's mean is noise.", 0, 100)]
    public double K { get; set; } = 0.5;

    protected override Mask Detect<T>(Plane<T> plane, ParallelOptions work) =>
        Sweep.Flag(plane, new Kernel<T>(new(plane.Range, M), K), work);

    private readonly struct Kernel<T>(Extremes<T> candidates, double k) : IWindowKernel<T, bool> where T : unmanaged
    {
        private const int Neighbours = 24;

        public int Margin => 2;

        [MethodImpl(Jit.Hot)]
        public bool One(Window<T> window)
        {
            float centre = window[0, 0];
            if (!candidates.Contain(centre))
            {
                return false;
            }

            Span<float> values = window.Square(2, stackalloc float[Neighbours], withCentre: false);
            double sum = 0;
            foreach (float value in values)
            {
                sum += value;
            }

            double mean = sum / Neighbours, spread = 0, variance = 0, signature = 0;
            foreach (float value in values)
            {
                spread += Math.Abs(value - mean);
                variance += (value - mean) * (value - mean);
                signature += Math.Abs(value - centre);
            }

            (spread, variance, signature) = (spread / Neighbours, variance / Neighbours, signature / Neighbours);
            double firstThreshold = spread + Math.Sqrt(Math.Max(0, variance - (spread * spread)));
            if (signature >= firstThreshold || Math.Abs(centre - mean) >= k * Math.Sqrt(variance))
            {
                return true;
            }

            // The quartiles of 24 values are the 6.25th and the 18.75th.
            Order.Sort(values);
            double lowerQuartile = values[5] + (0.25 * (values[6] - values[5]));
            double upperQuartile = values[17] + (0.75 * (values[18] - values[17]));
            return !(centre > lowerQuartile && centre < upperQuartile);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            Vector<T> centre = window.Samples(0, 0), below = default, above = default;
            for (int dy = -2; dy <= 2; dy++)
            {
                for (int dx = -2; dx <= 2; dx++)
                {
                    below = VectorMath<T>.Tally(below, Vector.LessThan(window.Samples(dx, dy), centre));
                    above = VectorMath<T>.Tally(above, Vector.GreaterThan(window.Samples(dx, dy), centre));
                }
            }

            // With under a quarter of the neighbours on one side the quartile test holds, which settles nearly every candidate.
            Vector<T> candidate = candidates.Contain(centre);
            hard = candidate & Vector.GreaterThanOrEqual(Vector.Min(below, above), VectorMath<T>.Of(Neighbours / 4));
            return candidate;
        }
    }
}
