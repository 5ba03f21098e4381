using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>Outlines, without a network, the solid clumps that prediction leaves on a page of irregular noise.</summary>
internal static class Clumps
{
    /// <summary>The most pixels of a clump.</summary>
    private const int Largest = 100;

    /// <summary>A clump's pixels stand at least this share of its height from the ground.</summary>
    private const float Foot = 0.5f;

    /// <summary>On average they stand this share of it, which no point that a lens drew does.</summary>
    private const float Solid = 0.85f;

    /// <summary>A weaker peak could be texture.</summary>
    private const float LeastStrength = 4;

    /// <summary>Adds to the findings the clumps that their repair still has within a mask, and interpolates those.</summary>
    public static Findings AddLeftOver(Page repaired, Findings findings, Mask? where)
    {
        (Frame frame, Criteria criteria, Mask[] masks) = (repaired.Frame, repaired.Criteria, repaired.NewMasks());
        var blob = new Blob(frame.Width, frame.Height);
        foreach (Peak peak in repaired.Peaks.Where(peak => peak.Strength > LeastStrength && criteria.Allows(peak.Sign > 0)))
        {
            (Plane plane, Mask mask) = (frame.Color[peak.Channel], masks[peak.Channel]);
            bool Belongs(int x, int y) => peak.Rise(plane[x, y]) > Foot * peak.Height;
            if (!mask[peak.X, peak.Y] && where?[peak.X, peak.Y] != false
                && blob.Grow(peak.X, peak.Y, criteria.MaxSpeckSize ?? Largest, Belongs) is { } pixels
                && pixels.Average(pixel => peak.Rise(plane[pixel % frame.Width, pixel / frame.Width])) >= Solid * peak.Height)
            {
                Array.ForEach(pixels, pixel => mask.Flags[pixel] = Mask.Set);
            }
        }

        Frame filled = new BiharmonicRestorer().Restore(frame, new(masks), repaired.Work);
        return new([.. findings.Masks.Zip(masks, MaskLogic.Or)]) { Proposal = filled };
    }
}
