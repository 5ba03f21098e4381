namespace ImpulseDenoise.Storage;

/// <summary>Creates files that have their permissions before they have any content, so that these never widen, even for a moment.</summary>
internal static class Permissions
{
    public const int BufferSize = 1 << 16;

    /// <summary>A new, empty file, open for reading and writing and closed to other programs.</summary>
    public static FileStream Create(string path, Lineage lineage)
    {
        if (Host.IsWindows)
        {
            return WindowsPermissions.Create(path, lineage);
        }

#if NET
        return UnixPermissions.Create(path, lineage);
#else
        return CreatePlain(path);
#endif
    }

    /// <summary>A new file with the permissions that its folder gives.</summary>
    public static FileStream CreatePlain(string path, FileOptions options = FileOptions.None) =>
        new(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, BufferSize, options);

    /// <summary>Deletes a file that <see cref="Create"/> made.</summary>
    public static void Discard(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (UnauthorizedAccessException)
        {
            if (!Host.IsWindows)
            {
                throw;
            }

            // It took over an access list that forbids deleting, which its maker may change.
            WindowsPermissions.Reclaim(path);
            File.Delete(path);
        }
    }

    /// <summary>Finishes a file that was just created, and leaves nothing behind if that fails.</summary>
    public static FileStream Finish(FileStream stream, Action finish)
    {
        try
        {
            finish();
            return stream;
        }
        catch
        {
            Discard(stream);
            throw;
        }
    }

    public static void Discard(FileStream stream)
    {
        stream.Dispose();
        Discard(stream.Name);
    }

    /// <summary>Windows neither replaces nor dates a read-only file.</summary>
    public static void WhileWritable(string path, Action change)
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
