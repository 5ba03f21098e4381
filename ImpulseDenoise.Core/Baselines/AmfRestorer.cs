using System.Numerics;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Baselines;

/// <summary>The median of the whole window, grown until that median is neither its darkest nor its lightest value.</summary>
internal sealed class AmfRestorer : PlaneRestorer
{
    [Tunable("The side of the largest window.", 3, 41, Odd = true)]
    public int MaxWindow { get; set; } = AmfDetector.DefaultMaxWindow;

    protected override Plane<T> Restore<T>(Plane<T> plane, Mask mask, ParallelOptions work) =>
        Sweep.Replace(plane, mask, new Kernel<T>(MaxWindow / 2), work);

    private readonly struct Kernel<T>(int maxRadius) : IWindowKernel<T, float> where T : unmanaged
    {
        public int Margin => maxRadius;

        public float One(Window<T> window) => AdaptiveWindow.Grow(window, maxRadius).Median(window);

        public Vector<T> Many(Window<T> window, out Vector<T> hard) => ScalarKernel.Many(out hard);
    }
}
