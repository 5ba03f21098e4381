using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Reporting;

/// <summary>Reads the files that rows name. They may have gone since, which costs a report only that picture.</summary>
internal static class PictureFile
{
    /// <summary>A local file of the same name as a remote one would be a different picture.</summary>
    public static bool IsHere(string path, string? computer) =>
        !IsElsewhere(path, computer) && File.Exists(path) && Path.IsPathRooted(path);

    public static bool IsReadFault(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException or OutOfMemoryException;

    /// <summary>Returns the image, or says on the page why there is none.</summary>
    public static RasterImage? TryLoad(HtmlPage page, string role, string path, string? computer, CancellationToken cancellation)
    {
        try
        {
            if (IsHere(path, computer))
            {
                return ImageFile.Load(path, cancellation: cancellation);
            }

            string absence = IsElsewhere(path, computer) ? $"it is on {computer}." : $"there is no file at {path}.";
            page.Note($"The {role} is not shown: {(path.Length == 0 ? "the row names no file." : absence)}");
        }
        catch (Exception error) when (IsReadFault(error))
        {
            page.Note($"The {role} is not shown: {path} cannot be read. {error.Message}");
        }

        return null;
    }

    private static bool IsElsewhere(string path, string? computer) =>
        computer is not null && !path.StartsWith(@"\\", StringComparison.Ordinal);
}
