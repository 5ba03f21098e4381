using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Tests.Codecs;

/// <summary>What must hold of any bytes at all. The fuzzer looks for bytes of which it does not.</summary>
internal static class Ordeal
{
    /// <summary>All that is allocated, garbage too, to read and write a small file within <see cref="Limits"/>.</summary>
    private const long MostAllocatedBytes = 256 << 20;

    private static readonly ImageLimits Limits = new() { MaxPixels = 1 << 14, MaxFrames = 8, MaxDecodedBytes = 1 << 18 };

    /// <summary>The file is refused, or else can be changed, written, read back and converted. Returns whether it was read.</summary>
    public static bool Undergo(byte[] file)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        RasterImage? image = Coding.TryDecode(file, Limits);
        if (image is not null)
        {
            Rewrite(image);
            Convert(image);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostAllocatedBytes);
        return image is not null;
    }

    /// <summary>A repair that any picture can have.</summary>
    public static RasterImage Changed(RasterImage image) => image.With([.. image.Frames.Select(WithLastPixelFirst)]);

    private static void Rewrite(RasterImage image)
    {
        RasterImage repaired = Changed(image);
        ImageCodec.Verify(new MemoryStream(repaired.Encode().File), repaired, image, quality: null, default);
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
        Assert.Equal(page.Frames[0].PixelCount, Coding.Decode(page.Encode(other).File).Frames[0].PixelCount);
    }
}
