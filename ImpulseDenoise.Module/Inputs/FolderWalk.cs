using ImpulseDenoise.Codecs;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Inputs;

/// <summary>Lists the images in a folder in name order. Like Get-ChildItem, it passes over hidden items and links to folders.</summary>
internal sealed class FolderWalk(bool recurse, string? excludedFolder, Action<string, string> skipped, Action<string, Exception> failed, CancellationToken cancellation)
{
    public const string BackupSuffix = ".bak";

    /// <summary>Reasons for passing over an item, whether a walk found it or it was piped in.</summary>
    public const string NotAnImage = "it is not an image to read", NotRecursing = "it is a folder, and -Recurse is not given";

    private static readonly string[] SystemFiles = ["Thumbs.db", "ehthumbs.db", "desktop.ini", ".DS_Store", ".directory"];

    /// <summary>What operating systems and this module leave among pictures. Nobody means these as input, so they are no error.</summary>
    public static bool IsClutter(string name) =>
        SystemFiles.Contains(name, StringComparer.OrdinalIgnoreCase)
        || name.StartsWith("._", StringComparison.Ordinal)
        || name.EndsWith(AtomicFile.PartialSuffix, StringComparison.Ordinal)
        || name.EndsWith(BackupSuffix, StringComparison.OrdinalIgnoreCase);

    public IEnumerable<string> Images(string folder, WildcardPattern? pattern = null)
    {
        FileSystemInfo[] entries = [];
        try
        {
            entries = new DirectoryInfo(folder).GetFileSystemInfos();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            failed(folder, error);
        }

        foreach (FileSystemInfo entry in entries.OrderBy(entry => entry is DirectoryInfo).ThenBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase))
        {
            cancellation.ThrowIfCancellationRequested();
            if (entry is FileInfo && pattern?.IsMatch(entry.Name) == false)
            {
                continue;
            }

            if (ReasonToSkip(entry) is string reason)
            {
                skipped(entry.FullName, reason);
                continue;
            }

            foreach (string path in entry is FileInfo ? [entry.FullName] : Images(entry.FullName, pattern))
            {
                yield return path;
            }
        }
    }

    // A file named like an image counts as one, so that damage is reported; so does one that cannot be opened.
    private static bool MayBeImage(string path)
    {
        if (FormatTable.FormatOfExtension(Path.GetExtension(path)) is not null)
        {
            return true;
        }

        try
        {
            using FileStream stream = ImageFile.Open(path);
            return ImageCodec.Sniff(stream) is not null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is not ImageFileException;
        }
    }

    private static bool IsLink(FileSystemInfo folder) =>
#if NET
        folder.LinkTarget is not null;
#else
        folder.Attributes.HasFlag(FileAttributes.ReparsePoint);
#endif

    private string? ReasonToSkip(FileSystemInfo entry) => entry switch
    {
        _ when entry.Attributes.HasFlag(FileAttributes.Hidden) => "it is hidden",
        FileInfo => IsClutter(entry.Name) || !MayBeImage(entry.FullName) ? NotAnImage : null,
        _ when !recurse => NotRecursing,
        _ when IsLink(entry) => "it is a link to a folder",
        _ when excludedFolder is not null && RealPath.Comparer.Equals(RealPath.Of(entry.FullName), excludedFolder) => "it is the destination",
        _ => null,
    };
}
