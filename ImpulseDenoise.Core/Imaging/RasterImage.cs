namespace ImpulseDenoise.Imaging;

/// <summary>An image of one or more pages. It never changes: every operation returns a new one.</summary>
public sealed class RasterImage
{
    internal RasterImage(IReadOnlyList<Frame> frames) => Frames = frames;

    /// <summary>The name of the file that the image came from, with its extension.</summary>
    public string Name { get; internal init; } = "image";

    /// <summary>The full path of the file that the image came from, if any.</summary>
    public string? Path { get; internal init; }

    /// <summary>The width of the first page in pixels.</summary>
    public int Width => Frames[0].Width;

    /// <summary>The height of the first page in pixels.</summary>
    public int Height => Frames[0].Height;

    /// <summary>The channels of the first page, alpha included.</summary>
    public int Channels => Frames[0].Color.Count + (Frames[0].Alpha is null ? 0 : 1);

    /// <summary>Bits per sample of the first page; 32 means floating point.</summary>
    public int BitDepth => Frames[0].BitDepth;

    /// <summary>The number of pages or animation frames.</summary>
    public int FrameCount => Frames.Count;

    internal IReadOnlyList<Frame> Frames { get; }

    /// <summary>What the codec needs to write the file back as it was; opaque to everything else.</summary>
    internal object? Traits { get; init; }

    /// <summary>Set on an image with added noise and on all made from it. Only metrics may read it.</summary>
    internal GroundTruth? Truth { get; private init; }

    /// <summary>
    /// The size and date of the file when it was read. Derived images lose it, so it also says that the pixels are the file's
    /// own.
    /// </summary>
    internal (long Length, DateTime Modified)? FileStamp { get; set; }

    /// <summary>Makes an 8-bit image from interleaved samples: grey, grey and alpha, RGB or RGBA.</summary>
    public static RasterImage FromSamples(int width, int height, int channels, byte[] samples) =>
        Deinterleave(width, height, channels, samples, 8, SampleRange.Byte);

    /// <summary>Makes a 16-bit image from interleaved samples: grey, grey and alpha, RGB or RGBA.</summary>
    public static RasterImage FromSamples(int width, int height, int channels, ushort[] samples) =>
        Deinterleave(width, height, channels, samples, 16, SampleRange.OfBits(16));

    /// <summary>Makes a floating-point image from interleaved samples: grey, grey and alpha, RGB or RGBA.</summary>
    public static RasterImage FromSamples(int width, int height, int channels, float[] samples) =>
        Deinterleave(width, height, channels, samples, 32, SampleRange.Covering([samples]));

    /// <summary>One sample, on the scale of the bit depth. Everything counts from 0, and alpha is the last channel.</summary>
    public double GetSample(int x, int y, int channel = 0, int frame = 0)
    {
        Frame page = Frames[Checked(frame, FrameCount, nameof(frame))];
        Plane plane = channel == page.Color.Count && page.Alpha is not null
            ? page.Alpha
            : page.Color[Checked(channel, page.Color.Count, nameof(channel))];
        return plane[Checked(x, page.Width, nameof(x)), Checked(y, page.Height, nameof(y))];
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Name} ({Width}x{Height})";

    /// <summary>The same file with other pixels.</summary>
    internal RasterImage With(IReadOnlyList<Frame> frames, GroundTruth? truth = null) =>
        new(frames) { Name = Name, Path = Path, Traits = Traits, Truth = truth ?? Truth };

    private static int Checked(int index, int count, string name) =>
        (uint)index < (uint)count ? index : throw new ArgumentOutOfRangeException(name, index, $"Expected 0 to {count - 1}.");

    private static RasterImage Deinterleave<T>(int width, int height, int channels, T[] samples, int bitDepth, SampleRange range)
        where T : unmanaged
    {
        if (width < 1 || height < 1 || channels is < 1 or > 4 || samples.Length != (long)width * height * channels)
        {
            throw new ArgumentException(
                $"{samples.Length} samples do not make {width}x{height} pixels of {channels} channels (1 to 4).", nameof(samples));
        }

        var planes = new Plane[channels];
        for (int channel = 0; channel < channels; channel++)
        {
            var plane = new Plane<T>(width, height, range);
            for (int i = 0; i < plane.Length; i++)
            {
                plane.Samples[i] = samples[(i * channels) + channel];
            }

            planes[channel] = plane;
        }

        int colors = channels < 3 ? 1 : 3;
        var frame = new Frame(colors == 1 ? ColorModel.Gray : ColorModel.Rgb, [.. planes.Take(colors)], bitDepth)
        {
            Alpha = channels > colors ? planes[colors] : null,
        };
        return new RasterImage([frame]);
    }
}
