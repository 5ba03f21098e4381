using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Papers.FonSon;

/// <summary>The median of the usable four nearest neighbours, else of the diagonal ones, in passes until nothing changes.</summary>
internal sealed class FonSonRestorer : PlaneRestorer
{
    private const int SamplesPerSweptRepair = 100;

    [Tunable("With no usable neighbour, a sample flips when more than this many hold the opposite extreme.", 0, 8)]
    public int FlipCount { get; set; } = 6;

    [Tunable("The most passes; each reaches one pixel further into dense noise.", 1, 100_000)]
    public int MaxPasses { get; set; } = 1000;

    protected override Plane<T> Restore<T>(Plane<T> plane, Mask mask, ParallelOptions work)
    {
        var kernel = new Kernel<T>(plane.Range, FlipCount);
        int passes = 0, waiting = int.MaxValue, before;

        // A sweep of the whole plane pays only while it repairs much; the rest is followed sample by sample.
        do
        {
            var deferred = new Mask(plane.Width, plane.Height);
            (plane, mask) = (Sweep.Replace(plane, mask, kernel, work, deferred), deferred);
            (before, waiting) = (waiting, mask.Count());
        }
        while (++passes < MaxPasses && Math.Min(waiting, before - waiting) > plane.Length / SamplesPerSweptRepair);

        FollowChanges(plane, mask, kernel, MaxPasses - passes, work.CancellationToken);
        return plane;
    }

    /// <summary>Further passes, in place, that each look only at the waiting samples around those that the last one changed.</summary>
    [MethodImpl(Jit.Hot)]
    private static unsafe void FollowChanges<T>(Plane<T> plane, Mask waiting, Kernel<T> kernel, int passes, CancellationToken cancellation) where T : unmanaged
    {
        // A waiting sample that is already listed for the next pass.
        const byte Listed = 1;
        (T[] samples, byte[] flags, int width, int height) = (plane.Samples, waiting.Flags, plane.Width, plane.Height);
        List<int> due = [];
        List<(int Index, T Value, byte Flag)> changes = [];
        for (int index = waiting.NextFlag(0); index >= 0; index = waiting.NextFlag(index + 1))
        {
            due.Add(index);
        }

        T* near = stackalloc T[9];
        byte* nearFlags = stackalloc byte[9];
        int* around = stackalloc int[9];
        for (; passes > 0 && due.Count > 0; passes--)
        {
            cancellation.ThrowIfCancellationRequested();
            changes.Clear();
            foreach (int index in due)
            {
                Surroundings(index, width, height, around);
                for (int i = 0; i < 9; i++)
                {
                    near[i] = samples[around[i]];
                    nearFlags[i] = flags[around[i]];
                }

                byte flag = 0;
                T value = Sample.FromFloat<T>(kernel.One(new(near + 4, nearFlags + 4, &flag, 3)));
                flags[index] = Mask.Set;
                if (flag == 0 || !Sample.ToFloat(value).Equals(Sample.ToFloat(near[4])))
                {
                    changes.Add((index, value, flag));
                }
            }

            due.Clear();
            foreach ((int index, T value, byte flag) in changes)
            {
                (samples[index], flags[index]) = (value, flag);
            }

            foreach ((int index, _, _) in changes)
            {
                Surroundings(index, width, height, around);
                for (int i = 0; i < 9; i++)
                {
                    if (flags[around[i]] == Mask.Set)
                    {
                        flags[around[i]] = Listed;
                        due.Add(around[i]);
                    }
                }
            }
        }
    }

    /// <summary>The indices of a 3x3 window; at a distance of one, mirroring is clamping.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Surroundings(int index, int width, int height, int* indices)
    {
        int y = index / width, x = index - (y * width), left = x > 0 ? 1 : 0, right = x < width - 1 ? 1 : 0;
        int above = y > 0 ? index - width : index, below = y < height - 1 ? index + width : index;
        (indices[0], indices[1], indices[2]) = (above - left, above, above + right);
        (indices[3], indices[4], indices[5]) = (index - left, index, index + right);
        (indices[6], indices[7], indices[8]) = (below - left, below, below + right);
    }

    /// <summary>A neighbour is usable if it is neither extreme nor still waiting for repair.</summary>
    private readonly struct Kernel<T>(SampleRange range, int flipCount) : IWindowKernel<T, float> where T : unmanaged
    {
        private readonly Extremes<T> _extremes = new(range);

        public int Margin => 1;

        [MethodImpl(Jit.Hot)]
        public float One(Window<T> window)
        {
            Span<float> usable = stackalloc float[4];
            for (int diagonal = 0; diagonal <= 1; diagonal++)
            {
                int count = 0;
                for (int turn = 0, dx = 1, dy = diagonal; turn < 4; turn++, (dx, dy) = (-dy, dx))
                {
                    if (!window.IsFlagged(dx, dy) && !_extremes.Contain(window[dx, dy]))
                    {
                        usable[count++] = window[dx, dy];
                    }
                }

                if (count > 0)
                {
                    return Order.Median(usable.Slice(0, count));
                }
            }

            window.Defer();
            int black = 0, white = 0;
            foreach (float neighbour in window.Square(1, stackalloc float[8], withCentre: false))
            {
                black += neighbour == range.Min ? 1 : 0;
                white += neighbour == range.Max ? 1 : 0;
            }

            float centre = window[0, 0];
            return black > flipCount && centre != range.Min ? range.Min : white > flipCount ? range.Max : centre;
        }

        [MethodImpl(Jit.Hot)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            hard = default;
            Vector<T> result = MedianOfFour(window, 1, 0, out Vector<T> none);
            none &= window.Flags(0, 0);
            if (!VectorMath<T>.Any(none))
            {
                return result;
            }

            result = Vector.ConditionalSelect(none, MedianOfFour(window, 1, 1, out Vector<T> noDiagonal), result);
            none &= noDiagonal;
            if (!VectorMath<T>.Any(none))
            {
                return result;
            }

            window.Defer(none);
            Vector<T> centre = window.Samples(0, 0), min = VectorMath<T>.Of(range.Min), max = VectorMath<T>.Of(range.Max);
            Vector<T> flipped = Vector.ConditionalSelect(IsOutvotedBy(window, min), min, Vector.ConditionalSelect(IsOutvotedBy(window, max), max, centre));
            return Vector.ConditionalSelect(none, flipped, result);
        }

        /// <summary>Over the neighbour at (dx, dy) and its three quarter turns.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector<T> MedianOfFour(Window<T> window, int dx, int dy, out Vector<T> none)
        {
            var median = new CleanMedian<T>();
            median.Add(window.Samples(dx, dy), IsUnusable(window, dx, dy));
            median.Add(window.Samples(-dy, dx), IsUnusable(window, -dy, dx));
            median.Add(window.Samples(-dx, -dy), IsUnusable(window, -dx, -dy));
            median.Add(window.Samples(dy, -dx), IsUnusable(window, dy, -dx));
            none = median.IsEmpty;
            return median.Value;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector<T> IsUnusable(Window<T> window, int dx, int dy) => window.Flags(dx, dy) | _extremes.Contain(window.Samples(dx, dy));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector<T> IsOutvotedBy(Window<T> window, Vector<T> extreme)
        {
            Vector<T> votes = default;
            for (int dy = -1; dy <= 1; dy++)
            {
                for (int dx = -1; dx <= 1; dx++)
                {
                    votes = VectorMath<T>.Tally(votes, Vector.Equals(window.Samples(dx, dy), extreme));
                }
            }

            return Vector.AndNot(Vector.GreaterThan(votes, VectorMath<T>.Of(flipCount)), Vector.Equals(window.Samples(0, 0), extreme));
        }
    }
}
