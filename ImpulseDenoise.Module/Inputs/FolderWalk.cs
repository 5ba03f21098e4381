using ImpulseDenoise.Batch;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Inputs;

/// <summary>Lists the images in a folder in name order. Like Get-ChildItem, it passes over hidden items and links to folders.</summary>
internal sealed class FolderWalk(
    WalkRules rules, InputLog log, Action<string, string> skipped, Action<string, Exception> failed, CancellationToken cancellation)
{
    private const string NotAnImage = "it is not an image to read";
    private const string OfReport = "it is part of a report";
    private const string Spared = "PDF, FITS and DNG files are repaired in place only when asked for";

    private static readonly string[] SystemFiles = ["Thumbs.db", "ehthumbs.db", "desktop.ini", ".DS_Store", ".directory"];

    public bool Recurses => rules.Recurse;

    /// <summary>How many files were there, but ruled out by name or kind.</summary>
    public int RuledOut { get; private set; }

    /// <param name="folder">Where to start.</param>
    /// <param name="pattern">The wildcard that the path ended in, if any.</param>
    public IEnumerable<string> Images(string folder, WildcardPattern? pattern)
    {
        if (pattern is null && !log.Enter(folder))
        {
            skipped(folder, Reasons.Repeated);
            yield break;
        }

        foreach (FileSystemInfo entry in EntriesOf(folder))
        {
            cancellation.ThrowIfCancellationRequested();
            bool unwanted = entry is FileInfo && pattern?.IsMatch(entry.Name) == false;
            if (unwanted || !Passes(entry.FullName, ReasonToSkip(entry, pattern)))
            {
                continue;
            }

            foreach (string path in entry is FileInfo ? [entry.FullName] : Images(entry.FullName, pattern))
            {
                yield return path;
            }
        }
    }

    /// <summary>Whether to take a file that was named.</summary>
    public bool TakesNamed(string file) => Passes(file, rules.Names.Admits(Path.GetFileName(file)) ? null : Reasons.Filtered);

    /// <summary>Whether to take an item that something else listed, and that nobody may have chosen.</summary>
    /// <param name="path">A file or folder.</param>
    /// <param name="pattern">The wildcard that matched it; null if it was piped in.</param>
    public bool TakesListed(string path, WildcardPattern? pattern)
    {
        if (PictureFolder.IsOne(path) || PictureFolder.IsOne(Path.GetDirectoryName(path)))
        {
            return Passes(path, OfReport);
        }

        if (Directory.Exists(path))
        {
            return Passes(path, ReasonNotToOpen(path));
        }

        if (IsClutter(Path.GetFileName(path)) && !(rules.TakesBackups && Backups.IsOne(path)))
        {
            return Passes(path, NotAnImage);
        }

        return TakesNamed(path) && (pattern is null || Passes(path, ReasonToSpare(path, pattern)));
    }

    // What operating systems and this module leave among pictures. Nobody means these as input, so they are no error.
    private static bool IsClutter(string name) =>
        SystemFiles.Contains(name, StringComparer.OrdinalIgnoreCase)
        || name.StartsWith("._", StringComparison.Ordinal)
        || name.EndsWith(AtomicFile.PartialSuffix, StringComparison.Ordinal)
        || Backups.IsOne(name);

    // Null if the file cannot be opened. An empty one, or a device, has no first bytes.
    private static (ImageFormat? Format, byte[] Head)? Sniff(string path)
    {
        try
        {
            using FileStream stream = ImageFile.Open(path);
            return (ImageCodec.Sniff(stream), FormatSniffer.HeadOf(stream));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is ImageFileException ? (null, []) : null;
        }
    }

    private static bool IsDocument(string path) =>
        (Sniff(path)?.Format ?? FormatTable.FormatOfName(path)) is ImageFormat.Pdf or ImageFormat.Fits or ImageFormat.Dng;

    private static bool IsLink(FileSystemInfo folder) =>
#if NET
        folder.LinkTarget is not null;
#else
        folder.Attributes.HasFlag(FileAttributes.ReparsePoint);
#endif

    private bool Passes(string path, string? reasonToSkip)
    {
        if (reasonToSkip is not null)
        {
            RuledOut += reasonToSkip is Reasons.Filtered or Spared ? 1 : 0;
            skipped(path, reasonToSkip);
        }

        return reasonToSkip is null;
    }

    private IEnumerable<FileSystemInfo> EntriesOf(string folder)
    {
        try
        {
            return new DirectoryInfo(folder).GetFileSystemInfos()
                .OrderBy(entry => entry is DirectoryInfo)
                .ThenBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase)
                .ThenBy(entry => entry.Name, StringComparer.Ordinal);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            failed(folder, error);
            return [];
        }
    }

    private string? ReasonToSkip(FileSystemInfo entry, WildcardPattern? pattern) => entry switch
    {
        _ when entry.Attributes.HasFlag(FileAttributes.Hidden) => "it is hidden",
        FileInfo when !rules.Names.Admits(entry.Name) => Reasons.Filtered,
        FileInfo when IsClutter(entry.Name) => NotAnImage,
        FileInfo => ReasonNotToRead(entry.FullName) ?? ReasonToSpare(entry.FullName, pattern),
        _ when PictureFolder.IsOne(entry.FullName) => OfReport,
        _ when IsLink(entry) => "it is a link to a folder",
        _ when IsExcluded(entry.FullName) => "it is the destination",
        _ => ReasonNotToOpen(entry.FullName),
    };

    private bool IsExcluded(string folder) =>
        rules.ExcludedFolder is not null && RealPath.Comparer.Equals(RealPath.Of(folder), rules.ExcludedFolder);

    private string? ReasonNotToOpen(string folder)
    {
        if (rules.Recurse)
        {
            return null;
        }

        log.NoteUnopened(folder);
        return "it is a folder, and -Recurse is not given";
    }

    // A file named like an image counts as one, so that damage is reported; so does one that cannot be opened.
    private string? ReasonNotToRead(string file)
    {
        if (FormatTable.FormatOfName(file) is not null || Sniff(file) is not (null, byte[] head))
        {
            return null;
        }

        if (ForeignFormats.NameOf(head, file) is not string format)
        {
            return NotAnImage;
        }

        log.NoteUnread(file, format);
        return $"its format, {format}, is not read";
    }

    private string? ReasonToSpare(string file, WildcardPattern? pattern)
    {
        if (!rules.SparesDocuments || rules.Names.AsksForKindOf(Path.GetFileName(file), pattern) || !IsDocument(file))
        {
            return null;
        }

        log.NoteSpared(file);
        return Spared;
    }
}
