using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Baselines;

/// <summary>
/// The 3x3 median in which the two neighbours along the most even line count twice. A detector's own repair is taken as it is.
/// </summary>
internal sealed class DwmfRestorer : IRestorer
{
    public Frame Restore(Frame frame, Findings findings, ParallelOptions work) =>
        findings.Proposal ?? new OnePass().Restore(frame, findings, work);

    private sealed class OnePass : PlaneRestorer
    {
        protected override Plane<T> Restore<T>(Plane<T> plane, Mask mask, ParallelOptions work) =>
            Sweep.Replace(plane, mask, default(Kernel<T>), work);
    }

    private readonly struct Kernel<T> : IWindowKernel<T, float> where T : unmanaged
    {
        public int Margin => 2;

        [MethodImpl(Jit.Hot)]
        public float One(Window<T> window)
        {
            const int FirstExtra = 9, SecondExtra = 10;
            Span<float> votes = stackalloc float[SecondExtra + 1];
            window.Square(1, votes);
            votes[FirstExtra] = votes[SecondExtra] = window[0, 0];
            double least = double.PositiveInfinity;
            foreach ((int x, int y) in Directions.Steps)
            {
                double a = window[x, y], b = window[-x, -y], c = window[2 * x, 2 * y], d = window[-2 * x, -2 * y], sum = a + b + c + d;
                double spread = (4 * ((a * a) + (b * b) + (c * c) + (d * d))) - (sum * sum);
                if (spread < least)
                {
                    (least, votes[FirstExtra], votes[SecondExtra]) = (spread, (float)a, (float)b);
                }
            }

            return Order.Median(votes);
        }

        public Vector<T> Many(Window<T> window, out Vector<T> hard) => ScalarKernel.Many(out hard);
    }
}
