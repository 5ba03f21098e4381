using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Baselines;

/// <summary>
/// The directional weighted median filter: a sample is noise if it differs from its neighbours along all four lines through it.
/// </summary>
internal sealed class DwmfDetector : RepairingDetector
{
    [Tunable("The weighted sum of differences, along the most alike line, above which the first pass flags a sample.", 0, 1530)]
    public double Threshold { get; set; } = 510;

    [Tunable("The threshold is multiplied by this after each pass.", 0, 1)]
    public double Decay { get; set; } = 0.8;

    [Tunable("The number of passes.", 1, 30)]
    public int Passes { get; set; } = 10;

    protected override (Mask Flagged, Plane<T> Repaired) Filter<T>(Plane<T> plane, ParallelOptions work)
    {
        var progression = new Progression<T>(plane, new DwmfRestorer(), work);
        for (int pass = 0; pass < Passes; pass++)
        {
            progression.Pass(new Kernel<T>(plane.Range.FromLevels(Threshold * Math.Pow(Decay, pass))));
        }

        return (progression.Flagged, progression.Current);
    }

    private readonly struct Kernel<T>(float threshold) : IWindowKernel<T, bool> where T : unmanaged
    {
        private const int LineWeight = 6;

        private readonly Vector<T> _meanThreshold = VectorMath<T>.AtMost(threshold / LineWeight);

        public int Margin => 2;

        [MethodImpl(Jit.Hot)]
        public bool One(Window<T> window)
        {
            float centre = window[0, 0];
            foreach ((int x, int y) in Directions.Steps)
            {
                float near = Math.Abs(window[x, y] - centre) + Math.Abs(window[-x, -y] - centre);
                if ((2 * near) + Math.Abs(window[2 * x, 2 * y] - centre) + Math.Abs(window[-2 * x, -2 * y] - centre) <= threshold)
                {
                    return false;
                }
            }

            return true;
        }

        [MethodImpl(Jit.Hot)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            // The sums would overflow, but a line whose largest difference is within the mean threshold already clears a sample.
            Vector<T> centre = window.Samples(0, 0), clear = default;
            foreach ((int x, int y) in Directions.Steps)
            {
                Vector<T> largest = default;
                for (int i = -2; i <= 2; i++)
                {
                    largest = Vector.Max(largest, VectorMath<T>.Distance(window.Samples(i * x, i * y), centre));
                }

                clear |= Vector.LessThanOrEqual(largest, _meanThreshold);
            }

            hard = ~clear;
            return default;
        }
    }
}
