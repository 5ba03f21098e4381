using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Tests.Support;

/// <summary>Windows for definitions that are written with no thought for speed. They share no code with the engine.</summary>
internal static class Plain
{
    public static IEnumerable<(int X, int Y)> Points(Plane plane) =>
        Enumerable.Range(0, plane.Length).Select(i => (i % plane.Width, i / plane.Width));

    /// <summary>The steps to each sample of a square window, row by row.</summary>
    public static IEnumerable<(int X, int Y)> Offsets(int radius) =>
        from y in Enumerable.Range(-radius, (2 * radius) + 1)
        from x in Enumerable.Range(-radius, (2 * radius) + 1)
        select (x, y);

    /// <summary>Mirrors an index that lies outside.</summary>
    public static int Fold(int index, int length)
    {
        while (index < 0 || index >= length)
        {
            index = index < 0 ? -1 - index : (2 * length) - 1 - index;
        }

        return index;
    }

    public static float At(Plane plane, int x, int y) => plane[Fold(x, plane.Width), Fold(y, plane.Height)];

    public static float[] Square(Plane plane, int x, int y, int radius) => [.. Offsets(radius).Select(d => At(plane, x + d.X, y + d.Y))];

    public static float[] Neighbours(Plane plane, int x, int y, int radius) =>
        [.. Offsets(radius).Where(d => d != (0, 0)).Select(d => At(plane, x + d.X, y + d.Y))];

    public static float Median(IEnumerable<float> values)
    {
        float[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
