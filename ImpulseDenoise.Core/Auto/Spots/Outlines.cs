using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using static System.FormattableString;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>Outlines hot pixels without a network, on a page that is known to have them.</summary>
internal static class Outlines
{
    /// <summary>In deviations of the grain. A finished picture's texture has longer tails than a sensor's noise.</summary>
    private const float InPicture = 8, InCounts = 5.5f, WhereJudged = 5;

    /// <summary>The most pixels of a sharp speck, of one in a sensor's own data, and of a demosaiced site.</summary>
    private const int LargestSharp = 9, LargestInCounts = 49, LargestSoft = 100;

    /// <summary>A lens draws no step this steep, and a glint has more of a skirt.</summary>
    private const float LeastSharpness = 0.65f, LeastFullness = 0.6f;

    /// <summary>A speck this full has no fringe.</summary>
    private const float Solid = 0.85f;

    /// <summary>Every speck that is sharper than a lens would draw it.</summary>
    public static Verdict.Found Sharp(Page page)
    {
        (Criteria criteria, bool isDeep) = (page.Criteria, page.Levels.IsDeep);
        Mask[] masks = page.NewMasks();
        var probe = new SpeckProbe(page.Frame);
        float leastFullness = isDeep || criteria.MaxSpeckSize is not null ? 0 : LeastFullness * criteria.Strictness;
        foreach (Peak peak in new PeakSearch(page, (isDeep ? InCounts : InPicture) * criteria.Strictness).Run())
        {
            if (probe.Outline(peak, criteria.MaxSpeckSize ?? (isDeep ? LargestInCounts : LargestSharp)) is { } speck
                && speck.Sharpness >= LeastSharpness * Math.Min(1, criteria.Strictness) && speck.Fullness >= leastFullness)
            {
                Array.ForEach(speck.Pixels, pixel => masks[peak.Channel].Flags[pixel] = Mask.Set);
            }
        }

        double density = page.ShareOf(masks);
        string reason = Invariant($"Sharp specks that stand far above the grain cover {100 * density:G3}% of the page.");
        return new(new(NoiseModel.HotPixels, density, reason), masks);
    }

    /// <summary>Adds to the findings the spots that their proposal still has within a mask, and interpolates those.</summary>
    public static Findings AddLeftOver(Page repaired, Findings findings, Mask? where)
    {
        var spots = new Findings(Within(repaired, where));
        Frame filled = new BiharmonicRestorer().Restore(repaired.Frame, spots, repaired.Work);
        return new([.. findings.Masks.Zip(spots.Masks, MaskLogic.Or)]) { Proposal = filled };
    }

    /// <summary>Every small spot where the judge saw hot pixels. A soft one goes with its fringe, in all channels.</summary>
    public static Mask[] Within(Page page, Mask? where)
    {
        Mask[] masks = page.NewMasks();
        var probe = new SpeckProbe(page.Frame);
        foreach (Peak peak in new PeakSearch(page, WhereJudged * page.Criteria.Strictness, where).Run())
        {
            Speck? speck = probe.Outline(peak, page.Criteria.MaxSpeckSize ?? LargestSoft);
            if (speck is { Sharpness: >= LeastSharpness, Fullness: >= Solid })
            {
                Array.ForEach(speck.Pixels, pixel => masks[peak.Channel].Flags[pixel] = Mask.Set);
                continue;
            }

            foreach (Mask mask in masks)
            {
                Array.ForEach(speck?.Pixels ?? [], pixel => FlagAround(mask, pixel % mask.Width, pixel / mask.Width, 1));
            }
        }

        return masks;
    }

    public static void FlagAround(Mask mask, int x, int y, int reach)
    {
        int left = Math.Max(0, x - reach), width = Math.Min(mask.Width, x + reach + 1) - left;
        for (int row = Math.Max(0, y - reach); row < Math.Min(mask.Height, y + reach + 1); row++)
        {
            mask.Row(row).Slice(left, width).Fill(Mask.Set);
        }
    }
}
