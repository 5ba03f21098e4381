using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Filling;

/// <summary>
/// The general model must find and fill at once. Where impulses wiped samples out, a restorer that is told the mask does better,
/// and a blend of the two better still. The constants were set on the Kodak suite.
/// </summary>
internal static class SecondOpinion
{
    /// <summary>A sample that the general model moved by this many 8-bit levels held nothing of the picture.</summary>
    private const int WipedLevels = 24;

    /// <summary>If under this share of the flagged samples were wiped out, the noise is soft, and there is little to gain.</summary>
    private const double LeastWiped = 0.5;

    private const float Weight = 0.65f;

    /// <param name="frame">The noisy page.</param>
    /// <param name="found">The general model's findings. Their proposal is overwritten.</param>
    /// <param name="scale">What the model took for black and white.</param>
    /// <param name="refill">Restores a page whose mask is known.</param>
    public static void Blend(Frame frame, Findings found, SampleRange scale, Func<Frame, Findings, Frame> refill)
    {
        Frame proposal = found.Proposal!;
        float far = scale.FromLevels(WipedLevels);
        Mask[] wiped = [.. found.Masks.Select((mask, channel) => Wiped(mask, frame.Color[channel], proposal.Color[channel], far))];
        if (wiped.Sum(mask => (long)mask.Count()) <= LeastWiped * found.Masks.Sum(mask => (long)mask.Count()))
        {
            return;
        }

        Frame second = refill(proposal, new(wiped));
        foreach (Plane plane in proposal.Color.Distinct())
        {
            int channel = proposal.Color.ToList().IndexOf(plane);
            foreach ((int x, int y) in wiped[channel].Flagged())
            {
                plane[x, y] += Weight * (second.Color[channel][x, y] - plane[x, y]);
            }
        }
    }

    private static Mask Wiped(Mask flags, Plane before, Plane after, float far)
    {
        var wiped = new Mask(flags.Width, flags.Height);
        foreach ((int x, int y) in flags.Flagged())
        {
            wiped[x, y] = Math.Abs(before[x, y] - after[x, y]) > far;
        }

        return wiped;
    }
}
