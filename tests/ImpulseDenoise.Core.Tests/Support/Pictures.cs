using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Tests.Support;

/// <summary>Small generated images.</summary>
internal static class Pictures
{
    public static readonly ParallelOptions Work = new();

    /// <summary>A grey image from rows such as "10 20 / 30 40".</summary>
    public static RasterImage Parse(string rows)
    {
        byte[][] values = [.. rows.Split('/')
            .Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(byte.Parse).ToArray())];
        return RasterImage.FromSamples(values[0].Length, values.Length, 1, values.SelectMany(row => row).ToArray());
    }

    /// <summary>An image from a function of x, y and channel on the 8-bit scale. The depth is 8, 16 or 32.</summary>
    public static RasterImage Draw(int width, int height, Func<int, int, int, double> level, int channels = 1, int depth = 8)
    {
        IEnumerable<double> levels = Enumerable.Range(0, width * height * channels)
            .Select(i => Math.Clamp(level(i / channels % width, i / channels / width, i % channels), 0, 255));
        return depth switch
        {
            8 => RasterImage.FromSamples(width, height, channels, levels.Select(value => (byte)(value + 0.5)).ToArray()),
            16 => RasterImage.FromSamples(width, height, channels, levels.Select(value => (ushort)((value * 257) + 0.5)).ToArray()),
            _ => RasterImage.FromSamples(width, height, channels, levels.Select(value => (float)(value / 255)).ToArray()),
        };
    }

    /// <summary>Smooth waves that stay well clear of black and white.</summary>
    public static RasterImage Waves(int width, int height, int channels = 1, int depth = 8)
    {
        static double Level(int x, int y, int channel) =>
            128 + (50 * Math.Sin((x / 9.0) + channel)) + (35 * Math.Cos((x + (2 * y)) / 13.0));
        return Draw(width, height, Level, channels, depth);
    }

    public static float[] Values(this Plane plane) =>
        [.. Enumerable.Range(0, plane.Length).Select(i => plane[i % plane.Width, i / plane.Width])];

    /// <summary>Every colour sample, page by page and plane by plane.</summary>
    public static float[] Values(this RasterImage image) => [.. image.Frames.SelectMany(frame => frame.Color).SelectMany(Values)];
}
