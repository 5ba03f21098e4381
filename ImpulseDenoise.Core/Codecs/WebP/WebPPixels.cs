using System.Runtime.InteropServices;
using ImpulseDenoise.Imaging;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Webp;
using SixLabors.ImageSharp.PixelFormats;

namespace ImpulseDenoise.Codecs.WebP;

/// <summary>ImageSharp, for the VP8 and VP8L codings of one still picture.</summary>
internal static class WebPPixels
{
    /// <summary>What the encoder's quality means when it is lossless; this is libwebp's default.</summary>
    private const int LosslessEffort = 75;

    public static uint[] Decode(IReadOnlyList<RiffChunk> chunks, int width, int height, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        RiffChunk? picture = chunks.FirstOrDefault(chunk => chunk.Type is RiffChunk.Lossy or RiffChunk.Lossless);
        Faults.Require(
            picture is not null && (picture.Picture().Width, picture.Picture().Height) == (width, height),
            "its picture is missing or of the wrong size");
        RiffChunk? alpha = picture.Type == RiffChunk.Lossy ? chunks.FirstOrDefault(chunk => chunk.Type == RiffChunk.Alpha) : null;
        RiffChunk[] still = alpha is null ? [picture] : [RiffChunk.Announce([], width, height, alpha: true), alpha, picture];
        using var file = new MemoryStream(RiffChunk.ToFile(still));
        using Image<Rgba32> image = new WebpDecoder().Decode<Rgba32>(Configuration.Default, file, cancel);
        var pixels = new uint[width * height];
        image.CopyPixelDataTo(MemoryMarshal.AsBytes(pixels.AsSpan()));
        return pixels;
    }

    /// <summary>Lossless where there is no quality.</summary>
    public static List<RiffChunk> Encode(Frame frame, int? quality, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        using var image = Image.LoadPixelData<Rgba32>(MemoryMarshal.AsBytes(Rgba.Pixels(frame).AsSpan()), frame.Width, frame.Height);
        using var file = new MemoryStream();
        image.SaveAsWebp(file, new()
        {
            FileFormat = quality is null ? WebpFileFormatType.Lossless : WebpFileFormatType.Lossy,
            Quality = quality ?? LosslessEffort,
            TransparentColorMode = WebpTransparentColorMode.Preserve,
        });
        List<RiffChunk> chunks = RiffChunk.ReadAll(file.ToArray(), RiffChunk.FileHeaderLength).FindAll(chunk => chunk.IsPixels);
        if (chunks is [{ Type: RiffChunk.Lossless } lossless] && frame.Alpha is not null)
        {
            // The encoder leaves out the alpha flag when every pixel is opaque.
            lossless.Data[4] |= RiffChunk.AlphaFlag;
        }

        return chunks;
    }
}
