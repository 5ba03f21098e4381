using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>What the shape of a peak says, without any model. A lens gives a point of light a skirt; a bad site has none.</summary>
internal static class Light
{
    /// <summary>Samples with this share of a peak's height are its top, which is flat where it was clipped.</summary>
    private const float Top = 0.9f;

    /// <summary>The next sample is a skirt if it has this share.</summary>
    private const float Skirt = 0.15f;

    /// <summary>A block of bad sites has under this share on its outer sides, where even a star between four pixels has more.</summary>
    private const float Bare = 0.02f;

    /// <summary>Light has this share of its height in every channel. A developed site has a colour of its own.</summary>
    private const float White = 0.55f;

    /// <summary>
    /// The share of a peak's height that its neighbours hold, across or down, whichever is less. A lens spreads light both ways,
    /// wherever in a pixel it falls; a bad site spreads it neither way, and a track only one.
    /// </summary>
    public static float Softness(Plane plane, in Peak peak) => Math.Min(
        Share(plane, peak, -1, 0) + Share(plane, peak, 1, 0), Share(plane, peak, 0, -1) + Share(plane, peak, 0, 1));

    /// <summary>How much more of a peak's height lies to its right than to its left, and below than above.</summary>
    public static (float Across, float Down) Lean(Plane plane, in Peak peak) =>
        (Share(plane, peak, 1, 0) - Share(plane, peak, -1, 0), Share(plane, peak, 0, 1) - Share(plane, peak, 0, -1));

    /// <summary>Whether it is small, shows in every channel, and has a skirt both across and down.</summary>
    public static bool IsPoint(Frame frame, Peak peak)
    {
        Plane plane = frame.Color[peak.Channel];
        float BelowTop(int across, int down)
        {
            int step = 1;
            while (step < Vicinity.RingReach && Share(plane, peak, step * across, step * down) > Top)
            {
                step++;
            }

            return Share(plane, peak, step * across, step * down);
        }

        bool RunsOn(int across, int down) => Share(plane, peak, across, down) > 0.5 && Share(plane, peak, -across, -down) > 0.3;
        (float left, float right, float above, float below) = (BelowTop(-1, 0), BelowTop(1, 0), BelowTop(0, -1), BelowTop(0, 1));
        bool isBlock = Math.Max(Math.Abs(Math.Min(left, right)), Math.Abs(Math.Min(above, below))) < Bare;
        return left + right > 2 * Skirt && above + below > 2 * Skirt && !isBlock && IsWhite(frame, peak)
            && !Enumerable.Range(-3, 7).Any(step => RunsOn(3, step) || RunsOn(step, 3));
    }

    /// <summary>Whether none of the four samples beside it comes near it.</summary>
    public static bool IsAlone(Plane plane, in Peak peak) => Math.Max(
        Math.Max(Share(plane, peak, -1, 0), Share(plane, peak, 1, 0)),
        Math.Max(Share(plane, peak, 0, -1), Share(plane, peak, 0, 1))) < Skirt;

    public static bool IsWhite(Frame frame, Peak peak) => Whiteness(frame, peak) > White;

    /// <summary>The share of a peak's height that its weakest channel has.</summary>
    public static float Whiteness(Frame frame, Peak peak) => frame.Model != ColorModel.Rgb
        ? 1
        : frame.Color.Min(plane => peak.Sign * (plane[peak.X, peak.Y] - Vicinity.Ring(plane, peak.X, peak.Y).Ground)) / peak.Height;

    private static float Share(Plane plane, in Peak peak, int across, int down) =>
        peak.Rise(Vicinity.At(plane, peak.X + across, peak.Y + down)) / peak.Height;
}
