namespace ImpulseDenoise.Storage;

/// <summary>Writes a file so that, whenever the process dies or the disk fills, it is either whole or as it was before.</summary>
internal static class AtomicFile
{
    /// <summary>Ends the name of a file that is being written.</summary>
    public const string PartialSuffix = ".impulsedenoise-partial";

    /// <summary>Creates missing folders. A file that is replaced keeps its permissions, and a symbolic link its target.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="overwrite">Whether an existing file may be replaced.</param>
    /// <param name="write">Fills the stream, which it may also rewind and read. If it throws, nothing has changed.</param>
    /// <param name="source">The file whose content this one shows. Whoever is shut out of that is shut out of this.</param>
    /// <param name="modifiedUtc">The date to give the file, in place of the present.</param>
    public static void Write(string path, bool overwrite, Action<Stream> write, string? source = null, DateTime? modifiedUtc = null)
    {
        using StagedFile file = Stage(path, overwrite, write, source, modifiedUtc);
        file.Commit();
    }

    /// <summary>Like <see cref="Write"/>, but nothing changes at <paramref name="path"/> until the result is committed.</summary>
    public static StagedFile Stage(
        string path, bool overwrite, Action<Stream> write, string? source = null, DateTime? modifiedUtc = null) =>
        Stage(path, overwrite, write, new Lineage(Twin: null, Existing(source)), modifiedUtc);

    /// <summary>A copy with its source's date, open to nobody whom the source shuts out.</summary>
    /// <param name="source">The file to copy.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="overwrite">Whether an existing file may be replaced.</param>
    /// <param name="keepPermissions">Whether the copy stands in for its source, as a backup does, and so has just its permissions.</param>
    public static void Copy(string source, string path, bool overwrite, bool keepPermissions = false)
    {
        using StagedFile file = StageCopy(source, path, overwrite, keepPermissions);
        file.Commit();
    }

    /// <summary>Like <see cref="Copy"/>, but nothing changes at <paramref name="path"/> until the result is committed.</summary>
    public static StagedFile StageCopy(string source, string path, bool overwrite, bool keepPermissions = false)
    {
        source = LongPath.Of(RealPath.Of(source));
        using FileStream input = File.OpenRead(source);
        Lineage lineage = keepPermissions ? new(Twin: source, Source: null) : new(Twin: null, source);
        return Stage(path, overwrite, input.CopyTo, lineage, File.GetLastWriteTimeUtc(source));
    }

    /// <summary>Sets when a file was last written. False on shares that let users write files but not date them.</summary>
    public static bool TryDate(string path, DateTime modifiedUtc)
    {
        try
        {
            string file = LongPath.Of(RealPath.Of(path));
            Permissions.WhileWritable(file, () => File.SetLastWriteTimeUtc(file, modifiedUtc));
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static StagedFile Stage(string path, bool overwrite, Action<Stream> write, Lineage lineage, DateTime? modifiedUtc)
    {
        string? replaced = overwrite ? Existing(path) : null;
        string destination = replaced ?? LongPath.Of(Path.GetFullPath(path));
        return new(destination, replaces: replaced is not null, lineage.Replacing(replaced), modifiedUtc, write);
    }

    private static string? Existing(string? path) =>
        path is not null && File.Exists(LongPath.Of(Path.GetFullPath(path))) ? LongPath.Of(RealPath.Of(path)) : null;
}
