using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Papers.FonSon;

/// <summary>Learns FonSon's two thresholds from how the black and white samples of clean images differ from their neighbours.</summary>
internal sealed class FonSonTrainer
{
    private const int White = byte.MaxValue;

    // The paper groups differences in tens. Equal samples have a group of their own, and the last one is short.
    private const int GroupLevels = 10, Groups = (White / GroupLevels) + 2;

    private readonly long[] _differences = new long[Groups];

    // The means depend on HDV, which is known only at the end, so they are tallied for each value that it can take.
    private readonly long[,] _means = new long[Groups, White + 1];

    public long ExtremeSamples { get; private set; }

    public void Add(Frame frame, CancellationToken cancellation)
    {
        foreach (Plane plane in frame.Color)
        {
            for (int y = 0; y < plane.Height; y++)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int x = 0; x < plane.Width; x++)
                {
                    if (plane[x, y] <= plane.Range.Min || plane[x, y] >= plane.Range.Max)
                    {
                        Tally(plane, x, y);
                    }
                }
            }
        }
    }

    /// <summary>Each threshold is the top of the highest group that holds at least its share of the values.</summary>
    public (int Hdv, int Hmv) Thresholds(double differenceShare, double meanShare)
    {
        int group = HighestFrequent(_differences, differenceShare);
        long[] means = [.. Enumerable.Range(0, _means.GetLength(1)).Select(level => _means[group, level])];
        return (Math.Min(White, group * GroupLevels), Math.Min(White, HighestFrequent(means, meanShare) + 1));
    }

    private static int HighestFrequent(long[] counts, double share)
    {
        double enough = share * counts.Sum();
        return Math.Max(0, Array.FindLastIndex(counts, count => count > 0 && count >= enough));
    }

    private void Tally(Plane plane, int x, int y)
    {
        Span<double> sums = stackalloc double[Groups];
        Span<int> counts = stackalloc int[Groups];
        for (int dy = -1; dy <= 1; dy++)
        {
            for (int dx = -1; dx <= 1; dx++)
            {
                float neighbour = plane[Border.Mirror(x + dx, plane.Width), Border.Mirror(y + dy, plane.Height)];
                double levels = Math.Abs(neighbour - plane[x, y]) * (double)White / plane.Range.Span;
                if ((dx | dy) != 0 && levels <= White)
                {
                    int group = (int)Math.Ceiling(levels / GroupLevels);
                    _differences[group]++;
                    sums[group] += levels;
                    counts[group]++;
                }
            }
        }

        double sum = 0;
        for (int group = 0, count = 0; group < Groups; group++)
        {
            sum += sums[group];
            count += counts[group];
            if (count > 0)
            {
                _means[group, (int)(sum / count)]++;
            }
        }

        ExtremeSamples++;
    }
}
