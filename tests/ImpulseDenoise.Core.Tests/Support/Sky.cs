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

    /// <summary>A crowded field, row after row, in which a star peaks at 1 to 100. It can be shifted, as by a camera that turns.</summary>
    public static double[] Field(int side, double width, double share, int seed = 0, double shift = 0)
    {
        const int Reach = 5;
        double[] light = new double[side * side];
        double[] Profile(double centre) => [.. Enumerable.Range((int)centre - Reach, (2 * Reach) + 1).Select(pixel =>
            Enumerable.Range(0, 4).Average(part => Math.Pow(0.5, Math.Pow(2 * (pixel + ((part + 0.5) / 4) - centre) / width, 2))))];
        for (int star = 0; star < share * light.Length; star++)
        {
            double x = (side * Scenes.Uniform(star, 1, seed)) + shift, y = (side * Scenes.Uniform(star, 2, seed)) + (shift / 2);
            (double[] across, double[] down) = (Profile(x), Profile(y));
            double peak = Math.Min(100, 1 / Scenes.Uniform(star, 3, seed));
            for (int i = 0; i < across.Length * down.Length; i++)
            {
                (int column, int row) = (i % across.Length, i / across.Length);
                light[(((int)y + row - Reach + side) % side * side) + (((int)x + column - Reach + side) % side)] +=
                    peak * across[column] * down[row];
            }
        }

        return light;
    }

    /// <summary>Thin rings round the corner, whose brightness changes from pixel to pixel, as a coarse powder's does.</summary>
    public static double Rings(int x, int y)
    {
        double offset = (Math.Sqrt((x * x) + (y * y)) % 60) - 50;
        return 1500 * Math.Exp(Scenes.Normal(x, y, 7)) * Math.Exp(-offset * offset / 0.7);
    }
}
