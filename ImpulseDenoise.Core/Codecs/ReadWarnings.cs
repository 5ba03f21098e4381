using ImpulseDenoise.Codecs.Fits;
using ImpulseDenoise.Codecs.Pdf;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>What a file holds that was passed over when it was read, and is kept as it is.</summary>
internal static class ReadWarnings
{
    public static IReadOnlyList<string> Of(RasterImage image) => (image.Frames[0].Traits as PageTraits)?.Container switch
    {
        PdfContainer { Source: { } source } => source.Notes.Sentences,
        FitsContainer fits => fits.File.Notes,
        _ => [],
    };
}
