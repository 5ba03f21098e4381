using ImpulseDenoise.Auto.Survey;

namespace ImpulseDenoise.Auto.Check;

/// <summary>Tells by their shapes whether the peaks that a repair takes are the picture's own stars, particles or glints.</summary>
internal static class OwnPoints
{
    /// <summary>With fewer points than this, a share says nothing.</summary>
    private const int Fewest = 8;

    /// <summary>Of the peaks that a repair takes, this share may look like points of light by chance.</summary>
    private const double MostPoints = 0.2;

    /// <summary>Stars and particles are all bright or all dark. Noise that was blurred has this share of the other sort too.</summary>
    private const double OtherSide = 0.1;

    /// <summary>Light falls anywhere in a pixel, so half of its points lean this far from the usual. Bad sites all lean alike.</summary>
    private const float LeastVariety = 0.3f;

    /// <summary>A drawn star or dot has this share of its height in every channel.</summary>
    private const float Untinted = 0.9f;

    public static bool AreAmong(Peak[] taken, Page page)
    {
        Peak[] points = [.. taken.Where(peak => Light.IsPoint(page.Frame, peak))];
        int bright = points.Count(peak => peak.Sign > 0), oneSide = Math.Max(bright, points.Length - bright);
        return oneSide >= Math.Max(Fewest, MostPoints * taken.Length) && points.Length - oneSide < OtherSide * points.Length
            && !AreSites(points, page);
    }

    /// <summary>Developed sites have one shape, as drawn dots have, and also a tint.</summary>
    private static bool AreSites(Peak[] points, Page page) =>
        Variety(page, points) < LeastVariety && Selection.Median([.. points.Select(peak => Light.Whiteness(page.Frame, peak))]) < Untinted;

    private static float Variety(Page page, Peak[] points)
    {
        (float Across, float Down)[] leans = Array.ConvertAll(points, peak => Light.Lean(page.Frame.Color[peak.Channel], peak));
        float across = Selection.Median([.. leans.Select(lean => lean.Across)]);
        float down = Selection.Median([.. leans.Select(lean => lean.Down)]);
        return Selection.Median([.. leans.Select(lean => Math.Abs(lean.Across - across) + Math.Abs(lean.Down - down))]);
    }
}
