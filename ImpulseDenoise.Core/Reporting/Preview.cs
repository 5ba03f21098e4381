using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using Area = ImpulseDenoise.Imaging.Area;

namespace ImpulseDenoise.Reporting;

/// <summary>Opaque 8-bit RGB pixels for looking at, whatever the depth and colour model that they came from.</summary>
internal sealed class Preview(int width, int height)
{
    private const int Backdrop = 128, RangeSamples = 256;

    // A deep image looks flat if all but a two-hundredth of its samples at each end lie within a quarter of its range.
    private const int TailDivisor = 200, FlatDivisor = 4;

    public int Width { get; } = width;

    public int Height { get; } = height;

    /// <summary>Red, green and blue of each pixel in turn.</summary>
    public byte[] Rgb { get; } = new byte[checked(3 * width * height)];

    public Span<byte> this[int x, int y] => Rgb.AsSpan(3 * ((y * Width) + x), 3);

    /// <summary>Part of a page, with the values of <paramref name="shown"/> running from black to white. Transparency shows grey.</summary>
    public static Preview Of(Frame frame, Area area, SampleRange shown)
    {
        byte[][] planes = [.. frame.Color.Select(plane => plane.ToLevels(shown, area).Samples)];
        byte[]? alpha = frame.Alpha?.ToLevels(frame.Alpha.IsFloat ? new(0, 1) : frame.Alpha.Range, area).Samples;
        var preview = new Preview(area.Width, area.Height);
        for (int channel = 0; channel < 3; channel++)
        {
            byte[] levels = planes[channel % planes.Length];
            for (int i = 0; i < levels.Length; i++)
            {
                int level = frame.Model == ColorModel.Cmyk ? (255 - levels[i]) * (255 - planes[3][i]) / 255 : levels[i];
                preview.Rgb[(3 * i) + channel] = (byte)(alpha is null ? level : Backdrop + ((level - Backdrop) * alpha[i] / 255));
            }
        }

        return preview;
    }

    /// <summary>The whole range, unless a deep image uses so little of it that it would look flat: then that of its middle 99%.</summary>
    public static SampleRange VisibleRange(Frame frame)
    {
        if (frame.BitDepth <= 8 || frame.Model == ColorModel.Cmyk)
        {
            return frame.Range;
        }

        float[] values =
        [
            .. from plane in frame.Color
               from y in Spread(frame.Height)
               from x in Spread(frame.Width)
               where float.IsFinite(plane[x, y])
               select plane[x, y],
        ];
        Array.Sort(values);
        int tail = values.Length / TailDivisor;
        SampleRange used = values.Length == 0 ? default : new(values[tail], values[values.Length - 1 - tail]);
        return used.Span > 0 && used.Span < frame.Range.Span / FlatDivisor ? used : frame.Range;
    }

    /// <summary>The mean of one channel over so many whole columns, or as many as there are.</summary>
    public double MeanOfColumns(int left, int count, int channel)
    {
        int right = Math.Min(left + count, Width);
        long sum = 0;
        for (int y = 0; y < Height; y++)
        {
            for (int x = left; x < right; x++)
            {
                sum += Rgb[(3 * ((y * Width) + x)) + channel];
            }
        }

        return (double)sum / (right - left) / Height;
    }

    public byte[] ToPng(CancellationToken cancellation)
    {
        bool grey = Enumerable.Range(0, Width * Height).All(i => Rgb[3 * i] == Rgb[(3 * i) + 1] && Rgb[3 * i] == Rgb[(3 * i) + 2]);
        RasterImage image = RasterImage.FromSamples(Width, Height, grey ? 1 : 3, grey ? [.. Rgb.Where((_, i) => i % 3 == 0)] : Rgb);
        return Picture.Of(image, ImageFormat.Png, null, cancellation).Bytes;
    }

    private static IEnumerable<int> Spread(int length) =>
        Enumerable.Range(0, Math.Min(length, RangeSamples)).Select(i => (int)((long)i * length / Math.Min(length, RangeSamples)));
}
