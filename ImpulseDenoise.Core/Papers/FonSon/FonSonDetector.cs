using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Papers.FonSon;

/// <summary>A black or white sample is noise if it differs from its 3x3 neighbours more than true black and white do.</summary>
internal sealed class FonSonDetector : PlaneDetector
{
    [Tunable("Highest difference value: a larger difference to any non-extreme neighbour means noise.")]
    public double Hdv { get; set; } = 10;

    [Tunable("Highest mean value: a larger mean difference to the neighbours means noise.")]
    public double Hmv { get; set; } = 3;

    [Tunable("Among only extreme neighbours, a sample is clean if more than this many of the 5x5 share its value.", 0, 25)]
    public int SameCount { get; set; } = 21;

    protected override Mask Detect<T>(Plane<T> plane, ParallelOptions work) =>
        Sweep.Flag(plane, new Kernel<T>(new(plane.Range), plane.Range.FromLevels(Hdv), plane.Range.FromLevels(Hmv), SameCount), work);

    private readonly struct Kernel<T>(Extremes<T> extremes, float hdv, float hmv, int sameCount) : IWindowKernel<T, bool> where T : unmanaged
    {
        private readonly Vector<T> _hdv = VectorMath<T>.AtMost(hdv);

        public int Margin => 2;

        [MethodImpl(Jit.Hot)]
        public bool One(Window<T> window)
        {
            float centre = window[0, 0], total = 0;
            if (!extremes.Contain(centre))
            {
                return false;
            }

            bool allExtreme = true;
            foreach (float neighbour in window.Square(1, stackalloc float[8], withCentre: false))
            {
                float difference = Math.Abs(neighbour - centre);
                if (extremes.Contain(neighbour))
                {
                    total += difference == 0 ? 0 : hdv;
                    continue;
                }

                if (!(difference <= hdv))
                {
                    return true;
                }

                allExtreme = false;
                total += difference;
            }

            return allExtreme ? Matches.Count(window, 2, 0) < sameCount : total / 8 > hmv;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            Vector<T> centre = window.Samples(0, 0), candidate = extremes.Contain(centre), allExtreme = candidate, noisy = default;
            for (int dy = -1; dy <= 1; dy++)
            {
                for (int dx = -1; dx <= 1; dx++)
                {
                    Vector<T> neighbour = window.Samples(dx, dy), extreme = extremes.Contain(neighbour);
                    noisy |= Vector.AndNot(Vector.GreaterThan(VectorMath<T>.Distance(neighbour, centre), _hdv), extreme);
                    allExtreme &= extreme;
                }
            }

            hard = Vector.AndNot(candidate, noisy | allExtreme);
            if (VectorMath<T>.Any(allExtreme))
            {
                noisy |= allExtreme & Vector.LessThan(Matches.CountEqual(window, 2), VectorMath<T>.Of(sameCount));
            }

            return candidate & noisy;
        }
    }
}
