using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Papers.FonSon;

/// <summary>
/// The median of the usable four nearest neighbours, else of the diagonal ones, else a flip; in passes until nothing changes.
/// A flip makes nothing usable, and a sample that a pass has not reached has seen no fill. So all fills can come before all flips.
/// </summary>
internal sealed class FonSonRestorer : PlaneRestorer
{
    /// <summary>Sweeping this many samples takes about as long as filling one at the front.</summary>
    private const int SamplesPerFrontFill = 25;

    [Tunable("With no usable neighbour, a sample flips when more than this many hold the opposite extreme.", 0, 8)]
    public int FlipCount { get; set; } = 6;

    [Tunable("The most passes; each reaches one pixel further into dense noise.", 1, 100_000)]
    public int MaxPasses { get; set; } = 1000;

    protected override Plane<T> Restore<T>(Plane<T> plane, Mask mask, ParallelOptions work)
    {
        var kernel = new Kernel<T>(plane.Range);
        Plane<T> filled = Sweep.Replace(plane, mask, kernel, work, out Mask waiting);
        int passesLeft = MaxPasses - 1, worthASweep = plane.Length / SamplesPerFrontFill;
        for (int count = Count(waiting, work), gain = int.MaxValue; passesLeft > 0 && Math.Min(count, gain) > worthASweep; passesLeft--)
        {
            filled = Sweep.Replace(filled, waiting, kernel, work, out waiting);
            gain = count - Count(waiting, work);
            count -= gain;
        }

        int[][] indices = Bands.Collect(plane.Height, work, waiting.IndicesIn);
        bool complete = Front.Advance(filled, waiting, indices, passesLeft, work);
        int[] unreached = StillFlagged(indices, waiting.Flags);
        if (complete)
        {
            // These have no neighbour that was filled, so they can flip where they are.
            CopySamples(plane, filled, unreached);
            Flips.Run(filled, waiting, unreached, FlipCount, MaxPasses, work.CancellationToken);
            return filled;
        }

        // The passes ran out, so some neighbours flipped before they were filled.
        Plane<T> flipped = plane.Copy();
        _ = Sweep.Replace(plane, mask, kernel, work, out Mask late);
        Flips.Run(flipped, late, late.IndicesIn(0, plane.Height), FlipCount, MaxPasses, work.CancellationToken);
        CopySamples(flipped, filled, unreached);
        return filled;
    }

    private static int Count(Mask mask, ParallelOptions work) => Bands.Collect(mask.Height, work, mask.CountIn).Sum();

    [MethodImpl(Jit.Hot)]
    private static int[] StillFlagged(int[][] bands, byte[] flags)
    {
        List<int> flagged = [];
        foreach (int[] band in bands)
        {
            foreach (int index in band)
            {
                if (flags[index] != 0)
                {
                    flagged.Add(index);
                }
            }
        }

        return [.. flagged];
    }

    private static void CopySamples<T>(Plane<T> from, Plane<T> to, int[] indices) where T : unmanaged
    {
        foreach (int index in indices)
        {
            to.Samples[index] = from.Samples[index];
        }
    }

    /// <summary>One pass of the fill. A usable neighbour is neither extreme nor flagged; a sample with none waits, as black.</summary>
    private readonly struct Kernel<T>(SampleRange range) : IWindowKernel<T, float> where T : unmanaged
    {
        private readonly Extremes<T> _extremes = new(range);
        private readonly Vector<T> _black = VectorMath<T>.Of(range.Min);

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
            return range.Min;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            hard = default;
            var nearest = SortedFour<T>.Around(window, 1, 0, _extremes);
            Vector<T> median = nearest.Median, none = nearest.IsEmpty & window.Flags(0, 0);
            if (!VectorMath<T>.Any(none))
            {
                return median;
            }

            var diagonal = SortedFour<T>.Around(window, 1, 1, _extremes);
            window.Defer(none & diagonal.IsEmpty);
            return Vector.ConditionalSelect(none, Vector.ConditionalSelect(diagonal.IsEmpty, _black, diagonal.Median), median);
        }
    }
}
