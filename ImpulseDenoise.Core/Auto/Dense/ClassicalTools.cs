using ImpulseDenoise.Auto.Dense.Finding;
using ImpulseDenoise.Auto.Dense.Judging;
using ImpulseDenoise.Auto.Filling;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Dense;

/// <summary>Fast: prediction and interpolation.</summary>
internal sealed class ClassicalTools : ITools
{
    public Findings FindOutliers(Page page, OutlierNoise noise) =>
        new OutlierFinder(page.Frame, page.Levels, noise, page.Criteria).Find(page.Work);

    /// <summary>Prediction takes the single samples, and outlines take the clumps that it leaves.</summary>
    public Findings FindIrregular(Page page, Diagnosis noise, Mask? where)
    {
        Findings points = FindOutliers(page, new(noise, FavoursEnds: false, IsShared: false));
        points = where is null ? points : points with { Masks = [.. points.Masks.Select(mask => MaskLogic.And(mask, where))] };
        return Clumps.AddLeftOver(page.With(Fill(page.Frame, points, page.Work)), points, where);
    }

    public Frame Fill(Frame frame, Findings findings, ParallelOptions work) => findings.Proposal is { } proposal
        ? Patch.Flagged(frame, proposal, findings.Masks)
        : new BiharmonicRestorer().Restore(frame, findings, work);

    public Frame Desmear(Frame frame, Findings findings, ParallelOptions work) =>
        RingingFilter.Apply(Fill(frame, findings, work), findings.Masks, work);
}
