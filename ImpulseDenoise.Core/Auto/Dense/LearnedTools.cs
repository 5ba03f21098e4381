using ImpulseDenoise.Auto.Dense.Finding;
using ImpulseDenoise.Auto.Dense.Judging;
using ImpulseDenoise.Auto.Filling;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Dense;

/// <summary>Auto: a network wherever one does better than the <see cref="ClassicalTools"/>.</summary>
internal sealed class LearnedTools : ITools
{
    /// <summary>Above this density of random values, too many go unflagged for filling to work.</summary>
    private const double Heavy = 0.45;

    /// <summary>Below this share of flagged samples nearly every pixel has kept a channel, and a network adds under a decibel.</summary>
    private const double FewInColour = 0.15;

    /// <summary>From this density on, irregular noise is thicker than the network has learnt, and takes it two passes.</summary>
    private const double Buried = 0.5;

    /// <summary>A page this small is all border to a network.</summary>
    private const int SmallestSide = 16;

    private readonly ClassicalTools _classical = new();

    public Findings FindOutliers(Page page, OutlierNoise noise)
    {
        // The network sees one channel at a time, and comparing channels that were hit independently is worth more.
        bool hasWitnesses = page.Frame.Model is ColorModel.Rgb or ColorModel.Cmyk && !noise.IsShared;
        return noise.Diagnosis.Model != NoiseModel.RandomValued || hasWitnesses
            ? _classical.FindOutliers(page, noise)
            : RandomValues.Find(page);
    }

    public Findings FindIrregular(Page page, Diagnosis noise, Mask? where)
    {
        Findings found = GeneralModel.Find(page, where);
        SecondOpinion.Blend(page.Frame, found, page.Shown, (frame, wiped) => Fill(frame, wiped, page.Work));
        if (noise.Density < Buried)
        {
            return found;
        }

        Frame once = Patch.Flagged(page.Frame, found.Proposal!, found.Masks);
        Findings rest = GeneralModel.Find(page.With(once), where);
        return new([.. found.Masks.Zip(rest.Masks, MaskLogic.Or)]) { Proposal = Patch.Flagged(once, rest.Proposal!, rest.Masks) };
    }

    public Frame Fill(Frame frame, Findings findings, ParallelOptions work)
    {
        if (!GainsFromNetwork(frame, findings))
        {
            return _classical.Fill(frame, findings, work);
        }

        return findings.Masks.Distinct().All(SparseRestorer.Suits)
            ? new SparseRestorer().Restore(frame, findings, work)
            : new LearnedRestorer().Restore(frame, findings, work);
    }

    public Frame Desmear(Frame frame, Findings findings, ParallelOptions work)
    {
        Mask[] near = [.. Enumerable.Repeat(JpegBlocks.Near(findings.Masks), frame.Color.Count)];
        return Patch.Flagged(frame, new LearnedSmearRestorer().Restore(frame, findings, work), near);
    }

    private static bool GainsFromNetwork(Frame frame, Findings findings)
    {
        if (findings.Diagnosis?.Model is NoiseModel.HotPixels or NoiseModel.Speckle or NoiseModel.Mixed)
        {
            return false;
        }

        if (Math.Min(frame.Width, frame.Height) < SmallestSide)
        {
            return false;
        }

        if (frame.Model is not (ColorModel.Rgb or ColorModel.Cmyk) || !LearnedRestorer.AreIndependent(findings.Masks))
        {
            return findings is not { Proposal: not null, Diagnosis.Density: > Heavy };
        }

        return findings.Proposal is not null
            || (frame.Model != ColorModel.Cmyk && findings.Masks.Sum(mask => (long)mask.Count()) >= FewInColour * frame.SampleCount);
    }
}
