using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Finding;
using ImpulseDenoise.Auto.Judging;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto;

/// <summary>The detector of the default method: the diagnosis of <see cref="FastDetector"/>, and a network where that finds more.</summary>
internal sealed class AutoDetector : FastDetector
{
    /// <summary>Above this density of random values, too many go unflagged for filling to work, and two proposals beat either.</summary>
    public const double Heavy = 0.45;

    protected override Findings FindOutliers(Frame frame, UsedLevels levels, Verdict.Outliers verdict, Criteria criteria, ParallelOptions work)
    {
        // The network sees one channel at a time, and comparing channels that were hit independently is worth more.
        if (verdict.Diagnosis.Model != NoiseModel.RandomValued || (frame.Model is ColorModel.Rgb or ColorModel.Cmyk && !verdict.IsShared))
        {
            return base.FindOutliers(frame, levels, verdict, criteria, work);
        }

        var network = new LearnedDetector();
        double odds = network.Probability / (1 - network.Probability) * criteria.Odds;
        network.Probability = odds / (1 + odds);

        // It learnt impulses that span the whole scale, which for deep data is the one in use.
        SampleRange scale = levels.IsDeep ? new(levels.Low, levels.High) : frame.Range;
        Findings found = network.Detect(frame with { Color = [.. frame.Color.Select(plane => plane.WithRange(scale))] }, work);
        for (int channel = 0; channel < frame.Color.Count && !(criteria.Low && criteria.High); channel++)
        {
            KeepOneSide(found.Masks[channel], frame.Color[channel], found.Proposal!.Color[channel], criteria);
        }

        return verdict.Diagnosis.Density > Heavy ? Blend(frame, found, base.FindOutliers(frame, levels, verdict, criteria, work), work) : found;
    }

    /// <summary>Flags what either finding flags, and proposes the mean of the two repairs.</summary>
    private static Findings Blend(Frame frame, Findings first, Findings second, ParallelOptions work)
    {
        // The second is this detector's own, so it can be overwritten.
        for (int channel = 0; channel < frame.Color.Count; channel++)
        {
            (Plane observed, Plane proposed, Mask flags) = (frame.Color[channel], first.Proposal!.Color[channel], first.Masks[channel]);
            (Plane mean, Mask either) = (second.Proposal!.Color[channel], second.Masks[channel]);
            Bands.Run(frame.Height, work, (top, bottom) =>
            {
                for (int y = top; y < bottom; y++)
                {
                    for (int x = 0; x < frame.Width; x++)
                    {
                        mean[x, y] = (mean[x, y] + (flags[x, y] ? proposed : observed)[x, y]) / 2;
                        either[x, y] |= flags[x, y];
                    }
                }
            });
        }

        return second;
    }

    [MethodImpl(Jit.Hot)]
    private static void KeepOneSide(Mask mask, Plane observed, Plane proposed, Criteria criteria)
    {
        for (int y = 0; y < mask.Height; y++)
        {
            for (int x = 0; x < mask.Width; x++)
            {
                mask[x, y] = mask[x, y] && criteria.Allows(observed[x, y] > proposed[x, y]);
            }
        }
    }
}
