using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Baselines;

/// <summary>
/// The median of the clean samples in the 3x3. A restored sample counts as clean in the next pass, so clumps fill from their rim.
/// </summary>
internal sealed class PsmfRestorer : PlaneRestorer
{
    protected override Plane<T> Restore<T>(Plane<T> plane, Mask mask, ParallelOptions work)
    {
        // With no clean sample at all there is nothing to start from.
        for (bool possible = mask.Count() < plane.Length; possible && mask.Any();)
        {
            plane = Sweep.Replace(plane, mask, default(Kernel<T>), work, out mask);
        }

        return plane;
    }

    private readonly struct Kernel<T> : IWindowKernel<T, float> where T : unmanaged
    {
        public int Margin => 1;

        public float One(Window<T> window)
        {
            Span<float> clean = window.NearestClean(1, stackalloc float[8]);
            if (!clean.IsEmpty)
            {
                return Order.Median(clean);
            }

            window.Defer();
            return window[0, 0];
        }

        [MethodImpl(Jit.Hot)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            Vector<T> median = CleanMedian<T>.OfNearest(window, 1, out Vector<T> none, out hard, out _);
            window.Defer(none);
            return Vector.ConditionalSelect(none, window.Samples(0, 0), median);
        }
    }
}
