using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>What a specialist proposes: the noise that a page has if it has any, how likely that is, and where it lies.</summary>
internal record Verdict(Diagnosis Diagnosis)
{
    public const string NothingButDetail = "Nothing stands out but the picture's own detail.";

    /// <summary>That the noise is there.</summary>
    public double LogOdds { get; init; } = Odds.Certain;

    /// <summary>The log-odds that a repair takes.</summary>
    public double Needed { get; init; } = Odds.Sure;

    /// <summary>Whether the repair goes by the kind of noise, without weighing each mark or spot.</summary>
    public bool IsDense { get; init; }

    /// <summary>What the check has against the repair, as the end of a sentence.</summary>
    public string? Doubt { get; init; }

    /// <summary>Whether the check found that the repair would take something of the picture.</summary>
    public bool IsHarmful { get; init; }

    public static Verdict Clean(string reason, double logOdds = -Odds.Certain) =>
        new(new Diagnosis(NoiseModel.None, 0, reason)) { LogOdds = logOdds };

    /// <summary>Where on the page the noise lies.</summary>
    public Findings Find(Frame frame) => this switch
    {
        Found found => found.Findings,
        Pending pending => pending.Search(),
        _ => Findings.None(frame),
    };

    /// <summary>Judging the page took finding its noise.</summary>
    internal sealed record Found(Diagnosis Diagnosis, Findings Findings) : Verdict(Diagnosis)
    {
        public Found(Diagnosis diagnosis, IReadOnlyList<Mask> masks)
            : this(diagnosis, new Findings(masks))
        {
        }
    }

    /// <summary>The noise is sought only if the page is to be repaired. The findings may bring a more exact diagnosis.</summary>
    internal sealed record Pending(Diagnosis Diagnosis, Func<Findings> Search) : Verdict(Diagnosis);
}
