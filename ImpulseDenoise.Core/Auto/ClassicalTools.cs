using ImpulseDenoise.Auto.Dense.Finding;
using ImpulseDenoise.Auto.Dense.Judging;
using ImpulseDenoise.Auto.Filling;
using ImpulseDenoise.Auto.Spots;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto;

/// <summary>Fast: prediction and interpolation.</summary>
internal sealed class ClassicalTools : ITools
{
    /// <summary>A repair helps if it leaves at most this share of the samples that lay far from their medians in the noisy tiles.</summary>
    private const double MostLeft = 0.5;

    /// <summary>Irregular noise is repaired on trial, and the judge looks at the result.</summary>
    public Case Accept(Case judged, Overrides overrides)
    {
        if (judged is not { Verdict: Verdict.Irregular verdict, Outcome.Model: not NoiseModel.None } || overrides.Model is not null)
        {
            return judged;
        }

        Page page = judged.Page;
        Findings findings = FindIrregular(page, verdict);
        Opinion after = page.With(Fill(page.Frame, findings, page.Work)).Opinion;
        if (overrides.IncludeSuspected || after.LogOdds <= 0 || after.Density <= MostLeft * page.Opinion.Density)
        {
            return judged with { Verdict = new Verdict.Found(verdict.Diagnosis, findings) };
        }

        string reason = $"{judged.Outcome.Reason.TrimEnd('.')}; Fast cannot repair them, so use Auto.";
        return judged with { Outcome = Outcome.Suspect(judged.Outcome) with { Reason = reason } };
    }

    public Findings FindOutliers(Page page, Verdict.Outliers verdict) =>
        new OutlierFinder(page.Frame, page.Levels, verdict, page.Criteria).Find(page.Work);

    /// <summary>Prediction takes the single samples, and outlines take what it leaves. Demosaiced sites are all outline.</summary>
    public Findings FindIrregular(Page page, Verdict.Irregular verdict)
    {
        NoisyAreas areas = verdict.Areas();
        Mask? where = areas.ToMask(page.Frame);
        if (areas.AreSpots || (verdict.Diagnosis.Model == NoiseModel.HotPixels && page.Frame.Model == ColorModel.Rgb))
        {
            return new(Outlines.Within(page, where));
        }

        Findings points = FindOutliers(page, new(verdict.Diagnosis, FavoursEnds: false, IsShared: false));
        points = where is null ? points : points with { Masks = [.. points.Masks.Select(mask => MaskLogic.And(mask, where))] };
        Page rest = page.With(Fill(page.Frame, points, page.Work));
        return rest.Opinion.LogOdds <= 0 ? points : Outlines.AddLeftOver(rest, points, where);
    }

    public Frame Fill(Frame frame, Findings findings, ParallelOptions work) => findings.Proposal is { } proposal
        ? Patch.Flagged(frame, proposal, findings.Masks)
        : new BiharmonicRestorer().Restore(frame, findings, work);

    public Frame Desmear(Frame frame, Findings findings, ParallelOptions work) =>
        RingingFilter.Apply(Fill(frame, findings, work), findings.Masks, work);
}
