using ImpulseDenoise.Auto.Survey;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>
/// The plain peaks of a page that are one sample wide. A sensor's own data can be thick with them for two reasons that look alike:
/// warm sites, which are noise, and the single photons of a photomultiplier, which are the signal.
/// </summary>
internal sealed class Needles
{
    /// <summary>A page is thick with needles where they are this share of its samples.</summary>
    private const double Thick = 0.005;

    /// <summary>Under this strength a needle is barely out of the grain.</summary>
    private const float Faint = 9;

    /// <summary>Photons come in every size down to the grain, so at least this share of them are faint.</summary>
    private const double LeastFaint = 0.1;

    /// <summary>No photon is stronger than this. Where many sites are warm, a few are.</summary>
    private const float StrongestPhoton = 150;

    /// <summary>The tallest tenth of photons are over this many times as high as the lowest. Stuck sites are all alike.</summary>
    private const float LeastVariety = 1.8f;

    private readonly Page _page;

    public Needles(Page page, SpotJudge judge)
    {
        _page = page;
        Count = judge.Count(Include);
        AreThick = !page.IsFinished && Count > Thick * page.Frame.SampleCount;
        MayBePhotons = AreThick && AreSizedLikePhotons(judge);
    }

    public int Count { get; }

    public bool AreThick { get; }

    public bool MayBePhotons { get; }

    public bool Include(Spot spot) => spot.Peak.IsPlain && Light.IsAlone(_page.Frame.Color[spot.Peak.Channel], spot.Peak);

    private bool AreSizedLikePhotons(SpotJudge judge)
    {
        Peak[] needles = [.. judge.Witnesses.Where(Include).Select(spot => spot.Peak)];
        float[] heights = [.. needles.Select(peak => peak.Height).OrderBy(height => height)];
        int faint = judge.Count(spot => spot.Peak is { Sign: > 0, Strength: < Faint } && Include(spot));
        return faint > LeastFaint * Count && needles.All(peak => peak.Strength <= StrongestPhoton)
            && heights[heights.Length * 9 / 10] > LeastVariety * heights[heights.Length / 10];
    }
}
