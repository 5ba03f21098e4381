using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Reporting;

/// <summary>A picture in a form that every browser shows.</summary>
/// <param name="Bytes">The file.</param>
/// <param name="Kind">Its extension, which is also its media type: png or jpeg.</param>
/// <param name="Width">In pixels.</param>
/// <param name="Height">In pixels.</param>
internal sealed record Picture(byte[] Bytes, string Kind, int Width, int Height)
{
    public static Picture Of(RasterImage image, ImageFormat format, int? quality, CancellationToken cancellation)
    {
        using var stream = new MemoryStream();
        ImageCodec.Encode(image, stream, format, quality, cancellation);
        return new(stream.ToArray(), format == ImageFormat.Jpeg ? "jpeg" : "png", image.Width, image.Height);
    }
}
