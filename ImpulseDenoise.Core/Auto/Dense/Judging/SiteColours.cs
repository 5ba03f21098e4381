using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>
/// Evidence that no single tile holds. A bad site of a colour sensor is red, green or blue, or lacks one of them, and bad sites differ.
/// Stars and glints run from orange through white to pale blue, so their green is always midway between their red and blue.
/// </summary>
internal static class SiteColours
{
    /// <summary>A spot has a colour from this many levels, and is no star's if its green is off the middle by this share.</summary>
    private const double Plain = 24, OffMiddle = 0.2;

    /// <summary>Nor has any star under this share of its light in a channel.</summary>
    private const double Pure = 0.15;

    /// <summary>A spot is alone if a ring round it varies by under this share of its height.</summary>
    private const double Calm = 0.33;

    /// <summary>With more of a tile far from its median than this, it holds detail and not one spot.</summary>
    private const double MostOutliers = 0.02;

    /// <summary>A coloured dot on a ground this light was plotted.</summary>
    private const int Paper = 224;

    private const int FewestSpots = 3;

    /// <summary>Where most specks that were judged are noise, so many are looked at, and the second number must be coloured.</summary>
    private const int Many = 100, FewestOfMany = 10;

    /// <summary>The log-odds that each such spot adds, and the most in all.</summary>
    private const double PerSpot = 0.8, Most = 4.5;

    private static readonly (int X, int Y)[] Ring = [(4, 0), (3, 3), (0, 4), (-3, 3), (-4, 0), (-3, -3), (0, -4), (3, -3)];

    public static double Evidence(Opinion opinion)
    {
        if (opinion.Page.Length == 1 || opinion.Kind is not (NoiseKind.Hot or NoiseKind.Mixed) || opinion.IsWidespread)
        {
            return 0;
        }

        IEnumerable<(int X, int Y)> spots =
            opinion.Specks.Where((_, i) => opinion.Specky[i] is { MayBeNoisy: true, Outliers: <= (float)MostOutliers });
        double ofJudged = Weigh(opinion.Page, spots, FewestSpots);
        bool areMany = ofJudged < Most && 2 * opinion.Specky.Count(tile => tile.LogOdds > 0) > opinion.Specky.Length;
        return areMany ? Math.Max(ofJudged, Weigh(opinion.Page, opinion.Scan.Specks().Take(Many), FewestOfMany)) : ofJudged;
    }

    /// <summary>The specks in such colours, for as long as they keep coming, that a version of the page still has.</summary>
    public static IEnumerable<(int X, int Y)> Spots(Opinion opinion, Plane<byte>[] version)
    {
        int misses = 0;
        foreach ((int X, int Y) speck in opinion.Scan.Specks().TakeWhile(_ => misses < Many && opinion.ColourEvidence > 0))
        {
            misses = Hue(opinion.Page, speck) is null ? misses + 1 : 0;
            if (misses == 0 && Hue(version, speck) is not null)
            {
                yield return speck;
            }
        }
    }

    private static double Weigh(Plane<byte>[] page, IEnumerable<(int X, int Y)> spots, int fewest)
    {
        int[] hues = [.. spots.Select(spot => Hue(page, spot)).OfType<int>()];
        return hues.Length >= fewest && hues.Distinct().Count() > 1 ? Math.Min(Most, PerSpot * hues.Length) : 0;
    }

    /// <summary>The channel that stands apart, complemented if lacking; null for what could be a star, a glint or a plotted dot.</summary>
    private static int? Hue(Plane<byte>[] page, (int X, int Y) speck)
    {
        float[] RingOf(Plane plane) =>
            [.. Ring.Select(step => plane[Border.Mirror(speck.X + step.X, plane.Width), Border.Mirror(speck.Y + step.Y, plane.Height)])];
        float[][] rings = [.. page.Select(RingOf)];
        double[] own = [.. page.Select(plane => (double)plane[speck.X, speck.Y])];
        double[] ground = [.. rings.Select(ring => (double)ring.Average())], excess = [.. own.Zip(ground, (spot, under) => spot - under)];
        double strength = excess.Max(Math.Abs), mean = excess.Average();
        bool isAlone = strength >= Plain && rings.All(ring => ring.Max() - ring.Min() < Calm * strength);
        bool isOnDrawing = ground.Min() > Paper || (ground.Max() > Plain && rings.All(ring => ring.Max() == ring.Min()));
        bool isOffMiddle = Math.Abs(excess[1] - ((excess[0] + excess[2]) / 2)) >= OffMiddle * strength;
        bool isPure = excess.Min(Math.Abs) < Pure * strength;

        // A white glint on a coloured thing adds the opposite colour, but leaves it paler.
        if (!isAlone || isOnDrawing || !(isOffMiddle || isPure) || own.Max() - own.Min() <= ground.Max() - ground.Min())
        {
            return null;
        }

        int apart = Enumerable.Range(0, page.Length).OrderBy(channel => Math.Abs(excess[channel] - mean)).Last();
        return excess[apart] > mean ? apart : ~apart;
    }
}
