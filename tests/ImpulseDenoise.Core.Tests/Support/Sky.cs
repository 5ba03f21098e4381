namespace ImpulseDenoise.Tests.Support;

/// <summary>The counts of generated sensor frames.</summary>
internal static class Sky
{
    public const int Level = 1000, Spacing = 20;

    public static double Grain(int x, int y, int seed = 0) => Level + (15 * Scenes.Normal(x, y, seed));

    /// <summary>One star in each square, of any brightness, and centred anywhere in its middle pixel.</summary>
    public static double Stars(int x, int y, double width)
    {
        const double WidthsInDeviation = 2.355, Peak = 30000;
        (int column, int row, double deviation) = (x / Spacing, y / Spacing, width / WidthsInDeviation);
        double across = (x % Spacing) - (Spacing / 2) + Scenes.Uniform(column, row, 1) - 0.5;
        double down = (y % Spacing) - (Spacing / 2) + Scenes.Uniform(column, row, 2) - 0.5;
        double brightness = Peak * Math.Pow(0.02, Scenes.Uniform(column, row, 3));
        return brightness * Math.Exp(-((across * across) + (down * down)) / (2 * deviation * deviation));
    }

    /// <summary>Thin rings round the corner, whose brightness changes from pixel to pixel, as a coarse powder's does.</summary>
    public static double Rings(int x, int y)
    {
        double offset = (Math.Sqrt((x * x) + (y * y)) % 60) - 50;
        return 1500 * Math.Exp(Scenes.Normal(x, y, 7)) * Math.Exp(-offset * offset / 0.7);
    }
}
