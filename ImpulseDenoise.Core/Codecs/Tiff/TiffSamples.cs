using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>Converts between the numbers that a page stores and the planes of a frame.</summary>
internal static class TiffSamples
{
    /// <summary>From an 8-bit level to the 16 bits of a colour map.</summary>
    private const int FullScale = 257;

    public static Plane[] Allocate(TiffLayout layout)
    {
        (int width, int height) = (layout.Width, layout.Height);
        if (layout.Bits <= 16)
        {
            int maximum = layout.Photometric == Photometric.Palette ? byte.MaxValue : (1 << layout.Bits) - 1;
            return SampleRows.Allocate(layout.Samples, width, height, maximum);
        }

        return [.. Enumerable.Range(0, layout.Samples).Select(Plane (_) => layout switch
        {
            { Bits: 64 } => new Plane<double>(width, height, default),
            { IsWide: true } => new Plane<uint>(width, height, default),
            _ => new Plane<float>(width, height, default),
        })];
    }

    /// <summary>Takes over the stored planes, and may change them. Floats are left for <see cref="WithFloatRange"/>.</summary>
    public static Frame ToFrame(TiffLayout layout, Plane[] stored)
    {
        Plane Convert(Plane plane, int index) =>
            layout.IsWide ? Narrow(layout, plane) : Flipped(plane, FlipMask(layout, index), inPlace: true);
        Plane[] planes = [.. stored.Take(layout.Colors + (layout.HasAlpha ? 1 : 0)).Select(Convert)];
        return new(layout.Model, [.. planes.Take(layout.Colors)], Math.Min(layout.Bits, 32))
        {
            Alpha = layout.HasAlpha ? planes[^1] : null,
            IsPremultiplied = layout.IsPremultiplied,
            IsMosaic = layout.Photometric == Photometric.ColorFilterArray,
        };
    }

    /// <summary>Floats get the range of their data. A nodata value lies far outside it, and would blunt every threshold.</summary>
    public static Frame WithFloatRange(Frame frame)
    {
        if (!frame.Color[0].IsFloat)
        {
            return frame;
        }

        byte[]? absent = frame.NoData?.Flags;
        var range = SampleRange.Covering(frame.Color.Select(plane => ((Plane<float>)plane).Samples)
            .Select(samples => absent is null ? samples : [.. samples.Where((_, i) => absent[i] == 0)]));
        return frame.MapPlanes(plane => plane.WithRange(range));
    }

    /// <summary>What a plane of the frame holds where the file stores this number. Null if the file cannot store it.</summary>
    public static float? LevelOf(TiffLayout layout, double number, int plane)
    {
        if (layout.Format == SampleFormat.Float)
        {
            return (float)number;
        }

        double count = Math.Pow(2, layout.Bits), least = layout.Format == SampleFormat.Signed ? -count / 2 : 0;
        if (number != Math.Floor(number) || number < least || number >= least + count)
        {
            return null;
        }

        return layout.IsWide ? (float)number : ((int)number & ((int)count - 1)) ^ FlipMask(layout, plane);
    }

    /// <summary>The numbers to store for a frame's planes. Wide samples that no repair changed keep every digit.</summary>
    public static IEnumerable<Plane> ToStored(TiffLayout layout, Frame frame, IReadOnlyList<Plane> wideOriginals) =>
        frame.Planes().Select((plane, index) => layout.IsWide
            ? Widen(layout, (Plane<float>)plane, wideOriginals[index])
            : Flipped(plane, FlipMask(layout, index), inPlace: false));

    public static Palette ToPalette(TiffLayout layout, Plane indices)
    {
        long[] map = layout.Tags.Numbers(Tag.ColorMap);
        int count = map.Length / 3;
        Faults.Require(count > 0, "its palette is missing");

        // Some writers put 8-bit levels in the 16-bit table, and others leave the low byte empty.
        double scale = map.All(level => level % 256 == 0) ? 256 : FullScale;
        scale = map.All(level => level < 256) ? 1 : scale;
        int Level(int at) => (int)Math.Round(map[at] / scale) & byte.MaxValue;
        uint Color(int i) => Rgba.Of(Level(i), Level(count + i), Level((2 * count) + i));
        return new([.. Enumerable.Range(0, Math.Min(count, 1 << layout.Bits)).Select(Color)], layout.Bits, (Plane<byte>)indices);
    }

    /// <summary>Entries that are as they were in <paramref name="original"/> keep all 16 bits.</summary>
    public static void SetPalette(TiffDirectory tags, Palette palette, Palette? original)
    {
        long[] old = tags.Numbers(Tag.ColorMap);
        int scale = original is not null && old.All(level => level < 256) && old.Any(level => level > 0) ? 1 : FullScale;
        long Level(int channel, int i)
        {
            if (i >= palette.Colors.Length)
            {
                return 0;
            }

            bool unchanged = i < original?.Colors.Length && original.Colors[i] == palette.Colors[i];
            return unchanged ? old[(channel * (old.Length / 3)) + i] : Rgba.Channel(palette.Colors[i], channel) * scale;
        }

        int count = 1 << palette.Bits;
        tags.SetShorts(Tag.Photometric, (int)Photometric.Palette);
        tags.SetShorts(Tag.ColorMap, [.. Enumerable.Range(0, 3 * count).Select(at => Level(at / count, at % count))]);
    }

    /// <summary>Signed samples are raised by half their range, and those where zero is white are inverted.</summary>
    private static int FlipMask(TiffLayout layout, int plane)
    {
        if (layout.Bits > 16 || layout.Photometric == Photometric.Palette)
        {
            return 0;
        }

        int sign = layout.Format == SampleFormat.Signed ? 1 << (layout.Bits - 1) : 0;
        int inversion = layout.Photometric == Photometric.MinIsWhite && plane == 0 ? (1 << layout.Bits) - 1 : 0;
        return sign ^ inversion;
    }

    private static Plane Flipped(Plane plane, int mask, bool inPlace) => mask == 0 ? plane : (inPlace ? plane : plane.Clone()).Flip(mask);

    private static Plane<float> Narrow(TiffLayout layout, Plane wide) => new(wide.Width, wide.Height, default, wide is Plane<double> doubles
        ? Array.ConvertAll(doubles.Samples, value => (float)value)
        : Array.ConvertAll(((Plane<uint>)wide).Samples, value => layout.Format == SampleFormat.Signed ? (int)value : (float)value));

    private static Plane Widen(TiffLayout layout, Plane<float> plane, Plane original)
    {
        float[] before = Narrow(layout, original).Samples;
        (double least, double most) = layout.Format == SampleFormat.Signed ? (int.MinValue, int.MaxValue) : (0.0, (double)uint.MaxValue);
        Plane result = original.Clone();
        for (int i = 0; i < before.Length; i++)
        {
            if (plane.Samples[i].Equals(before[i]))
            {
                continue;
            }

            if (result is Plane<double> doubles)
            {
                doubles.Samples[i] = plane.Samples[i];
            }
            else
            {
                ((Plane<uint>)result).Samples[i] = (uint)(long)Math.Clamp(Math.Round(plane.Samples[i]), least, most);
            }
        }

        return result;
    }
}
