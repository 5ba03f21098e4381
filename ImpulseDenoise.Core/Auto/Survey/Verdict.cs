using ImpulseDenoise.Auto.Dense.Judging;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>The noise that a page has if it has any, how likely that is, and what was learnt on the way that helps to find it.</summary>
internal record Verdict(Diagnosis Diagnosis)
{
    /// <summary>That the noise is there.</summary>
    public double LogOdds { get; init; } = Odds.Certain;

    /// <summary>Whether a wrong repair would cost more than on a photograph.</summary>
    public bool IsCostly { get; init; }

    /// <summary>Whether it accounts for all the noise, so that a repair leaves none to look for.</summary>
    public bool IsWhole { get; init; }

    public static Verdict Clean(string reason, double logOdds = -Odds.Certain) =>
        new(new Diagnosis(NoiseModel.None, 0, reason)) { LogOdds = logOdds };

    /// <summary>The noise lies within <paramref name="Band"/> of the extremes, at these rates for each channel.</summary>
    internal sealed record Extremes(Diagnosis Diagnosis, float Band, IReadOnlyList<(double Low, double High)> Rates, bool IsShared)
        : Verdict(Diagnosis);

    /// <summary>The noise can be told only by how badly it fits. It takes any value, or crowds towards the ends.</summary>
    internal sealed record Outliers(Diagnosis Diagnosis, bool FavoursEnds, bool IsShared) : Verdict(Diagnosis);

    /// <summary>Judging the page took finding its noise.</summary>
    internal sealed record Found(Diagnosis Diagnosis, Findings Findings) : Verdict(Diagnosis)
    {
        public Found(Diagnosis diagnosis, IReadOnlyList<Mask> masks)
            : this(diagnosis, new Findings(masks))
        {
        }
    }

    /// <summary>No specialist fits the noise. The areas are worked out only if the page is repaired.</summary>
    internal sealed record Irregular(Diagnosis Diagnosis, Func<NoisyAreas> Areas) : Verdict(Diagnosis);
}
