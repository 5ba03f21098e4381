namespace ImpulseDenoise.Codecs;

/// <summary>Each format's reader, writer and extensions.</summary>
internal static class FormatTable
{
    public static ImageReader OpenReader(ImageFormat format, Stream stream, ImageLimits limits) => format switch
    {
        ImageFormat.Png => new Png.PngReader(stream, limits),
        ImageFormat.Jpeg => new Jpeg.JpegReader(stream, limits),
        ImageFormat.Tiff => new Tiff.TiffReader(stream, limits),
        ImageFormat.Bmp => new Bmp.BmpReader(stream, limits),
        ImageFormat.Gif => new Gif.GifReader(stream, limits),
        ImageFormat.WebP => new WebP.WebPReader(stream, limits),
        ImageFormat.Tga => new Tga.TgaReader(stream, limits),
        ImageFormat.Pdf => new Pdf.PdfReader(stream, limits),
        ImageFormat.Fits => new Fits.FitsReader(stream, limits),
        ImageFormat.Dng => new Dng.DngReader(stream, limits),
        _ => new Pnm.PnmReader(stream, limits),
    };

    public static Action<IReadOnlyList<Page>, WriteJob> WriterOf(ImageFormat format) => format switch
    {
        ImageFormat.Png => Png.PngWriter.Write,
        ImageFormat.Jpeg => Jpeg.JpegWriter.Write,
        ImageFormat.Tiff => Tiff.TiffWriter.Write,
        ImageFormat.Bmp => Bmp.BmpWriter.Write,
        ImageFormat.Gif => Gif.GifWriter.Write,
        ImageFormat.WebP => WebP.WebPWriter.Write,
        ImageFormat.Tga => Tga.TgaWriter.Write,
        ImageFormat.Fits => Fits.FitsWriter.Write,
        ImageFormat.Pdf => Pdf.PdfWriter.Write,
        ImageFormat.Dng => Dng.DngWriter.Write,
        _ => Pnm.PnmWriter.Write,
    };

    /// <summary>Takes an extension in any case, with or without its dot.</summary>
    public static ImageFormat? FormatOfExtension(string extension) => extension.TrimStart('.').ToUpperInvariant() switch
    {
        "PNG" or "APNG" => ImageFormat.Png,
        "JPG" or "JPEG" or "JPE" or "JFIF" => ImageFormat.Jpeg,
        "TIF" or "TIFF" => ImageFormat.Tiff,
        "BMP" or "DIB" => ImageFormat.Bmp,
        "GIF" => ImageFormat.Gif,
        "WEBP" => ImageFormat.WebP,
        "TGA" => ImageFormat.Tga,
        "PBM" => ImageFormat.Pbm,
        "PGM" => ImageFormat.Pgm,
        "PPM" or "PNM" => ImageFormat.Ppm,
        "PDF" => ImageFormat.Pdf,
        "FITS" or "FIT" or "FTS" => ImageFormat.Fits,
        "DNG" => ImageFormat.Dng,
        _ => null,
    };

    /// <summary>The format that a file's name stands for. Packed FITS files have two extensions, as in m31.fits.gz.</summary>
    public static ImageFormat? FormatOfName(string path) => FormatOfExtension(Path.GetExtension(WithoutPacking(path)));

    /// <summary>A file's name without its folder and extension: m31 for both m31.png and m31.fits.gz.</summary>
    public static string StemOf(string path) => Path.GetFileNameWithoutExtension(WithoutPacking(path));

    /// <summary>The usual extension, with its dot.</summary>
    public static string ExtensionOf(ImageFormat format) => format switch
    {
        ImageFormat.Jpeg => ".jpg",
        ImageFormat.Tiff => ".tif",
        _ => "." + format.ToString().ToLowerInvariant(),
    };

    private static string WithoutPacking(string path)
    {
        string inner = Path.GetFileNameWithoutExtension(path);
        bool isPacked = Path.GetExtension(path).ToUpperInvariant() is ".GZ" or ".FZ";
        return isPacked && FormatOfExtension(Path.GetExtension(inner)) == ImageFormat.Fits ? inner : path;
    }
}
