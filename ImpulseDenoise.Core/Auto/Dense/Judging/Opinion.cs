using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>
/// What the learnt judge makes of a page. One network weighs tiles that are spread evenly and tiles round the plainest specks;
/// a second, calibrated on pictures that the first never saw, weighs those together. It mirrors tools/trainer/dense/judge.py.
/// </summary>
internal sealed class Opinion
{
    /// <summary>So many tiles are spread evenly, and at least as many are centred on specks.</summary>
    private const int EvenTiles = 12;

    /// <summary>A larger page gets a tile on a speck for each so many pixels.</summary>
    private const int PixelsForASpeckyTile = 100_000;

    /// <summary>No page gets more of those.</summary>
    private const int MostSpeckyTiles = 48;

    /// <summary>Noise is all over a page if it shows in this share of the even tiles.</summary>
    private const double Widespread = 0.75;

    /// <summary>A tile was drawn if this share of its samples equal the one before.</summary>
    private const double Drawn = 0.5;

    /// <summary>A tile's impulses are hard if over this share of its outliers are exactly black or white.</summary>
    private const double HardShare = 0.1;

    /// <summary>A tile's log-odds count up to this.</summary>
    private const float Certain = 10;

    /// <summary>The networks have seen no smaller page, and are told of none.</summary>
    private const int FewestPixels = 256;

    /// <summary>They have seen no larger one.</summary>
    private const int MostPixels = 1 << 21;

    /// <summary>The reciprocal of the plastic number.</summary>
    private const double StrideAcross = 0.7548776662466927;

    /// <summary>Its square. Steps of this much down and that much across cover a page evenly.</summary>
    private const double StrideDown = 0.5698402909980532;

    /// <summary>The places, from the noisiest, of the tiles that the second network is told of.</summary>
    private static readonly int[] Ranks = [0, 1, 2, 3, 5, 8, 11];

    private readonly float[] _kinds;

    public unsafe Opinion(Plane<byte>[] page, ParallelOptions work)
    {
        Page = page;
        int wanted = Math.Clamp(page[0].Length / PixelsForASpeckyTile, EvenTiles, MostSpeckyTiles);
        IEnumerable<(int X, int Y)> specks = new SpeckScan(page, work).Specks().Take(wanted);
        IEnumerable<(int X, int Y)> speckyCorners = specks.Select(speck => TileJudge.CornerFor(speck, page[0]));
        TileOpinion[] tiles = TileJudge.Weigh(page, [.. EvenCorners(), .. speckyCorners], work);
        (Even, Specky) = ([.. tiles.Take(EvenTiles)], [.. tiles.Skip(EvenTiles)]);

        using var bench = new Classifier.Bench(Networks.PageJudge, 1);
        float[] summary = [.. Summary(tiles).Select(value => 2 * value)];
        summary.CopyTo(new Span<float>(bench.Patch.At(0, 0), bench.Patch.Channels));
        ReadOnlySpan<float> answers = bench.Classify();
        LogOdds = answers[0];
        _kinds = TileJudge.Probabilities(answers.Slice(1));
    }

    public Plane<byte>[] Page { get; }

    public TileOpinion[] Even { get; }

    public TileOpinion[] Specky { get; }

    /// <summary>That the page has impulse noise.</summary>
    public double LogOdds { get; }

    public NoiseKind Kind => (NoiseKind)Array.IndexOf(_kinds, _kinds.Max());

    /// <summary>The share of the page in which noise shows.</summary>
    public double Spread => (double)Even.Count(tile => tile.LogOdds > 0) / EvenTiles;

    /// <summary>Whether noise shows in so much of the page that it is in the rest too, hidden by detail or spared by chance.</summary>
    public bool IsWidespread => Spread >= Widespread;

    /// <summary>Whether the noise keeps off a wide blank ground, as the subject of a figure does.</summary>
    public bool SparesBlankGround => Even.Count(tile => tile.LogOdds <= 0 && tile.Flatness > Drawn) > (1 - Widespread) * EvenTiles;

    /// <summary>Whether most noisy tiles are photographs in which many outliers are exactly black or white, unlike a texture's.</summary>
    public bool HasHardImpulses
    {
        get
        {
            TileOpinion[] noisy = [.. Even.Concat(Specky).Where(tile => tile.LogOdds > 0)];
            return 2 * noisy.Count(tile => tile.Flatness < Drawn && tile.AtEnds > HardShare * tile.Outliers) > noisy.Length;
        }
    }

    /// <summary>Roughly, the share of samples that noise has moved far.</summary>
    public double Density
    {
        get
        {
            static double InNoisy(TileOpinion[] tiles) => tiles.Where(tile => tile.MayBeNoisy).Sum(tile => tile.Outliers);
            double seenInSpecks = InNoisy(Specky) * TileJudge.Side * TileJudge.Side / Page[0].Length;
            return Math.Max(InNoisy(Even) / EvenTiles, Math.Min(seenInSpecks, Specky.Max(tile => (double?)tile.Outliers) ?? 1));
        }
    }

    public double ProbabilityOf(NoiseKind kind) => _kinds[(int)kind];

    private static float Bounded(TileOpinion tile) => Math.Clamp(tile.LogOdds, -Certain, Certain);

    private static IEnumerable<float> Ranked(TileOpinion[] tiles)
    {
        float[] sorted = [.. tiles.Select(tile => Bounded(tile) / Certain).OrderByDescending(odds => odds)];
        return Ranks.Select(rank => rank < sorted.Length ? sorted[rank] : -1);
    }

    private IEnumerable<(int X, int Y)> EvenCorners()
    {
        static int Place(int index, double stride, int length) =>
            (int)((0.5 + (index * stride)) % 1 * (Math.Max(0, length - TileJudge.Side) + 1));
        return Enumerable.Range(0, EvenTiles).Select(i => (Place(i, StrideAcross, Page[0].Width), Place(i, StrideDown, Page[0].Height)));
    }

    private float[] Summary(TileOpinion[] tiles)
    {
        double[] chances = [.. tiles.Select(tile => Odds.ToProbability(Bounded(tile)))];
        float ShareOf(int kind) => (float)(tiles.Zip(chances, (tile, chance) => chance * tile.Kinds[kind]).Sum() / chances.Sum());
        float size = (float)(Math.Log(Math.Clamp(Page[0].Length, FewestPixels, MostPixels), 2) / 4) - 4;
        IEnumerable<float> kinds = Enumerable.Range(0, tiles[0].Kinds.Length).Select(ShareOf);
        return [.. Ranked(Even), .. Ranked(Specky), .. kinds, size, Even.Average(tile => tile.Flatness)];
    }
}
