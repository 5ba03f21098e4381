using ImpulseDenoise.Codecs.Pnm;

namespace ImpulseDenoise.Codecs;

/// <summary>Tells a file's format from its first bytes.</summary>
internal static class FormatSniffer
{
    private const int HeadLength = 1024;

    public static ImageFormat? Sniff(Stream stream)
    {
        byte[] head = HeadOf(stream);
        return head switch
        {
            _ when ForeignFormats.IsDicom(head) => null,
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => ImageFormat.Png,
            [0xFF, 0xD8, 0xFF, ..] => ImageFormat.Jpeg,
            [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] =>
                Dng.DngSupport.IsDng(stream, head) ? ImageFormat.Dng : ImageFormat.Tiff,
            [(byte)'P', >= (byte)'1' and <= (byte)'6', _, ..] when PnmReader.StartsLikeHeader(head) => PnmReader.FormatOf(head[1]),
            _ when head.Has("GIF87a"u8) || head.Has("GIF89a"u8) => ImageFormat.Gif,
            _ when head.Has("RIFF"u8) && head.Has("WEBP"u8, 8) => ImageFormat.WebP,
            _ when head.Has("BM"u8) && head.Length >= 18 && head.U32(14) is 12 or 16 or 40 or 52 or 56 or 64 or 108 or 124 =>
                ImageFormat.Bmp,
            _ when head.Has(Fits.FitsSource.Signature) || GzipReader.Begins(head, Fits.FitsSource.Signature) => ImageFormat.Fits,
            _ when Tga.TgaReader.IsHeader(head) => ImageFormat.Tga,
            _ when Pdf.PdfHeader.OffsetIn(head) is not null => ImageFormat.Pdf,
            _ => null,
        };
    }

    /// <summary>The error for content that <see cref="Sniff"/> does not know.</summary>
    public static ImageFileException Refusal(Stream stream) => ForeignFormats.Refusal(HeadOf(stream))
        ?? new(ImageFault.NotAnImage, stream.Length == 0 ? "The file is empty." : "The content is not that of a known image format.");

    public static byte[] HeadOf(Stream stream) => stream.ReadAt(0, Math.Min(stream.Length, HeadLength));
}
