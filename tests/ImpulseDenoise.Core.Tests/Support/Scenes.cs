using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Tests.Support;

/// <summary>Generated pictures and the few measures that the adaptive tests share.</summary>
internal static class Scenes
{
    /// <summary>A repeatable draw from 0 to 1 for a position.</summary>
    public static double Uniform(int x, int y, int seed = 0)
    {
        ulong state = ((ulong)(uint)x << 40) ^ ((ulong)(uint)y << 20) ^ (uint)seed;
        for (int round = 0; round < 3; round++)
        {
            state = (state + 0x9E3779B97F4A7C15) * 0xD1342543DE82EF95;
            state ^= state >> 29;
        }

        return (state >> 11) / (double)(1UL << 53);
    }

    public static double Normal(int x, int y, int seed = 0) =>
        Math.Sqrt(-2 * Math.Log(1 - Uniform(x, y, (2 * seed) + 1000))) * Math.Cos(2 * Math.PI * Uniform(x, y, (2 * seed) + 1001));

    /// <summary>A 16-bit frame from a function that gives counts.</summary>
    public static Frame Sensor(int side, Func<int, int, double> counts) =>
        Pictures.Draw(side, side, (x, y, _) => counts(x, y) / 257, depth: 16).Frames[0];

    /// <summary>Something like a photograph: shaded patches with sharp edges, and a little grain.</summary>
    public static double Photo(int x, int y, int seed = 0) =>
        50 + (120 * Uniform((x + (y / 3)) / 23, (y + (int)(6 * Math.Sin(x / 11.0)) + 6) / 19, seed))
        + (25 * Math.Sin((x + seed) / 5.0) * Math.Cos(y / 7.0)) + (1.5 * Normal(x, y, seed));

    /// <summary>Lines of block letters with one-pixel strokes and full stops, leaders, and rules.</summary>
    public static bool IsInk(int x, int y)
    {
        int line = y / 16, row = y % 16, cell = x / 8, column = x % 8;
        bool isLetter = line % 3 != 2 ? cell % 7 != 6 : cell is < 5 or 28;
        bool Has(int stroke) => Uniform(cell, line, stroke) < 0.6;
        return (row == 14 && line % 4 == 0) || (isLetter
            ? row is >= 2 and <= 10 && column <= 5
            && (column == 0 || (column == 5 && Has(1)) || (row == 2 && Has(2)) || (row == 6 && Has(3)) || (row == 10 && Has(4)))
            : cell < 28 && row is 9 or 10 && column is 2 or 3);
    }

    public static RasterImage ThroughJpeg(RasterImage image)
    {
        using var stream = new MemoryStream();
        ImageCodec.Encode(image, stream, ImageFormat.Jpeg, 75, default);
        stream.Position = 0;
        return ImageCodec.Decode(stream, new ImageLimits(), null, default);
    }

    public static int Changed(Frame before, Frame after) => Differences(before, after).Count(difference => difference != 0);

    public static Mask MaskOf(int width, int height, Func<int, int, bool> flagged) =>
        new(width, height, [.. Enumerable.Range(0, width * height).Select(i => flagged(i % width, i / width) ? Mask.Set : (byte)0)]);

    /// <summary>A copy with the flagged pixels set to one value in every channel.</summary>
    public static Frame Paint(Frame frame, Mask where, float value)
    {
        Plane[] planes = [.. frame.Color.Select(plane => plane.Clone())];
        foreach (int i in Enumerable.Range(0, where.Flags.Length).Where(i => where.Flags[i] != 0))
        {
            Array.ForEach(planes, plane => plane[i % where.Width, i / where.Width] = value);
        }

        return frame with { Color = planes };
    }

    /// <summary>The root mean square difference on the 8-bit scale.</summary>
    public static double RmsLevels(Frame expected, Frame actual) =>
        Math.Sqrt(Differences(expected, actual).Average(difference => difference * difference)) * 255 / expected.Range.Span;

    private static IEnumerable<double> Differences(Frame expected, Frame actual) =>
        expected.Color.SelectMany(Pictures.Values).Zip(actual.Color.SelectMany(Pictures.Values), (a, b) => (double)a - b);
}
