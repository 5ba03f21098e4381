using ImpulseDenoise.Imaging;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Codecs;

/// <summary>Reads and writes image files.</summary>
public static class ImageFile
{
    /// <summary>Reads every page of a file, whose format is told by its content. The file is closed again at once.</summary>
    /// <exception cref="ImageFileException">The file is no image, is damaged, or is past the limits.</exception>
    public static RasterImage Load(string path, ImageLimits? limits = null, CancellationToken cancellation = default)
    {
        var file = new FileInfo(path);
        (long, DateTime)? stamp = StampOf(file.FullName);
        using FileStream stream = Open(file.FullName);
        RasterImage image = ImageCodec.Decode(stream, limits ?? new(), file.FullName, cancellation);
        image.FileStamp = stamp;
        return image;
    }

    /// <summary>Writes a file atomically. An unchanged image saved in its own format is copied byte for byte.</summary>
    /// <param name="image">What to write.</param>
    /// <param name="path">Where to write it; missing folders are made.</param>
    /// <param name="format">By default, the one that the extension stands for.</param>
    /// <param name="quality">1 to 100, for JPEG and lossy WebP. By default the source's own is kept.</param>
    /// <param name="overwrite">Whether an existing file may be replaced.</param>
    /// <param name="cancellation">Stops the work, leaving no file behind.</param>
    /// <returns>A warning for each thing that the format could not hold.</returns>
    /// <exception cref="ImageFileException">The format is unknown or cannot hold the image.</exception>
    public static IReadOnlyList<string> Save(
        RasterImage image,
        string path,
        ImageFormat? format = null,
        int? quality = null,
        bool overwrite = false,
        CancellationToken cancellation = default)
    {
        string extension = Path.GetExtension(path);
        ImageFormat chosen = format ?? FormatTable.FormatOfName(path) ?? throw new ImageFileException(
            ImageFault.UnsupportedImage, $"The extension '{extension}' stands for no known format. Name the format.");
        if (quality is < 1 or > 100)
        {
            throw new ArgumentOutOfRangeException(nameof(quality), quality, "Expected 1 to 100.");
        }

        bool? gzip = chosen == ImageFormat.Fits ? Fits.FitsPacking.GzipFor(path, image) : null;
        bool unchanged = quality is null && gzip is null && chosen == ImageCodec.SourceFormat(image) && IsAsOnDisk(image);
        if (unchanged && !RealPath.Comparer.Equals(RealPath.Of(path), RealPath.Of(image.Path!)))
        {
            AtomicFile.Copy(image.Path!, path, overwrite);
            return [];
        }

        IReadOnlyList<string> warnings = [];
        AtomicFile.Write(
            path, overwrite, stream => warnings = ImageCodec.Encode(image, stream, chosen, quality, cancellation, gzip), image.Path);
        return ReferenceEquals(image.Frames, image.Truth?.Noisy) && ImageCodec.IsLossy(image, chosen, quality)
            ? [.. warnings, $"{chosen} is lossy here, so the added noise is smeared and no longer pure impulses. Use PNG or TIFF."]
            : warnings;
    }

    /// <summary>Whether the image is unchanged since it was read, and its file is too.</summary>
    internal static bool IsAsOnDisk(RasterImage image) => image.FileStamp is not null && image.FileStamp == StampOf(image.Path!);

    internal static FileStream Open(string path) => StampOf(path) is (0, _)
        // Pipes and devices have no length either, and opening one could wait for ever.
        ? throw new ImageFileException(ImageFault.NotAnImage, "The file is empty.")
        : new(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16);

    internal static (long Length, DateTime Modified)? StampOf(string path) =>
        new FileInfo(RealPath.Of(path)) is { Exists: true } file ? (file.Length, file.LastWriteTimeUtc) : null;
}
