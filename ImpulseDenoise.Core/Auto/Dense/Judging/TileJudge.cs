using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;
using static ImpulseDenoise.Neural.Floats;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>What the judge makes of one tile.</summary>
/// <param name="LogOdds">That it holds impulse noise.</param>
/// <param name="Kinds">If so, the probability of each <see cref="NoiseKind"/>.</param>
/// <param name="Flatness">The share of its samples that equal the one before.</param>
/// <param name="Outliers">The share of its pixels that lie far from their median.</param>
/// <param name="AtEnds">The share that do so, and are black or white in green.</param>
internal sealed record TileOpinion(float LogOdds, float[] Kinds, float Flatness, float Outliers, float AtEnds)
{
    private const float Possible = -1.5f;

    /// <summary>Whether it is to be repaired, if its page is known to be noisy.</summary>
    public bool MayBeNoisy => LogOdds > Possible;
}

/// <summary>Shows tiles to the network, as tools/trainer/dense/tiles.py does. It keeps buffers, so each thread needs its own.</summary>
internal sealed unsafe class TileJudge : IDisposable
{
    public const int Side = 40;

    /// <summary>A sample this many levels from its wide median counts towards the estimate of density.</summary>
    private const int FarLevels = 32;

    /// <summary>The numbers that the network is given for each pixel.</summary>
    private const int Features = 6;

    /// <summary>A thread takes so many tiles at a time.</summary>
    private const int TilesInTask = 6;

    private readonly Plane<byte>[] _page;
    private readonly Classifier.Bench _bench = new(Networks.TileJudge, Side);
    private readonly Grid[] _own, _near, _wide;

    private TileJudge(Plane<byte>[] page)
    {
        _page = page;
        Grid[] NewGrids() => [.. page.Select(_ => new Grid(Side, Side))];
        (_own, _near, _wide) = (NewGrids(), NewGrids(), NewGrids());
    }

    /// <summary>An opinion of the tile at each top left corner.</summary>
    public static TileOpinion[] Weigh(Plane<byte>[] page, IReadOnlyList<(int X, int Y)> corners, ParallelOptions work)
    {
        (int X, int Y)[] distinct = [.. corners.Distinct()];
        var opinions = new TileOpinion[distinct.Length];
        Bands.Run(distinct.Length, work, (first, end) =>
        {
            using var judge = new TileJudge(page);
            for (int i = first; i < end; i++)
            {
                opinions[i] = judge.Weigh(distinct[i].X, distinct[i].Y);
            }
        }, TilesInTask);
        return distinct.Length == corners.Count ? opinions : [.. corners.Select(corner => opinions[Array.IndexOf(distinct, corner)])];
    }

    /// <summary>The corner of the tile that is centred on a pixel, as far as the page allows.</summary>
    public static (int X, int Y) CornerFor((int X, int Y) centre, Imaging.Plane page) =>
        (Math.Max(0, Math.Min(centre.X - (Side / 2), page.Width - Side)), Math.Max(0, Math.Min(centre.Y - (Side / 2), page.Height - Side)));

    /// <summary>Turns a network's answers for the kinds into probabilities.</summary>
    public static float[] Probabilities(ReadOnlySpan<float> answers)
    {
        float[] logits = answers.ToArray();
        float greatest = logits.Max();
        double total = logits.Sum(logit => Math.Exp(logit - greatest));
        return [.. logits.Select(logit => (float)(Math.Exp(logit - greatest) / total))];
    }

    public void Dispose()
    {
        _bench.Dispose();
        foreach (Grid grid in _own.Concat(_near).Concat(_wide))
        {
            grid.Dispose();
        }
    }

    /// <summary>The root keeps a difference of one level, which tells a photograph from a drawing, in view beside an impulse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Rooted(Vector<float> difference) =>
        difference / Vector.SquareRoot(Vector.Abs(difference) + Vector<float>.One) * 0.25f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> End(Vector<float> level) =>
        Vector.Equals(level, Vector<float>.Zero) - Vector.Equals(level, new Vector<float>(byte.MaxValue));

    private TileOpinion Weigh(int left, int top)
    {
        for (int channel = 0; channel < _page.Length; channel++)
        {
            _own[channel].Read(_page[channel], new Area(left, top, Side, Side), new SampleRange(0, 1));
            _own[channel].Median(_near[channel]);
            _near[channel].Median(_wide[channel], step: 2);
        }

        int flat = 0, far = 0, atEnds = 0;
        for (int y = 0; y < Side; y++)
        {
            Describe(y);
            Count(y, ref flat, ref far, ref atEnds);
        }

        ReadOnlySpan<float> answers = _bench.Classify();
        const float Pixels = Side * Side;
        return new(answers[0], Probabilities(answers.Slice(1)), flat / (Pixels - Side), far / Pixels, atEnds / Pixels);
    }

    [MethodImpl(Jit.Hot)]
    private void Describe(int y)
    {
        const float Third = 1 / 3f;
        int g = _page.Length / 2, b = _page.Length - 1, lanes = Vector<float>.Count;
        Vector<float>* features = stackalloc Vector<float>[Features];
        for (int x = 0; x < Side; x += lanes)
        {
            Vector<float> red = At(_own[0].Row(y) + x), green = At(_own[g].Row(y) + x), blue = At(_own[b].Row(y) + x);
            Vector<float> near = At(_near[0].Row(y) + x) + At(_near[g].Row(y) + x) + At(_near[b].Row(y) + x), sum = red + green + blue;
            Vector<float> overRed = red - At(_wide[0].Row(y) + x), overGreen = green - At(_wide[g].Row(y) + x);
            Vector<float> overBlue = blue - At(_wide[b].Row(y) + x);
            features[0] = (sum * (Third / 64)) - new Vector<float>(2);
            features[1] = Rooted((sum - near) * Third);
            features[2] = Rooted((overRed + overGreen + overBlue) * Third);
            features[3] = Rooted(overRed - overGreen);
            features[4] = Rooted(overBlue - overGreen);
            features[5] = Vector.ConvertToSingle(End(red) + End(green) + End(blue)) * 0.5f;
            float* pixel = _bench.Patch.At(x, y);
            for (int lane = 0; lane < Math.Min(lanes, Side - x); lane++)
            {
                for (int feature = 0; feature < Features; feature++)
                {
                    *pixel++ = ((float*)features)[(feature * lanes) + lane];
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Count(int y, ref int flat, ref int far, ref int atEnds)
    {
        int middle = _page.Length / 2, last = _page.Length - 1;
        float* own = _own[middle].Row(y), wide = _wide[middle].Row(y);
        float* red = _own[0].Row(y), wideRed = _wide[0].Row(y), blue = _own[last].Row(y), wideBlue = _wide[last].Row(y);
        for (int x = 0; x < Side; x++)
        {
            flat += x > 0 && own[x] == own[x - 1] ? 1 : 0;
            bool isFar = Math.Abs(own[x] - wide[x]) > FarLevels
                || Math.Abs(red[x] - wideRed[x]) > FarLevels || Math.Abs(blue[x] - wideBlue[x]) > FarLevels;
            far += isFar ? 1 : 0;
            atEnds += isFar && own[x] is 0 or byte.MaxValue ? 1 : 0;
        }
    }
}
