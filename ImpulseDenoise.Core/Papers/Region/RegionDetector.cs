using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Papers.Region;

/// <summary>Black and white samples are noise, except that at low density a large connected area of either is picture.</summary>
internal sealed class RegionDetector : PlaneDetector
{
    private const int SampledRows = 64;

    [Tunable("An 8-connected area of black, or of white, with more pixels than this is picture.", 0, 10_000)]
    public int MaxComponentSize { get; set; } = 20;

    [Tunable("Above this estimated density noise forms large areas too, so all black and white is flagged.", 0, 1)]
    public double MaxDensity { get; set; } = 0.35;

    protected override Mask Detect<T>(Plane<T> plane, ParallelOptions work)
    {
        Mask mask = ExtremeDetector.Flag(plane, work);
        if (EstimateDensity(plane, mask) > MaxDensity)
        {
            return mask;
        }

        Mask seeds = Sweep.Flag(plane, new Seeds<T>(new(plane.Range), MaxComponentSize), work);
        List<(int Start, int End)> runs = [];
        for (int seed = seeds.NextFlag(0); seed >= 0; seed = seeds.NextFlag(seed + 1))
        {
            if (mask.Flags[seed] != 0)
            {
                work.CancellationToken.ThrowIfCancellationRequested();
                UnflagIfLarge(plane, mask.Flags, seed, runs);
            }
        }

        return mask;
    }

    /// <summary>The share of extremes among samples that follow a non-extreme one, which true black and white areas do not sway.</summary>
    [MethodImpl(Jit.Hot)]
    private static double EstimateDensity<T>(Plane<T> plane, Mask extremes) where T : unmanaged
    {
        long pairs = 0, afterClean = 0, hits = 0, changes = 0;
        for (int y = 0; y < plane.Height; y += Math.Max(1, plane.Height / SampledRows))
        {
            Span<T> row = plane.Row(y);
            Span<byte> flags = extremes.Row(y);
            pairs += row.Length - 1;
            for (int x = 1; x < row.Length; x++)
            {
                afterClean += ~flags[x - 1] & 1;
                hits += ~flags[x - 1] & flags[x] & 1;
                changes += Sample.ToFloat(row[x]) != Sample.ToFloat(row[x - 1]) ? 1 : 0;
            }
        }

        // Where nearly all is black or white, use that noise of density d makes neighbours differ with probability d(1 - d/2).
        return afterClean * 2 > pairs || afterClean * 4 > changes ? (double)hits / afterClean
            : 1 - Math.Sqrt(Math.Max(0, 1 - (2.0 * changes / Math.Max(1, pairs))));
    }

    /// <summary>Floods the seed's component run by run, unflagging as it goes, and flags it again if it proves small.</summary>
    [MethodImpl(Jit.Hot)]
    private void UnflagIfLarge<T>(Plane<T> plane, byte[] flags, int seed, List<(int Start, int End)> runs) where T : unmanaged
    {
        (T[] samples, int width, float value) = (plane.Samples, plane.Width, Sample.ToFloat(plane.Samples[seed]));
        int size = 0;
        runs.Clear();
        TakeRuns(seed - (seed % width), seed, seed + 1);
        for (int next = 0; next < runs.Count; next++)
        {
            (int start, int end) = runs[next];
            int row = start - (start % width);
            (start, end) = (Math.Max(row, start - 1), Math.Min(row + width, end + 1));
            if (row > 0)
            {
                TakeRuns(row - width, start - width, end - width);
            }

            if (row < flags.Length - width)
            {
                TakeRuns(row + width, start + width, end + width);
            }
        }

        for (int i = 0; size <= MaxComponentSize && i < runs.Count; i++)
        {
            flags.AsSpan(runs[i].Start, runs[i].End - runs[i].Start).Fill(Mask.Set);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        bool Belongs(int index) => flags[index] != 0 && Sample.ToFloat(samples[index]) == value;

        [MethodImpl(Jit.Hot)]
        void TakeRuns(int row, int from, int to)
        {
            for (int end = from; end < to; end++)
            {
                if (Belongs(end))
                {
                    int start = end;
                    while (start > row && Belongs(start - 1))
                    {
                        flags[--start] = 0;
                    }

                    while (end < row + width && Belongs(end))
                    {
                        flags[end++] = 0;
                    }

                    runs.Add((start, end));
                    size += end - start;
                }
            }
        }
    }

    /// <summary>The middle of a large component has at least 2r others within each radius r; little noise does, so only these are flooded.</summary>
    private readonly struct Seeds<T>(Extremes<T> extremes, int maxSize) : IWindowKernel<T, bool> where T : unmanaged
    {
        public int Margin => 3;

        public bool One(Window<T> window)
        {
            bool seed = extremes.Contain(window[0, 0]);
            for (int radius = 1; radius <= Margin && seed; radius++)
            {
                seed = Matches.Count(window, radius, 0) >= Math.Min(2 * radius, maxSize);
            }

            return seed;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            hard = default;
            Vector<T> seeds = extremes.Contain(window.Samples(0, 0)) & Enough(window, 1);
            seeds = VectorMath<T>.Any(seeds) ? seeds & Enough(window, 2) : seeds;
            return VectorMath<T>.Any(seeds) ? seeds & Enough(window, 3) : seeds;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector<T> Enough(Window<T> window, int radius) =>
            Vector.GreaterThanOrEqual(Matches.CountEqual(window, radius), VectorMath<T>.Of(Math.Min(2 * radius, maxSize)));
    }
}
