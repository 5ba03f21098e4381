using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Papers.Region;

/// <summary>
/// The modified decision-based unsymmetric trimmed median: the median of the 3x3 without its flagged samples, else its mean.
/// Black and white are trimmed even where the detector passed them, as in the Region paper.
/// </summary>
internal sealed class MdbutmfRestorer : PlaneRestorer
{
    protected override Plane<T> Restore<T>(Plane<T> plane, Mask mask, ParallelOptions work) =>
        Sweep.Replace(plane, mask, new Kernel<T>(new(plane.Range)), work);

    private readonly struct Kernel<T>(Extremes<T> extremes) : IWindowKernel<T, float> where T : unmanaged
    {
        public int Margin => 1;

        public float One(Window<T> window)
        {
            Span<float> kept = stackalloc float[8];
            int count = 0;
            foreach (float sample in window.NearestClean(1, stackalloc float[8]))
            {
                if (!extremes.Contain(sample))
                {
                    kept[count++] = sample;
                }
            }

            return count == 0 ? BoxMean.One(window) : Order.Median(kept.Slice(0, count));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            hard = default;
            var median = new CleanMedian<T>(SortedFour<T>.Around(window, 1, 0, extremes), SortedFour<T>.Around(window, 1, 1, extremes));
            Vector<T> value = median.Value, none = median.IsEmpty & window.Flags(0, 0);
            return VectorMath<T>.Any(none) ? Vector.ConditionalSelect(none, BoxMean.Many(window), value) : value;
        }
    }
}
