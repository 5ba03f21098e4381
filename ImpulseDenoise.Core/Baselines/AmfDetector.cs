using System.Numerics;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Baselines;

/// <summary>
/// The test of the adaptive median filter: a sample is noise if it, or the median, is the darkest or lightest of its grown window.
/// </summary>
internal sealed class AmfDetector : PlaneDetector
{
    public const int DefaultMaxWindow = 15;

    [Tunable("The side of the largest window.", 3, 41, Odd = true)]
    public int MaxWindow { get; set; } = DefaultMaxWindow;

    protected override Mask Detect<T>(Plane<T> plane, ParallelOptions work) => Sweep.Flag(plane, new Kernel<T>(MaxWindow / 2), work);

    private readonly struct Kernel<T>(int maxRadius) : IWindowKernel<T, bool> where T : unmanaged
    {
        public int Margin => maxRadius;

        public bool One(Window<T> window)
        {
            var grown = AdaptiveWindow.Grow(window, maxRadius);
            return grown.MedianIsExtreme || !(window[0, 0] > grown.Min && window[0, 0] < grown.Max);
        }

        public Vector<T> Many(Window<T> window, out Vector<T> hard) => ScalarKernel.Many(out hard);
    }
}
