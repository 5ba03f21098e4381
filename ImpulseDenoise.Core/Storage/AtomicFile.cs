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
    public static void Write(string path, bool overwrite, Action<Stream> write, string? source = null, DateTime? modifiedUtc = null) =>
        Write(path, overwrite, write, new Lineage(Twin: null, Existing(source)), modifiedUtc);

    /// <summary>A copy with its source's date, open to nobody whom the source shuts out.</summary>
    /// <param name="source">The file to copy.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="overwrite">Whether an existing file may be replaced.</param>
    /// <param name="keepPermissions">Whether the copy stands in for its source, as a backup does, and so has just its permissions.</param>
    public static void Copy(string source, string path, bool overwrite, bool keepPermissions = false)
    {
        source = LongPath.Of(RealPath.Of(source));
        using FileStream input = File.OpenRead(source);
        Lineage lineage = keepPermissions ? new(Twin: source, Source: null) : new(Twin: null, source);
        Write(path, overwrite, output => CopyAndClose(input, output), lineage, File.GetLastWriteTimeUtc(source));
    }

    /// <summary>Sets when a file was last written. False on shares that let users write files but not date them.</summary>
    public static bool TryDate(string path, DateTime modifiedUtc)
    {
        try
        {
            string file = LongPath.Of(RealPath.Of(path));
            WhileWritable(file, () => File.SetLastWriteTimeUtc(file, modifiedUtc));
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static void Write(string path, bool overwrite, Action<Stream> write, Lineage lineage, DateTime? modifiedUtc)
    {
        string? replaced = overwrite ? Existing(path) : null;
        path = replaced ?? LongPath.Of(Path.GetFullPath(path));
        string folder = Path.GetDirectoryName(path) ?? throw new IOException("The path names no file.");
        Directory.CreateDirectory(folder);
        string partial = LongPath.Of(Path.Combine(folder, PartialName(Path.GetFileName(path))));
        ClearLeftover(partial);
        lineage = lineage.Replacing(replaced);
        FileStream stream = Permissions.Create(partial, lineage);
        try
        {
            using (stream)
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            if (modifiedUtc is DateTime date)
            {
                _ = TryDate(partial, date);
            }

            if (replaced is null)
            {
                File.Move(partial, path);
            }
            else
            {
                Replace(partial, path, lineage);
            }
        }
        catch
        {
            Permissions.Discard(partial);
            throw;
        }
    }

    private static string? Existing(string? path) =>
        path is not null && File.Exists(LongPath.Of(Path.GetFullPath(path))) ? LongPath.Of(RealPath.Of(path)) : null;

    // Windows will not replace a file that is open, and a file may be copied onto itself.
    private static void CopyAndClose(Stream input, Stream output)
    {
        input.CopyTo(output);
        input.Dispose();
    }

    // The same name each time, so that a rerun clears away what a killed run left; hashed, as the real name may be as long as allowed.
    private static string PartialName(string name)
    {
        const ulong FnvOffset = 14695981039346656037, FnvPrime = 1099511628211;
        return $".{name.Aggregate(FnvOffset, (hash, letter) => (hash ^ letter) * FnvPrime):x16}{PartialSuffix}";
    }

    private static void ClearLeftover(string partial)
    {
        if (File.Exists(partial))
        {
            // Opening fails, as it should, while another live writer holds the file.
            new FileStream(partial, FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
            Permissions.Discard(partial);
        }
    }

    private static void Replace(string partial, string path, Lineage lineage)
    {
        if (!Host.IsWindows)
        {
            File.Replace(partial, path, destinationBackupFileName: null);
            return;
        }

        // File.Replace hands on the old file's access list and lack of encryption, which would undo what a private source asks for.
        bool merge = lineage.Source is null || !WindowsPermissions.IsPrivate(lineage.Source);
        WhileWritable(path, () => new WindowsReplacement(File.Replace, Thread.Sleep).Run(partial, path, merge));
    }

    // Windows neither replaces nor dates a read-only file.
    private static void WhileWritable(string path, Action change)
    {
        var file = new FileInfo(path);
        if (!Host.IsWindows || !file.IsReadOnly)
        {
            change();
            return;
        }

        file.IsReadOnly = false;
        try
        {
            change();
        }
        finally
        {
            if (File.Exists(path))
            {
                new FileInfo(path).IsReadOnly = true;
            }
        }
    }
}
