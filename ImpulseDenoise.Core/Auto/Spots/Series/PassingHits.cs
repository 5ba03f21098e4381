using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Spots.Series;

/// <summary>Finds what is sharp and in one frame only, where the scene stays or changes slowly.</summary>
/// <param name="page">The frame.</param>
/// <param name="first">The nearest frame of the series.</param>
/// <param name="second">The next nearest.</param>
/// <param name="pace">Where the second lies in time, if the first lies at 1: -1 on the other side, or 2 beyond it.</param>
internal sealed class PassingHits(Page page, Frame first, Frame second, int pace)
{
    /// <summary>A hit stands this many deviations over both neighbours, and over the frame's own ground.</summary>
    private const float LeastDeviations = 5.5f;

    /// <summary>It is outlined down to this many deviations.</summary>
    private const float FootDeviations = 3;

    /// <summary>It is not outlined below this share of its height.</summary>
    private const float FootShare = 0.04f;

    /// <summary>What the neighbours show at the same pixel by this share of the height is a source that varies.</summary>
    private const float Varying = 0.12f;

    /// <summary>What they show at the next pixel by this share of the height is a source that trembles.</summary>
    private const float Trembling = 0.7f;

    /// <summary>The most pixels of a hit. What is longer is a meteor or a satellite.</summary>
    private const int Longest = 40;

    /// <summary>How far a particle is followed from one frame to the next.</summary>
    private const int Stride = 16;

    /// <summary>A particle keeps at least this share of its height from one frame to the next.</summary>
    private const float SameParticle = 0.35f;

    /// <summary>If the usual new peak is this soft, the new peaks are the scene moving.</summary>
    private const float MovingSoftness = 0.1f;

    /// <summary>For each channel, the indices of the samples.</summary>
    public int[][] Find()
    {
        Frame frame = page.Frame;
        Plane[] news = [.. frame.Color.Select((plane, channel) => Newness(plane, first.Color[channel], second.Color[channel]))];
        Page fresh = page.With(new Frame(frame.Model, news, BitDepth: 32));
        float leastGrain = page.Levels.Step, leastHeight = page.IsFinished ? frame.Range.FromLevels(PeakSearch.FinishedLevels) : 0;
        Peak[] peaks =
        [
            .. fresh.Peaks.Select(peak => peak with { Grain = Math.Max(peak.Grain, leastGrain) })
                .Where(peak => peak.Sign > 0 && peak.Height > leastHeight && IsNew(peak)).OrderByDescending(peak => peak.Height),
        ];
        float[] softness = [.. peaks.Select(peak => Light.Softness(news[peak.Channel], peak)).OrderBy(share => share)];
        HashSet<int>[] hits = [.. news.Select(_ => new HashSet<int>())], seen = [.. news.Select(_ => new HashSet<int>())];
        var blob = new Blob(frame.Width, frame.Height);
        foreach (Peak peak in peaks.Where(_ => softness[softness.Length / 2] < MovingSoftness && page.Criteria.Allows(high: true)))
        {
            Plane plane = news[peak.Channel];
            float foot = Math.Max(FootDeviations * peak.Grain, FootShare * peak.Height);
            if (!seen[peak.Channel].Contains((peak.Y * frame.Width) + peak.X)
                && blob.Grow(peak.X, peak.Y, page.Criteria.MaxSpeckSize ?? Longest, (x, y) => peak.Rise(plane[x, y]) > foot) is { } pixels)
            {
                seen[peak.Channel].UnionWith(pixels);
                hits[peak.Channel].UnionWith(SceneMotion.IsSoft(plane, peak) || Travels(peak) ? [] : pixels);
            }
        }

        return [.. hits.Select(samples => samples.ToArray())];
    }

    /// <summary>How far each sample lies over the higher of the same two in the neighbours.</summary>
    [MethodImpl(Jit.Hot)]
    private static Plane<float> Newness(Plane own, Plane first, Plane second)
    {
        var news = new Plane<float>(own.Width, own.Height, own.Range);
        float[] one = new float[own.Width], other = new float[own.Width];
        for (int y = 0; y < own.Height; y++)
        {
            Span<float> row = news.Row(y);
            own.ReadRow(0, y, row);
            first.ReadRow(0, y, one);
            second.ReadRow(0, y, other);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] -= (one[x] + other[x] + Math.Abs(one[x] - other[x])) / 2;
            }
        }

        return news;
    }

    private bool IsNew(Peak peak)
    {
        float least = LeastDeviations * page.Criteria.Strictness * (peak.Grain + (peak.Spread / 8));
        float Rise(Frame frame, int reach)
        {
            Plane plane = frame.Color[peak.Channel];
            float[] square = new float[((2 * reach) + 1) * ((2 * reach) + 1)];
            Vicinity.Read(plane, peak.X, peak.Y, reach, square);
            return square.Max() - Vicinity.Ring(plane, peak.X, peak.Y).Ground;
        }

        bool IsLacking(Frame other) => Rise(other, 0) < Math.Max(FootDeviations * peak.Grain, Varying * peak.Height);
        return peak.Height > least && Rise(page.Frame, 0) > least / 2 && (IsLacking(first) || IsLacking(second))
            && Math.Max(Rise(first, 1), Rise(second, 1)) < Trembling * peak.Height;
    }

    /// <summary>Whether the neighbours show something like it further along one straight path.</summary>
    private bool Travels(Peak peak)
    {
        Plane own = page.Frame.Color[peak.Channel];
        float least = Math.Max(SameParticle * peak.Height, LeastDeviations * peak.Grain);
        bool Shows(Frame other, int across, int down)
        {
            (int x, int y) = (peak.X + across, peak.Y + down);
            return (uint)x < own.Width && (uint)y < own.Height && other.Color[peak.Channel][x, y] - own[x, y] + peak.Ground > least;
        }

        for (int down = -Stride; down <= Stride; down++)
        {
            for (int across = -Stride; across <= Stride; across++)
            {
                if (Shows(first, across, down)
                    && Enumerable.Range(0, 9).Any(i => Shows(second, (pace * across) + (i % 3) - 1, (pace * down) + (i / 3) - 1)))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
