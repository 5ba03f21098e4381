using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Stages;

/// <summary>Flags every black or white sample.</summary>
internal sealed class ExtremeDetector : PlaneDetector
{
    public static Mask Flag<T>(Plane<T> plane, ParallelOptions work) where T : unmanaged =>
        Sweep.Flag(plane, new Kernel<T>(new(plane.Range)), work);

    protected override Mask Detect<T>(Plane<T> plane, ParallelOptions work) => Flag(plane, work);

    private readonly struct Kernel<T>(Extremes<T> extremes) : IWindowKernel<T, bool> where T : unmanaged
    {
        public int Margin => 0;

        public bool One(Window<T> window) => extremes.Contain(window[0, 0]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            hard = default;
            return extremes.Contain(window.Samples(0, 0));
        }
    }
}
