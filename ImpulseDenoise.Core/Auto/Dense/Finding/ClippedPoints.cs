using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>The clipped core of a star or a particle is as white as salt, but has a skirt.</summary>
internal static class ClippedPoints
{
    /// <summary>With fewer points than this, a share says nothing.</summary>
    private const int Fewest = 8;

    /// <summary>This share of the salt may fall on something faint, and so seem to have a skirt.</summary>
    private const double ByChance = 0.05;

    /// <summary>Takes the flags off such cores, if there are more of them than chance explains.</summary>
    public static void Spare(Page page, IReadOnlyList<Mask> masks)
    {
        Peak[] flagged = [.. page.Peaks.Where(peak => peak is { Sign: > 0, IsPlain: true } && masks[peak.Channel][peak.X, peak.Y])];
        Peak[] points = [.. flagged.Where(peak => Light.IsPoint(page.Frame, peak))];
        if (points.Length >= Math.Max(Fewest, ByChance * flagged.Length))
        {
            Array.ForEach(points, peak => masks[peak.Channel][peak.X, peak.Y] = false);
        }
    }
}
