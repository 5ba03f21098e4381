using UglyToad.PdfPig.Core;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>An image object of a PDF, and how the first page that shows it does so.</summary>
/// <param name="Reference">The object's number and generation.</param>
/// <param name="Page">The page, counted from 1.</param>
/// <param name="Width">In pixels.</param>
/// <param name="Height">In pixels.</param>
/// <param name="BytesPerPixel">The most that it takes once decoded.</param>
internal sealed record PdfPicture(IndirectReference Reference, int Page, int Width, int Height, int BytesPerPixel)
{
    public Resolution? Resolution { get; init; }

    /// <summary>A logo or one layer of several, rather than the scan of a page.</summary>
    public bool IsIncidental { get; init; }

    public long DecodedBytes => (long)Width * Height * BytesPerPixel;

    /// <summary>The most that is unpacked: with room for a predictor's byte on each row, text codings, and a JPEG's metadata.</summary>
    public long LongestStream => (2 * (DecodedBytes + Height)) + (1 << 22);
}
