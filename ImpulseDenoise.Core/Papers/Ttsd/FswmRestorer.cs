using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Papers.Ttsd;

/// <summary>The fuzzy switching weighted median of the TTSD paper: a sample moves towards the median as far as it stands out.</summary>
internal sealed class FswmRestorer : PlaneRestorer
{
    [Tunable("A sample that differs from all its neighbours by less than this is left as it is.")]
    public double T1 { get; set; } = 10;

    [Tunable("A sample that differs from a neighbour by this much is replaced outright.")]
    public double T2 { get; set; } = 30;

    [Tunable("A clean sample less than this far from the centre's value counts three times.")]
    public double TripleWeightBelow { get; set; } = 5;

    [Tunable("A clean sample less than this far from the centre's value counts twice.")]
    public double DoubleWeightBelow { get; set; } = 10;

    [Tunable("The side of the largest window searched for clean samples.", 3, 41, Odd = true)]
    public int MaxWindow { get; set; } = 7;

    protected override Plane<T> Restore<T>(Plane<T> plane, Mask mask, ParallelOptions work)
    {
        var kernel = new Kernel<T>(this, plane.Range);
        Plane<T> result = Sweep.Replace(plane, mask, kernel, work, out Mask deferred);

        // Samples with no clean one in reach take their restored neighbours, so they go last, in reading order.
        Span<float> before = stackalloc float[4];
        for (int index = deferred.NextFlag(0); index >= 0; index = deferred.NextFlag(index + 1))
        {
            work.CancellationToken.ThrowIfCancellationRequested();
            int x = index % plane.Width, y = index / plane.Width;
            float centre = plane[x, y], contrast = 0;
            for (int i = 0; i < 9; i++)
            {
                int column = Border.Mirror(x + (i % 3) - 1, plane.Width), row = Border.Mirror(y + (i / 3) - 1, plane.Height);
                contrast = Math.Max(contrast, Math.Abs(plane[column, row] - centre));
                if (i < before.Length)
                {
                    // Above the first row the mirror shows samples whose turn has not come.
                    before[i] = ((row * plane.Width) + column < index ? result : plane)[column, row];
                }
            }

            result[x, y] = kernel.Blend(centre, Order.Median(before), contrast);
        }

        return result;
    }

    private readonly struct Kernel<T> : IWindowKernel<T, float> where T : unmanaged
    {
        private readonly float _t1, _t2, _triple, _double;
        private readonly Vector<T> _leaveBelow, _replaceFrom, _weightedBelow;

        public Kernel(FswmRestorer settings, SampleRange range)
        {
            Margin = settings.MaxWindow / 2;
            (_t1, _t2) = (range.FromLevels(settings.T1), range.FromLevels(settings.T2));
            (_triple, _double) = (range.FromLevels(settings.TripleWeightBelow), range.FromLevels(settings.DoubleWeightBelow));
            _leaveBelow = VectorMath<T>.AtLeast(_t1);
            _replaceFrom = VectorMath<T>.AtLeast(_t2);
            _weightedBelow = VectorMath<T>.AtLeast(Math.Max(_triple, _double));
        }

        public int Margin { get; }

        public float Blend(float centre, float median, float contrast)
        {
            float rounded = Sample.ToFloat(Sample.FromFloat<T>(median));
            return contrast < _t2 ? centre + ((rounded - centre) * (contrast - _t1) / (_t2 - _t1)) : rounded;
        }

        [MethodImpl(Jit.Hot)]
        public float One(Window<T> window)
        {
            float centre = window[0, 0], contrast = 0;
            foreach (float neighbour in window.Square(1, stackalloc float[9]))
            {
                contrast = Math.Max(contrast, Math.Abs(neighbour - centre));
            }

            if (contrast < _t1)
            {
                return centre;
            }

            Span<float> votes = stackalloc float[3 * 8 * Margin];
            int count = 0;
            foreach (float clean in window.NearestClean(Margin, stackalloc float[8 * Margin]))
            {
                for (int weight = Weight(Math.Abs(clean - centre)); weight > 0; weight--)
                {
                    votes[count++] = clean;
                }
            }

            if (count == 0)
            {
                window.Defer();
                return centre;
            }

            return Blend(centre, Order.Median(votes.Slice(0, count)), contrast);
        }

        [MethodImpl(Jit.Hot)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            Vector<T> centre = window.Samples(0, 0), contrast = default;
            for (int dy = -1; dy <= 1; dy++)
            {
                for (int dx = -1; dx <= 1; dx++)
                {
                    contrast = Vector.Max(contrast, VectorMath<T>.Distance(window.Samples(dx, dy), centre));
                }
            }

            // Usually the sample stands out fully and no clean one is near its value, which leaves a plain median.
            Vector<T> median = CleanMedian<T>.OfNearest(window, Margin, out Vector<T> none, out hard, out int reach);
            for (int dy = -reach; dy <= reach; dy++)
            {
                for (int dx = -reach; dx <= reach; dx++)
                {
                    Vector<T> distance = VectorMath<T>.Distance(window.Samples(dx, dy), centre);
                    hard |= Vector.AndNot(Vector.LessThan(distance, _weightedBelow), window.Flags(dx, dy));
                }
            }

            Vector<T> leave = Vector.LessThan(contrast, _leaveBelow);
            hard = Vector.AndNot(hard | none | Vector.LessThan(contrast, _replaceFrom), leave);
            return Vector.ConditionalSelect(leave, centre, median);
        }

        private int Weight(float distance)
        {
            if (distance < _triple)
            {
                return 3;
            }

            return distance < _double ? 2 : 1;
        }
    }
}
