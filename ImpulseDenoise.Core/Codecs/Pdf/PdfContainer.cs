using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>A whole PDF in memory, and the warnings from reading it.</summary>
internal sealed record PdfSource(byte[] File, PdfNotes Notes);

/// <summary>A decoded picture, and what is needed to code it as it was.</summary>
/// <param name="Picture">Its place in the file.</param>
/// <param name="Layout">Its dictionary.</param>
/// <param name="Decoded">Its samples before any repair.</param>
/// <param name="CodedLength">The length of its stream.</param>
internal sealed record PdfContainer(PdfPicture Picture, PictureLayout Layout, Frame Decoded, int CodedLength) : Container
{
    /// <summary>Set where every picture is read at once, and the file is not kept open.</summary>
    public PdfSource? Source { get; init; }

    /// <summary>The picture as the JPEG codec read it.</summary>
    public RasterImage? Jpeg { get; init; }

    public byte[]? Icc { get; init; }

    /// <summary>Whether JBIG2 data draws the page from a dictionary of shapes.</summary>
    public bool UsesSymbols { get; init; }

    /// <summary>Whether the decoder met bytes that are not the picture's, and that a new stream will lack.</summary>
    public bool HasSurplus { get; init; }

    /// <summary>Whether JPEG 2000 data holds a profile that the picture's dictionary does not.</summary>
    public bool HasInnerProfile { get; init; }

    public override bool IsLossy => Jpeg is not null;

    public override Metadata Describe()
    {
        var metadata = new Metadata { Resolution = Picture.Resolution, Icc = Icc };
        metadata = metadata.WithUntranslatable("the PDF's text, page layout and everything else but its pictures");
        bool isMapped = Layout.IsRescaled || Layout.Colors?.IsTint == true;
        return isMapped ? metadata.WithUntranslatable("the PDF's mapping of samples to colours") : metadata;
    }
}
