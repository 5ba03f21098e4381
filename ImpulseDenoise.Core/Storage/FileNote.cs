using System.Text;

namespace ImpulseDenoise.Storage;

/// <summary>
/// A line of text that a file carries outside its content: in an extended attribute, or on Windows in a named stream. Some file systems
/// have neither, and many ways of copying drop them, so whoever reads a note must also manage without one.
/// </summary>
internal static class FileNote
{
    /// <summary>Linux lets ordinary users set only the attributes whose names begin with "user.".</summary>
    public const string Name = "user.impulsedenoise";

    /// <summary>Null if there is none.</summary>
    public static string? Read(string path)
    {
        try
        {
            return ReadBytes(RealPath.Of(path)) is byte[] note ? Encoding.UTF8.GetString(note) : null;
        }
        catch (Exception error) when (IsRefusal(error))
        {
            return null;
        }
    }

    /// <summary>Leaves the file's content and date as they are. Does nothing where the file system takes no notes.</summary>
    public static void TryWrite(string path, string note)
    {
        try
        {
            WriteBytes(RealPath.Of(path), Encoding.UTF8.GetBytes(note));
        }
        catch (Exception error) when (IsRefusal(error))
        {
            // The reader of the note has another way.
        }
    }

    // The last two come from .NET Framework, where it is set to reject a path with a stream's name.
    private static bool IsRefusal(Exception error) =>
        error is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException;

    private static string StreamOf(string path) => $"{LongPath.Extended(path)}:{Name}";

    private static byte[]? ReadBytes(string path)
    {
#if NET
        if (!Host.IsWindows)
        {
            return OperatingSystem.IsMacOS() ? MacFile.ReadNote(path) : LinuxFile.ReadNote(path);
        }
#endif
        return Host.IsWindows ? File.ReadAllBytes(StreamOf(path)) : null;
    }

    private static void WriteBytes(string path, byte[] note)
    {
        if (Host.IsWindows)
        {
            // Writing to any stream dates the whole file.
            DateTime modified = File.GetLastWriteTimeUtc(LongPath.Of(path));
            Permissions.WhileWritable(LongPath.Of(path), () => File.WriteAllBytes(StreamOf(path), note));
            _ = AtomicFile.TryDate(path, modified);
        }
#if NET
        else if (OperatingSystem.IsMacOS())
        {
            MacFile.WriteNote(path, note);
        }
        else
        {
            LinuxFile.WriteNote(path, note);
        }
#endif
    }
}
