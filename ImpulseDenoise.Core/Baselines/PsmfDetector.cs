using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Baselines;

/// <summary>
/// The progressive switching median detector: a sample far from its window's median is noise, and takes that median for the next pass.
/// </summary>
internal sealed class PsmfDetector : PlaneDetector
{
    // Wang and Zhang's settings, in levels: what counts towards the density, and how the threshold falls with that density.
    private const double OutlierLevels = 40, ThresholdWithoutNoise = 65, ThresholdFall = 50;

    /// <summary>Up to this density the window is 3x3.</summary>
    private const double SmallWindowDensity = 0.25;

    [Tunable("The number of passes.", 1, 20)]
    public int Passes { get; set; } = 3;

    [Tunable("A sample this far from the median is noise. By default 65 less 50 times the estimated density.")]
    public double? Threshold { get; set; }

    [Tunable("The side of the window. By default 3 up to an estimated density of 0.25, else 5.", 3, 9, Odd = true)]
    public int? Window { get; set; }

    /// <summary>The share of samples that lie far from their 3x3 median.</summary>
    public static double EstimateDensity<T>(Plane<T> plane, ParallelOptions work) where T : unmanaged =>
        (double)Sweep.Flag(plane, new Kernel<T>(1, plane.Range.FromLevels(OutlierLevels)), work).Count() / plane.Length;

    protected override Mask Detect<T>(Plane<T> plane, ParallelOptions work)
    {
        double density = EstimateDensity(plane, work);
        int side = Window ?? (density <= SmallWindowDensity ? 3 : 5);
        double threshold = Threshold ?? ThresholdWithoutNoise - (ThresholdFall * density);
        var kernel = new Kernel<T>(side / 2, plane.Range.FromLevels(threshold));
        var progression = new Progression<T>(plane, new MedianRestorer { Window = side }, work);
        for (int pass = 0; pass < Passes; pass++)
        {
            progression.Pass(kernel, once: true);
        }

        return progression.Flagged;
    }

    private readonly struct Kernel<T>(int radius, float threshold) : IWindowKernel<T, bool> where T : unmanaged
    {
        private readonly Vector<T> _threshold = VectorMath<T>.AtLeast(threshold);

        public int Margin => radius;

        private int Half => 2 * radius * (radius + 1);

        public bool One(Window<T> window) =>
            Math.Abs(Order.Median(window.Square(radius, stackalloc float[(2 * Half) + 1])) - window[0, 0]) >= threshold;

        [MethodImpl(Jit.Hot)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            // The median is far from the centre when over half the window is, on one side.
            hard = default;
            Vector<T> centre = window.Samples(0, 0), darker = default, lighter = default;
            for (int dy = -radius; dy <= radius; dy++)
            {
                for (int dx = -radius; dx <= radius; dx++)
                {
                    Vector<T> samples = window.Samples(dx, dy);
                    Vector<T> far = Vector.GreaterThanOrEqual(VectorMath<T>.Distance(samples, centre), _threshold);
                    darker = VectorMath<T>.Tally(darker, far & Vector.LessThanOrEqual(samples, centre));
                    lighter = VectorMath<T>.Tally(lighter, far & Vector.GreaterThanOrEqual(samples, centre));
                }
            }

            return Vector.GreaterThan(Vector.Max(darker, lighter), VectorMath<T>.Of(Half));
        }
    }
}
