namespace ImpulseDenoise.Storage;

/// <summary>
/// A new file beside its destination, which it has not yet replaced. It stays open until then, so that no other run takes it for a
/// leftover. Disposing it without <see cref="Commit"/> deletes it.
/// </summary>
internal sealed class StagedFile : IDisposable
{
    private readonly string _partial, _path;
    private readonly bool _replaces;
    private readonly Lineage _lineage;
    private readonly DateTime? _modifiedUtc;
    private FileStream? _stream;

    /// <param name="path">The destination, as the system can open it.</param>
    /// <param name="replaces">Whether a file there gives way.</param>
    /// <param name="lineage">What decides the permissions.</param>
    /// <param name="modifiedUtc">The date to give the file, in place of the present.</param>
    /// <param name="write">Fills the file.</param>
    public StagedFile(string path, bool replaces, Lineage lineage, DateTime? modifiedUtc, Action<Stream> write)
    {
        (_path, _replaces, _lineage, _modifiedUtc) = (path, replaces, lineage, modifiedUtc);
        string folder = Path.GetDirectoryName(path) ?? throw new IOException("The path names no file.");
        Directory.CreateDirectory(folder);
        _partial = LongPath.Of(Path.Combine(folder, PartialName(Path.GetFileName(path))));
        ClearLeftover(_partial);
        _stream = Permissions.Create(_partial, lineage);
        try
        {
            write(_stream);
            _stream.Flush(flushToDisk: true);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Of what was written. It can be asked for only before the file is committed.</summary>
    public string ReadChecksum() => Checksum.Of(_stream ?? throw new ObjectDisposedException(_path));

    /// <summary>Puts the file in its place. If that fails, the destination is as it was and the staged file is gone.</summary>
    public void Commit()
    {
        FileStream stream = Interlocked.Exchange(ref _stream, null) ?? throw new ObjectDisposedException(_path);
        try
        {
            stream.Dispose();
            if (_modifiedUtc is DateTime date)
            {
                _ = AtomicFile.TryDate(_partial, date);
            }

            MoveIntoPlace();
        }
        catch
        {
            Permissions.Discard(_partial);
            throw;
        }
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _stream, null) is not FileStream stream)
        {
            return;
        }

        try
        {
            stream.Dispose();
        }
        catch (IOException)
        {
            // Closing flushes, which on a full disk fails again. Nobody wants those bytes.
        }
        finally
        {
            Permissions.Discard(_partial);
        }
    }

    // The same name each time, so that a rerun clears away what a killed run left; hashed, as the real name may be as long as allowed.
    private static string PartialName(string name)
    {
        const ulong FnvOffset = 14695981039346656037, FnvPrime = 1099511628211;
        return $".{name.Aggregate(FnvOffset, (hash, letter) => (hash ^ letter) * FnvPrime):x16}{AtomicFile.PartialSuffix}";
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

    private void MoveIntoPlace()
    {
        if (!_replaces)
        {
            File.Move(_partial, _path);
        }
        else if (!Host.IsWindows)
        {
            File.Replace(_partial, _path, destinationBackupFileName: null);
        }
        else
        {
            // File.Replace hands on the old file's access list and lack of encryption, which would undo what a private source asks for.
            bool merge = _lineage.Source is null || !WindowsPermissions.IsPrivate(_lineage.Source);
            Permissions.WhileWritable(_path, () => new WindowsReplacement(File.Replace, Thread.Sleep).Run(_partial, _path, merge));
        }
    }
}
