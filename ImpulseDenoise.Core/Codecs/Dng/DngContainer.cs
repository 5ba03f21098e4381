using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Dng;

/// <summary>The whole source file, and the stored codes of its raw image, of which the page shows the active area.</summary>
internal sealed record DngContainer(byte[] File, DngStructure Structure, Plane<ushort> Codes, Linearization Linearization) : Container
{
    /// <summary>The letters for the numbers that TIFF/EP gives to a filter's colour.</summary>
    private const string Filters = "RGBCMYW";

    public override bool RoundsSamples => Linearization.HasTable;

    public override bool IsSigned =>
        Structure.Directories.Any(tags => tags.Has(Tag.C2paManifest)) || Signatures.AreNamedIn(Structure.First.BytesOf(Tag.Xmp));

    public override Metadata Describe()
    {
        (TiffDirectory first, DngLayout layout) = (Structure.First, Structure.Layout);
        TiffDirectory exif = first.Copy(tag => TiffMetadata.IsExif(tag) || tag is Tag.ExposureTime or Tag.Iso);
        if (!exif.Has(Tag.Model) && first.Has(DngTag.UniqueCameraModel))
        {
            exif.SetText(Tag.Model, first.Text(DngTag.UniqueCameraModel));
        }

        long[] pattern = layout.Tags.Numbers(DngTag.Pattern);
        bool isKnown = pattern.Length == 4 && pattern.All(filter => filter >= 0 && filter < Filters.Length);
        Metadata metadata = new Metadata
        {
            Exif = exif.Entries.Count == 0 ? null : DirectoryWriter.ToBytes(exif),
            Xmp = first.BytesOf(Tag.Xmp),
            MosaicPattern = isKnown ? string.Concat(pattern.Select(filter => Filters[(int)filter])) : null,
        }.WithUntranslatable("the DNG's calibration, previews and maker's data");
        bool hasMargins = layout.Active != new Area(0, 0, layout.Width, layout.Height);
        return hasMargins ? metadata.WithUntranslatable("the samples outside the sensor's active area") : metadata;
    }
}
