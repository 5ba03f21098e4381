using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Papers.Dbcwmf;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Baselines;

/// <summary>
/// A sample is noise if even the more alike half of its neighbours differ from it too much.
/// Passes with a falling threshold repeat the test.
/// </summary>
/// <param name="threshold">The default threshold of the last pass.</param>
/// <param name="logarithmic">Whether logarithms of the differences are summed, which amounts to taking their geometric mean.</param>
internal abstract class RankOrderDetector(double threshold, bool logarithmic) : PlaneDetector
{
    /// <summary>Up to this estimated density the window is 3x3.</summary>
    private const double SmallWindowDensity = 0.3;

    [Tunable("The mean difference above which the last pass flags a sample.")]
    public double Threshold { get; set; } = threshold;

    [Tunable("The threshold of each pass is that of the pass before times this.", 0.1, 1)]
    public double Decay { get; set; } = 0.8;

    [Tunable("The number of passes.", 1, 30)]
    public int Passes { get; set; } = 5;

    [Tunable("The side of the window. By default 3 up to an estimated density of 0.3, else 5.", 3, 7, Odd = true)]
    public int? Window { get; set; }

    protected override Mask Detect<T>(Plane<T> plane, ParallelOptions work)
    {
        int side = Window ?? (PsmfDetector.EstimateDensity(plane, work) <= SmallWindowDensity ? 3 : 5);
        var progression = new Progression<T>(plane, new DbcwmfRestorer(), work);
        for (int left = Passes - 1; left >= 0; left--)
        {
            progression.Pass(new Kernel<T>(side / 2, Threshold / Math.Pow(Decay, left), logarithmic, plane.Range));
        }

        return progression.Flagged;
    }

    private readonly struct Kernel<T>(int radius, double levels, bool logarithmic, SampleRange range) : IWindowKernel<T, bool>
        where T : unmanaged
    {
        // ROLD takes all differences under this share of the range as equal.
        private const double Floor = 1.0 / 32;

        // Keeps rounding from deciding a tie.
        private const double TieMargin = 1 + 1e-9;

        private readonly Vector<T> _threshold = VectorMath<T>.AtMost(range.FromLevels(Math.Min(levels, byte.MaxValue)));
        private readonly double _product = Math.Pow(levels / byte.MaxValue, 2 * radius * (radius + 1));

        public int Margin => radius;

        private int Half => 2 * radius * (radius + 1);

        [MethodImpl(Jit.Hot)]
        public bool One(Window<T> window)
        {
            Span<float> differences = window.Square(radius, stackalloc float[2 * Half], withCentre: false);
            foreach (ref float value in differences)
            {
                value = Math.Abs(value - window[0, 0]);
            }

            Order.Sort(differences);
            return Exceeds(differences.Slice(0, Half));
        }

        [MethodImpl(Jit.Hot)]
        public unsafe Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            hard = default;
            byte* space = stackalloc byte[Half * Vector<byte>.Count];
            var smallest = new Span<Vector<T>>(space, Half);
            smallest.Fill(VectorMath<T>.Top);
            for (int dy = -radius; dy <= radius; dy++)
            {
                for (int dx = -radius; dx <= radius; dx += dy == 0 && dx == -1 ? 2 : 1)
                {
                    Order.KeepSmallest(smallest, VectorMath<T>.Distance(window.Samples(dx, dy), window.Samples(0, 0)));
                }
            }

            // No mean exceeds the largest of its terms, unless the floor lifts it.
            bool liftedByFloor = levels < Floor * byte.MaxValue;
            Vector<T> flagged = liftedByFloor ? Vector.Equals(hard, hard) : Vector.GreaterThan(smallest[Half - 1], _threshold);
            Span<float> differences = stackalloc float[Half];
            for (int lane = 0; lane < Vector<T>.Count; lane++)
            {
                if (((byte*)&flagged)[lane * sizeof(T)] != 0)
                {
                    for (int i = 0; i < differences.Length; i++)
                    {
                        differences[i] = Sample.ToFloat(((T*)space)[(i * Vector<T>.Count) + lane]);
                    }

                    ((T*)&flagged)[lane] = Exceeds(differences) ? ((T*)&flagged)[lane] : default;
                }
            }

            return flagged;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private bool Exceeds(ReadOnlySpan<float> differences)
        {
            double sum = 0, product = 1, scale = 1.0 / range.Span;
            foreach (float difference in differences)
            {
                sum += difference;
                product *= difference * scale > Floor ? difference * scale : Floor;
            }

            return logarithmic ? product > _product * TieMargin : sum > (double)range.FromLevels(levels) * Half;
        }
    }
}
