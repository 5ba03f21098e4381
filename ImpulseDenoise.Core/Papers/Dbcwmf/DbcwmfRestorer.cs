using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Papers.Dbcwmf;

/// <summary>The median of the clean samples in the smallest window that has any, else the mean of the 3x3.</summary>
internal sealed class DbcwmfRestorer : PlaneRestorer
{
    [Tunable("The side of the largest window searched for clean samples.", 3, 41, Odd = true)]
    public int MaxWindow { get; set; } = 9;

    protected override Plane<T> Restore<T>(Plane<T> plane, Mask mask, ParallelOptions work) =>
        Sweep.Replace(plane, mask, new Kernel<T>(MaxWindow / 2), work);

    private readonly struct Kernel<T>(int maxRadius) : IWindowKernel<T, float> where T : unmanaged
    {
        public int Margin => maxRadius;

        public float One(Window<T> window)
        {
            Span<float> clean = window.NearestClean(maxRadius, stackalloc float[8 * maxRadius]);
            return clean.IsEmpty ? BoxMean.One(window) : Order.Median(clean);
        }

        /// <summary>Up to a density of a half, the 3x3 is nearly always enough for a whole vector.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            hard = default;
            var nearest = new CleanMedian<T>(SortedFour<T>.Around(window, 1, 0), SortedFour<T>.Around(window, 1, 1));
            return VectorMath<T>.Any(nearest.IsEmpty & window.Flags(0, 0)) ? OfWiderWindows(window, out hard) : nearest.Value;
        }

        [MethodImpl(Jit.Hot)]
        private Vector<T> OfWiderWindows(Window<T> window, out Vector<T> hard)
        {
            Vector<T> median = CleanMedian<T>.OfNearest(window, maxRadius, out Vector<T> none, out hard, out _);
            return VectorMath<T>.Any(none) ? Vector.ConditionalSelect(none, BoxMean.Many(window), median) : median;
        }
    }
}
