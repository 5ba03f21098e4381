using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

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

    // Elsewhere, as under Wine, the stream's name could make a file of its own.
    private static bool HasNamedStreams(string path)
    {
        const uint NamedStreams = 0x40000;
        using FileStream file = File.OpenRead(LongPath.Of(path));
        return GetVolumeInformation(file.SafeFileHandle, 0, 0, 0, 0, out uint abilities, 0, 0) && (abilities & NamedStreams) != 0;
    }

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
            if (!HasNamedStreams(path))
            {
                return;
            }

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

    [DllImport("kernel32", EntryPoint = "GetVolumeInformationByHandleW")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static extern bool GetVolumeInformation(
        SafeFileHandle file, nint label, int labelSize, nint serial, nint longestName, out uint abilities, nint kind, int kindSize);
}
