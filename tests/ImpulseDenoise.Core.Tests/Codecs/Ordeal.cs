using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Tests.Codecs;

/// <summary>What must hold of any bytes at all. The fuzzer looks for bytes of which it does not.</summary>
internal static class Ordeal
{
    /// <summary>All that is allocated, garbage too, to read and write a small file within <see cref="Limits"/>.</summary>
    private const long MostAllocatedBytes = 256 << 20;

    private static readonly ImageLimits Limits = new() { MaxPixels = 1 << 14, MaxFrames = 8, MaxDecodedBytes = 1 << 18 };

    /// <summary>
    /// The file is refused with a cause, on reading or on writing, or else what is written reads back as the changed picture.
    /// Returns whether it was read and rewritten.
    /// </summary>
    public static bool Undergo(byte[] file)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        RasterImage? image = Coding.TryDecode(file, Limits);
        bool wasRewritten = image is not null && Rewrite(image);
        if (image is not null)
        {
            Convert(image);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostAllocatedBytes);
        return wasRewritten;
    }

    /// <summary>A repair that any picture can have.</summary>
    public static RasterImage Changed(RasterImage image) => image.With([.. image.Frames.Select(WithLastPixelFirst)]);

    /// <summary>Only a repair in place is read back, so a file that is written and fails here would reach a user.</summary>
    private static bool Rewrite(RasterImage image)
    {
        RasterImage repaired = Changed(image);
        if (TryEncode(repaired, format: null) is not { } written)
        {
            return false;
        }

        ImageCodec.Verify(new MemoryStream(written), repaired, image, quality: null, default);
        return true;
    }

    /// <summary>Null if the writer refuses, which loses nothing, unless that took all the memory.</summary>
    private static byte[]? TryEncode(RasterImage image, ImageFormat? format)
    {
        try
        {
            return image.Encode(format).File;
        }
        catch (ImageFileException error) when (error.InnerException is not OutOfMemoryException)
        {
            return null;
        }
    }

    private static Frame WithLastPixelFirst(Frame frame)
    {
        (int right, int bottom) = (frame.Width - 1, frame.Height - 1);
        if (frame.IsAuxiliary || frame.NoData?[0, 0] == true || frame.NoData?[right, bottom] == true)
        {
            return frame;
        }

        Plane[] planes = [.. frame.Color.Select(plane => plane.Clone())];
        Array.ForEach(planes, plane => plane[0, 0] = plane[right, bottom]);
        return frame with { Color = planes };
    }

    private static void Convert(RasterImage image)
    {
        ImageFormat other = ImageCodec.SourceFormat(image) == ImageFormat.Tiff ? ImageFormat.Png : ImageFormat.Tiff;
        RasterImage page = image.With([image.Frames[0]]);
        if (TryEncode(page, other) is { } converted)
        {
            Assert.Equal(page.Frames[0].PixelCount, Coding.Decode(converted).Frames[0].PixelCount);
        }
    }
}
