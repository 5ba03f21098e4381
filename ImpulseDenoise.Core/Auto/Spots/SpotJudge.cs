using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>What the judge makes of one peak.</summary>
/// <param name="Peak">The peak.</param>
/// <param name="LogOdds">That it is a defect.</param>
/// <param name="Samples">Those that it spoilt, if it could be a defect.</param>
internal sealed record Spot(Peak Peak, float LogOdds, (int Channel, int X, int Y)[] Samples);

/// <summary>
/// Tells defects from stars, particles and glints. One network describes each peak, and the descriptions are added up into what the page's
/// peaks are like. From that a second network weighs each peak, and a third the page. It mirrors tools/trainer/spots/weighing.py.
/// </summary>
internal sealed unsafe class SpotJudge
{
    /// <summary>The floats of a description that go to the second network.</summary>
    private const int Own = 96;

    /// <summary>The floats of a description that are added up over the page.</summary>
    private const int Tallies = 48;

    /// <summary>The strongest peaks are all witnesses for the page.</summary>
    private const int Strongest = 768;

    /// <summary>So many more witnesses stand for the rest.</summary>
    private const int Sampled = 512;

    /// <summary>No bar is lower than these log-odds, so what lies under them is not outlined.</summary>
    private const float Possible = -4;

    private static readonly Layer[] Layers = Networks.Read("spots");
    private static readonly Perceptron Describer = Part(0, 3), Weigher = Part(3, 3), PageWeigher = Part(6, 2);

    private readonly Page _page;
    private readonly int _stride;
    private readonly float[] _context = new float[PageWeigher.Inputs];

    /// <param name="page">The page.</param>
    /// <param name="peaks">All of its peaks, of which there is at least one.</param>
    public SpotJudge(Page page, Peak[] peaks)
    {
        _page = page;
        int[] ranked = Ranking.Descending(Array.ConvertAll(peaks, peak => peak.Strength));
        _stride = Math.Max(1, (ranked.Length - Strongest + Sampled - 1) / Sampled);
        bool IsWitness(int rank) => rank < Strongest || rank % _stride == 0;
        Peak[] witnesses = [.. ranked.Where((_, rank) => IsWitness(rank)).Select(index => peaks[index])];
        float[][] descriptions = Describe(page.Frame, witnesses);
        AddUp(descriptions, peaks.Length);
        Witnesses = Weigh(page.Frame, witnesses, descriptions);
        Others = ranked.Where((_, rank) => !IsWitness(rank)).Select(index => peaks[index]);

        using var bench = new Perceptron.Bench(PageWeigher);
        _context.CopyTo(bench.Case(0));
        bench.Run(1);
        LogOdds = bench.Answers(0)[0];
    }

    /// <summary>That the page has any defect.</summary>
    public float LogOdds { get; }

    /// <summary>The peaks from which the page was judged.</summary>
    public Spot[] Witnesses { get; }

    /// <summary>The peaks that have not been weighed.</summary>
    public IEnumerable<Peak> Others { get; }

    /// <summary>Estimates from the witnesses a sum over all the page's peaks.</summary>
    public int Sum(Func<Spot, int> amount) => Witnesses.Select((spot, rank) => amount(spot) * StandsFor(rank)).Sum();

    public int Count(Func<Spot, bool> isOfSort) => Sum(spot => isOfSort(spot) ? 1 : 0);

    /// <summary>Weighs more peaks of the page, or of a version of it.</summary>
    public Spot[] Weigh(Frame frame, Peak[] peaks)
    {
        // Peaks that are taken row by row find their surroundings in the cache.
        int[] order = Ranking.Descending(Array.ConvertAll(peaks, peak => (float)peak.Y));
        Spot[] spots = Weigh(frame, Array.ConvertAll(order, index => peaks[index]), null);
        Array.Sort(order, spots);
        return spots;
    }

    private static Perceptron Part(int first, int count) => new([.. Layers.Skip(first).Take(count)], Kernel.FastestInFloats);

    private static float Log1p(double value) => (float)Math.Log(1 + value);

    private int StandsFor(int rank) => rank < Strongest ? 1 : _stride;

    private void AddUp(float[][] descriptions, int count)
    {
        for (int tally = 0; tally < Tallies; tally++)
        {
            double total = 0, greatest = 0;
            for (int rank = 0; rank < descriptions.Length; rank++)
            {
                float share = Math.Max(0, descriptions[rank][Own + tally]);
                (total, greatest) = (total + (share * StandsFor(rank)), Math.Max(greatest, share));
            }

            (_context[tally], _context[Tallies + tally]) = ((Log1p(total) - (Log1p(count) / 2)) / 2, Log1p(greatest));
        }

        for (int i = 2 * Tallies; i < _context.Length; i += 2)
        {
            _context[i] = (float)((Math.Log(count) / 3) - 2) / 2;
            _context[i + 1] = (float)((Math.Log(_page.Frame.PixelCount) / 2) - 6) / 2;
        }
    }

    private float[][] Describe(Frame frame, Peak[] peaks) =>
        [.. Bands.Collect(peaks.Length, _page.Work, (first, end) => Describe(frame, peaks, first, end), Perceptron.Batch)
            .SelectMany(batch => batch)];

    private float[][] Describe(Frame frame, Peak[] peaks, int first, int end)
    {
        using var bench = new Perceptron.Bench(Describer);
        var view = new PeakView(_page, frame);
        for (int i = first; i < end; i++)
        {
            fixed (float* features = bench.Case(i - first))
            {
                view.Describe(peaks[i], features);
            }
        }

        bench.Run(end - first);
        return [.. Enumerable.Range(0, end - first).Select(i => bench.Answers(i).ToArray())];
    }

    private Spot[] Weigh(Frame frame, Peak[] peaks, float[][]? described)
    {
        var spots = new Spot[peaks.Length];
        Bands.Run(peaks.Length, _page.Work, (first, end) =>
        {
            float[][] descriptions = described?.AsSpan(first, end - first).ToArray() ?? Describe(frame, peaks, first, end);
            using var bench = new Perceptron.Bench(Weigher);
            for (int i = 0; i < descriptions.Length; i++)
            {
                descriptions[i].AsSpan(0, Own).CopyTo(bench.Case(i));
                _context.CopyTo(bench.Case(i).Slice(Own));
            }

            bench.Run(descriptions.Length);
            for (int i = first; i < end; i++)
            {
                ReadOnlySpan<float> answers = bench.Answers(i - first);
                spots[i] = new(peaks[i], answers[0], answers[0] > Possible ? Outline.Of(frame, peaks[i], answers.Slice(1)) : []);
            }
        }, Perceptron.Batch);
        return spots;
    }
}
