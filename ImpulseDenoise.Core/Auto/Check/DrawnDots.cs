using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Auto.Check;

/// <summary>Tells by their order whether a program placed the peaks that a repair takes. Noise has no order.</summary>
internal static class DrawnDots
{
    /// <summary>With fewer dots than this, a share says nothing.</summary>
    private const int Fewest = 8;

    /// <summary>Peaks within a square of this side are one spot.</summary>
    private const int Touching = 4;

    /// <summary>Spots are counted in squares of this side.</summary>
    private const int Square = 64;

    /// <summary>A square is crowded if it has this many times its share of them.</summary>
    private const double MostCrowding = 4;

    /// <summary>This share of them may lie in crowded squares.</summary>
    private const double MostCrowded = 0.3;

    /// <summary>In a mask, this share of the page is bare ground, and this share of the marks have one colour.</summary>
    private const double NearlyAll = 0.9;

    /// <summary>Two colours are one within this share of the page's span.</summary>
    private const float SameColour = 0.1f;

    /// <summary>It takes this many dots to show a grid.</summary>
    private const int FewestOnGrid = 200;

    /// <summary>By chance a quarter of the dots lie in one corner of the 2x2 squares. A dither puts over this share there.</summary>
    private const double OnGrid = 0.42;

    /// <summary>What shows that they were drawn, as the end of a sentence, or null if nothing does.</summary>
    public static string? Sign(Peak[] taken, Page page, NoiseModel model)
    {
        if (taken.Length < Fewest || !page.IsFinished)
        {
            return null;
        }

        if (AreMask(taken, page, model))
        {
            return "they are all alike and all that the picture holds, as the marks of a mask are";
        }

        // Developing and resizing give the other kinds of noise a grid of their own.
        if (model is NoiseModel.RandomValued or NoiseModel.SaltAndPepper && LieOnGrid(taken))
        {
            return "they lie on a grid, as the dots of a dither do";
        }

        bool mayBePlot = model == NoiseModel.HotPixels && page.Frame.Model == ColorModel.Rgb;
        return mayBePlot && Gather(taken, page.Frame) ? "they gather in places, as the markers of a plot do" : null;
    }

    /// <summary>On white they may also be the dirt of a blank page, unless they were taken for a sensor's.</summary>
    private static bool AreMask(Peak[] taken, Page page, NoiseModel model)
    {
        Peak one = taken[taken.Length / 2];
        bool IsAlike(Peak peak) =>
            page.Frame.Color.All(plane => Math.Abs(plane[peak.X, peak.Y] - plane[one.X, one.Y]) <= SameColour * page.Levels.Span);
        bool isBare = page.ShareAt(page.Frame.Range.Min) > NearlyAll
            || (model == NoiseModel.HotPixels && page.ShareAt(page.Frame.Range.Max) > NearlyAll);
        return isBare && taken.Count(IsAlike) > NearlyAll * taken.Length;
    }

    private static bool LieOnGrid(Peak[] taken) => taken.GroupBy(peak => peak.Sign).Any(side => side.Count() >= FewestOnGrid
        && side.GroupBy(peak => (peak.X % 2, peak.Y % 2)).Max(corner => corner.Count()) > OnGrid * side.Count());

    /// <summary>Bad sites are spread evenly over a sensor. Peaks that touch count as one.</summary>
    private static bool Gather(Peak[] taken, Frame frame)
    {
        (int X, int Y)[] places = [.. taken.Select(peak => (peak.X / Touching, peak.Y / Touching)).Distinct()];
        double expected = 1 + ((double)places.Length * Square * Square / frame.PixelCount);
        int crowded = places.GroupBy(place => (place.X * Touching / Square, place.Y * Touching / Square))
            .Select(square => square.Count()).Where(count => count > MostCrowding * expected).Sum();
        return crowded >= Math.Max(Fewest, MostCrowded * places.Length);
    }
}
