using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>Changes of colour model and depth, for formats that cannot hold a frame as it is.</summary>
internal static class PixelConversion
{
    /// <summary>Maps a pixel's samples, alpha last, to new colour samples. Both run from 0 to 1.</summary>
    private delegate void PixelMap(float[] source, float[] result);

    /// <summary>Undoes a range narrowed for detection, such as 12-bit data in 16 bits, which must not rescale the samples.</summary>
    public static Frame OnNominalRange(Frame frame) =>
        frame.Color[0].IsFloat || (frame.Range.Min == 0 && (int)frame.Range.Max >> (frame.BitDepth - 1) == 1)
            ? frame
            : frame.MapPlanes(plane => plane.WithRange(SampleRange.OfBits(frame.BitDepth)));

    public static Frame ToRgb(Frame gray) => gray with { Model = ColorModel.Rgb, Color = [gray.Color[0], gray.Color[0], gray.Color[0]] };

    public static Frame ToGray(Frame rgb) =>
        Map(rgb, ColorModel.Gray, (source, result) => result[0] = (0.299f * source[0]) + (0.587f * source[1]) + (0.114f * source[2]));

    public static Frame CmykToRgb(Frame cmyk, CmykProfile? profile) =>
        Map(cmyk, ColorModel.Rgb, profile is null ? SubtractInks : profile.ToSrgb);

    public static Frame Unpremultiply(Frame frame) => Map(frame, frame.Model, (source, result) =>
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = source[result.Length] > 0 ? source[i] / source[result.Length] : 0;
        }
    });

    public static Frame OverWhite(Frame frame)
    {
        float white = frame.Model == ColorModel.Cmyk ? 0 : 1;
        Frame flat = Map(frame, frame.Model, (source, result) =>
        {
            for (int i = 0; i < result.Length; i++)
            {
                result[i] = white + ((source[i] - white) * source[result.Length]);
            }
        });
        return flat with { Alpha = null };
    }

    public static Frame ToDepth(Frame frame, int bits)
    {
        var row = new float[frame.Width];
        Frame scaled = frame.MapPlanes(plane =>
        {
            Plane result = SampleRows.Allocate(1, plane.Width, plane.Height, (1 << bits) - 1)[0];
            SampleRange range = RangeOf(frame, plane);
            double scale = result.Range.Max / ((double)range.Max - range.Min);
            for (int y = 0; y < plane.Height; y++)
            {
                plane.ReadRow(0, y, row);
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] = float.IsNaN(row[x]) ? 0 : (float)Math.Floor(((row[x] - range.Min) * scale) + 0.5);
                }

                result.WriteRow(0, y, row);
            }

            return result;
        });
        return scaled with { BitDepth = bits };
    }

    private static void SubtractInks(float[] inks, float[] rgb)
    {
        for (int i = 0; i < rgb.Length; i++)
        {
            rgb[i] = (1 - inks[i]) * (1 - inks[3]);
        }
    }

    /// <summary>Floating-point alpha is opaque at 1, however far the colours reach.</summary>
    private static SampleRange RangeOf(Frame frame, Plane plane) => plane.IsFloat && plane == frame.Alpha ? new(0, 1) : plane.Range;

    private static Frame Map(Frame frame, ColorModel model, PixelMap map)
    {
        IReadOnlyList<Plane> sources = frame.Planes();
        SampleRange[] ranges = [.. sources.Select(plane => RangeOf(frame, plane))];
        int count = model == frame.Model ? frame.Color.Count : model == ColorModel.Gray ? 1 : 3;
        Plane[] results = [.. Enumerable.Range(0, count).Select(_ => frame.Color[0].Blank(frame.Width, frame.Height))];
        float[][] rows = [.. Enumerable.Range(0, Math.Max(count, sources.Count)).Select(_ => new float[frame.Width])];
        float[] source = new float[sources.Count], result = new float[count];
        for (int y = 0; y < frame.Height; y++)
        {
            for (int i = 0; i < source.Length; i++)
            {
                sources[i].ReadRow(0, y, rows[i]);
            }

            for (int x = 0; x < rows[0].Length; x++)
            {
                for (int i = 0; i < source.Length; i++)
                {
                    source[i] = (rows[i][x] - ranges[i].Min) / ranges[i].Span;
                }

                map(source, result);
                for (int i = 0; i < count; i++)
                {
                    rows[i][x] = ranges[0].Min + (result[i] * ranges[0].Span);
                }
            }

            for (int i = 0; i < count; i++)
            {
                results[i].WriteRow(0, y, rows[i]);
            }
        }

        return frame with { Model = model, Color = results };
    }
}
