using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>What the name of a FITS file to be written says about packing it.</summary>
internal static class FitsPacking
{
    /// <summary>Whether to pack with gzip. Null means as the source was, which holds while the file keeps its extension.</summary>
    public static bool? GzipFor(string path, RasterImage image)
    {
        string extension = Path.GetExtension(path).ToUpperInvariant();
        var source = (image.Frames[0].Traits as PageTraits)?.Container as FitsContainer;
        if (source is not null && extension.Equals(Path.GetExtension(image.Name), StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        if (extension == ".FZ" && source?.Tiles is null)
        {
            throw new ImageFileException(
                ImageFault.UnsupportedImage, "A .fz file is written only from one that is tile-compressed. Write .fits, then run fpack.");
        }

        bool gzip = extension == ".GZ";
        bool saysHow = gzip || FormatTable.FormatOfName(path) == ImageFormat.Fits;
        bool wasPacked = source?.File.GzipHeader is not null;
        return saysHow && gzip != wasPacked ? gzip : null;
    }
}
