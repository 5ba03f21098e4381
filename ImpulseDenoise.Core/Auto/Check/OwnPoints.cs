using ImpulseDenoise.Auto.Survey;

namespace ImpulseDenoise.Auto.Check;

/// <summary>Tells by their shapes whether the peaks that a repair takes are the picture's own stars, particles or glints.</summary>
internal static class OwnPoints
{
    /// <summary>With fewer points than this, a share says nothing.</summary>
    private const int Fewest = 8;

    /// <summary>Of the peaks that a repair takes, this share may look like points of light by chance.</summary>
    private const double MostPoints = 0.2;

    /// <summary>Only this share may, if a repair that did not weigh them one by one took nothing but bright peaks.</summary>
    private const double MostPointsUnweighed = 0.08;

    /// <summary>Stars and particles are all bright or all dark. Noise that was blurred has this share of the other sort too.</summary>
    private const double OtherSide = 0.1;

    /// <summary>Light falls anywhere in a pixel, so half of its points lean this far from the usual. Bad sites all lean alike.</summary>
    private const float LeastVariety = 0.3f;

    public static bool AreAmong(Peak[] taken, Page page, bool wereWeighed)
    {
        Peak[] points = [.. taken.Where(peak => Light.IsPoint(page.Frame, peak))];
        int bright = points.Count(peak => peak.Sign > 0), oneSide = Math.Max(bright, points.Length - bright);
        bool areAllBright = taken.Count(peak => peak.Sign < 0) < OtherSide * taken.Length;
        double most = areAllBright && !wereWeighed ? MostPointsUnweighed : MostPoints;
        return oneSide >= Math.Max(Fewest, most * taken.Length) && points.Length - oneSide < OtherSide * points.Length
            && Variety(page, points) > LeastVariety;
    }

    private static float Variety(Page page, Peak[] points)
    {
        (float Across, float Down)[] leans = Array.ConvertAll(points, peak => Light.Lean(page.Frame.Color[peak.Channel], peak));
        float across = Selection.Median([.. leans.Select(lean => lean.Across)]);
        float down = Selection.Median([.. leans.Select(lean => lean.Down)]);
        return Selection.Median([.. leans.Select(lean => Math.Abs(lean.Across - across) + Math.Abs(lean.Down - down))]);
    }
}
