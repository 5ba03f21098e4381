namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>
/// How far from black or white the plainest impulses lie: those near one end whose neighbours all keep well away from it.
/// Salt-and-pepper gives a spike, ranged noise a shelf, JPEG smear a slope and random values a plain.
/// </summary>
internal sealed class EndProfile
{
    /// <summary>No sample nearer than this to its neighbours can count.</summary>
    public const int LeastExcess = Clearance - Depth;

    private const int Depth = 72;
    private const int Clearance = 112;

    private readonly int[] _counts = new int[Depth];
    private int _exact;

    public int Total { get; private set; }

    /// <summary>The share that is exactly black or white.</summary>
    public double ExactShare => (double)_exact / Math.Max(1, Total);

    /// <summary>Whether those that are not exactly black or white crowd towards the end.</summary>
    public bool Slopes => new Rate(Between(1, Depth / 3), Between(1, Depth)).AtLeast > 0.5;

    /// <summary>Takes a sample and the least and greatest of its neighbours, all from 0 to 255.</summary>
    public void Add(float value, float least, float greatest)
    {
        float inset = Math.Min(value, byte.MaxValue - value), clearance = value == inset ? least : byte.MaxValue - greatest;
        if (inset < Depth - 1 && clearance >= Clearance)
        {
            _counts[(int)(inset + 0.01f)]++;
            _exact += inset < 0.001f ? 1 : 0;
            Total++;
        }
    }

    /// <summary>The width in levels of an even shelf that ends in a cliff, or 0 if there is none.</summary>
    public int ShelfWidth()
    {
        int width = 0;
        double best = 0;
        for (int candidate = 1, inside = 0; candidate <= Depth - 8; candidate++)
        {
            inside += _counts[candidate - 1];
            double fit = LogLikelihood(inside, candidate) + LogLikelihood(Total - inside, Depth - candidate);
            (width, best) = width == 0 || fit > best ? (candidate, fit) : (width, best);
        }

        int shelf = Between(0, width), half = width / 2;
        bool isEven = !new Rate(Between(0, half), shelf).Exceeds(1.25 * half / width)
            && !new Rate(_exact, shelf).Exceeds(Math.Min(0.75, 2.0 / width));
        bool hasCliff = Between(width, width + 4) / 4.0 < 0.2 * shelf / width && shelf > 0.7 * Total
            && new Rate(shelf, Total).Exceeds(width / (Depth - 1.0)) && (double)shelf / width * (Depth - 1 - width) >= 10;
        return Total >= 16 && ExactShare < 0.75 && isEven && hasCliff ? width : 0;
    }

    private static double LogLikelihood(int count, int bins) => count == 0 ? 0 : count * Math.Log((double)count / bins);

    private int Between(int first, int end) => _counts.Skip(first).Take(end - first).Sum();
}
