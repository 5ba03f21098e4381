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

    private readonly struct Kernel<T>(Extremes<T> extremes, float hdv, float hmv, int sameCount) : IWindowKernel<T, bool>
        where T : unmanaged
    {
        private const int Neighbours = 8;

        private readonly Vector<T> _hdv = VectorMath<T>.AtMost(hdv);
        private readonly Vector<T> _highestTotal = VectorMath<T>.AtMost(Neighbours * Math.Min(hmv, hdv));
        private readonly Vector<T> _sameCount = VectorMath<T>.Of(sameCount);

        // Whether a lane can hold the sum of the differences exactly.
        private readonly bool _sumsFit =
            typeof(T) != typeof(float) && hdv % 1 == 0 && Neighbours * hdv <= Sample.ToFloat(VectorMath<T>.Top[0]);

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
            foreach (float neighbour in window.Square(1, stackalloc float[Neighbours], withCentre: false))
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

            return allExtreme ? Matches.Count(window, 2, 0) < sameCount : total / Neighbours > hmv;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            hard = default;
            Vector<T> centre = window.Samples(0, 0), candidate = extremes.Contain(centre);
            Vector<T> noisy = StandsOut(window, centre, 1, 0);
            if (!VectorMath<T>.Any(Vector.AndNot(candidate, noisy)))
            {
                return candidate;
            }

            noisy |= StandsOut(window, centre, 1, 1);
            Vector<T> open = Vector.AndNot(candidate, noisy);
            if (!VectorMath<T>.Any(open))
            {
                return candidate;
            }

            Vector<T> allExtreme = open, total = default;
            for (int dy = -1; dy <= 1; dy++)
            {
                Weigh(window.Samples(-1, dy), centre, ref allExtreme, ref total);
                Weigh(window.Samples(0, dy), centre, ref allExtreme, ref total);
                Weigh(window.Samples(1, dy), centre, ref allExtreme, ref total);
            }

            Vector<T> byMean = Vector.AndNot(open, allExtreme);
            hard = _sumsFit ? default : byMean;
            noisy |= byMean & Vector.GreaterThan(total, _highestTotal);
            if (VectorMath<T>.Any(allExtreme))
            {
                noisy |= allExtreme & Vector.LessThan(Matches.CountEqual(window, 2), _sameCount);
            }

            return candidate & noisy;
        }

        /// <summary>Whether the neighbour at (dx, dy), or one of its three quarter turns, settles it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector<T> StandsOut(Window<T> window, Vector<T> centre, int dx, int dy) =>
            IsFar(window.Samples(dx, dy), centre) | IsFar(window.Samples(-dy, dx), centre)
            | IsFar(window.Samples(-dx, -dy), centre) | IsFar(window.Samples(dy, -dx), centre);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector<T> IsFar(Vector<T> neighbour, Vector<T> centre) =>
            Vector.GreaterThan(VectorMath<T>.Distance(neighbour, centre), _hdv) & extremes.Exclude(neighbour);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Weigh(Vector<T> neighbour, Vector<T> centre, ref Vector<T> allExtreme, ref Vector<T> total)
        {
            Vector<T> extreme = extremes.Contain(neighbour), asExtreme = Vector.AndNot(_hdv, Vector.Equals(neighbour, centre));
            allExtreme &= extreme;
            total += Vector.ConditionalSelect(extreme, asExtreme, VectorMath<T>.Distance(neighbour, centre));
        }
    }
}
