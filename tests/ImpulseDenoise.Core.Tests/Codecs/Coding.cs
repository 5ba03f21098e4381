using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Tests.Codecs;

/// <summary>The codec on byte arrays.</summary>
internal static class Coding
{
    public static RasterImage Decode(byte[] file, ImageLimits? limits = null) =>
        ImageCodec.Decode(new MemoryStream(file), limits ?? new(), null, default);

    public static RasterImage Decode(string file) => Decode(Bytes.Latin1.GetBytes(file));

    /// <summary>Null for a file that is refused, unless that took all the memory.</summary>
    public static RasterImage? TryDecode(byte[] file, ImageLimits limits)
    {
        try
        {
            return Decode(file, limits);
        }
        catch (ImageFileException error) when (error.InnerException is not OutOfMemoryException)
        {
            return null;
        }
    }

    public static ImageFileException Refusal(byte[] file, ImageLimits? limits = null) =>
        Assert.Throws<ImageFileException>(() => Decode(file, limits));

    /// <summary>By default in the image's own format.</summary>
    public static (byte[] File, IReadOnlyList<string> Warnings) Encode(
        this RasterImage image, ImageFormat? format = null, int? quality = null)
    {
        using var file = new MemoryStream();
        IReadOnlyList<string> warnings = ImageCodec.Encode(image, file, format ?? ImageCodec.SourceFormat(image).Value, quality, default);
        return (file.ToArray(), warnings);
    }

    /// <summary>A file that must be written without any warning.</summary>
    public static byte[] Save(this RasterImage image, ImageFormat? format = null, int? quality = null)
    {
        (byte[] file, IReadOnlyList<string> warnings) = image.Encode(format, quality);
        Assert.Empty(warnings);
        return file;
    }

    /// <summary>Replaces the colour planes as a repair does. The function takes the old plane, x and y.</summary>
    public static RasterImage Paint(this RasterImage image, Func<Plane, int, int, float> level, int? onlyFrame = null) =>
        image.With([.. image.Frames.Select((frame, index) => index == (onlyFrame ?? index)
            ? frame with { Color = [.. frame.Color.Select(plane => Paint(plane, level))] }
            : frame)]);

    public static RasterImage WithPixel(this RasterImage image, int column, int row, float level, int? onlyFrame = null) =>
        image.Paint((plane, x, y) => (x, y) == (column, row) ? level : plane[x, y], onlyFrame);

    /// <summary>Random samples, which no coding can store in as few bytes as the old ones.</summary>
    public static RasterImage Roughened(this RasterImage image)
    {
        var random = new Random(1);
        return image.Paint((plane, _, _) => random.Next((int)plane.Range.Max + 1));
    }

    /// <summary>The size, depth and every sample of every page, alpha included.</summary>
    public static float[] Everything(this RasterImage image) => [.. image.Frames.SelectMany(frame => frame.Planes()
        .SelectMany(Support.Pictures.Values).Concat([frame.Width, frame.Height, frame.BitDepth, (int)frame.Model]))];

    public static Metadata Described(this RasterImage image) => ((PageTraits)image.Frames[0].Traits).Container.Describe();

    /// <summary>The image as if it came from another format, with this metadata.</summary>
    public static RasterImage Carrying(this RasterImage image, Metadata metadata, Timing? timing = null, Palette? palette = null) =>
        new([.. image.Frames.Select(frame => frame.ReadFrom((ImageFormat)(-1), new Foreign(metadata), palette, timing))]);

    private static Plane Paint(Plane plane, Func<Plane, int, int, float> level)
    {
        Plane painted = plane.Clone();
        for (int i = 0; i < plane.Length; i++)
        {
            painted[i % plane.Width, i / plane.Width] = level(plane, i % plane.Width, i / plane.Width);
        }

        return painted;
    }

    private sealed record Foreign(Metadata Metadata) : Container
    {
        public override Metadata Describe() => Metadata;
    }
}
