#if NET
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ImpulseDenoise.Storage;

/// <summary>What macOS keeps about a file and .NET has no calls for: its ACL, and extended attributes such as Finder's tags.</summary>
internal static class MacFile
{
    private const int LongestNote = 1024;

    private static readonly byte[] NoteName = Encoding.UTF8.GetBytes(FileNote.Name + '\0');

    public static void CopyAclAndExtendedAttributes(string model, SafeFileHandle file)
    {
        const uint Acl = 1, ExtendedAttributes = 4;
        using SafeFileHandle from = File.OpenHandle(model);

        // It fails on volumes that have neither.
        _ = CopyFile(from, file, 0, Acl | ExtendedAttributes);

        // The note is about the model alone.
        _ = RemoveAttribute(file, NoteName, 0);
    }

    public static byte[]? ReadNote(string path)
    {
        using SafeFileHandle file = File.OpenHandle(path);
        var note = new byte[LongestNote];
        int length = (int)GetAttribute(file, NoteName, note, note.Length, 0, 0);
        return length < 0 ? null : note[..length];
    }

    public static void WriteNote(string path, byte[] note)
    {
        using SafeFileHandle file = File.OpenHandle(path);
        _ = SetAttribute(file, NoteName, note, note.Length, 0, 0);
    }

    [DllImport("libc", EntryPoint = "fcopyfile")]
    private static extern int CopyFile(SafeFileHandle from, SafeFileHandle to, nint state, uint parts);

    [DllImport("libc", EntryPoint = "fgetxattr")]
    private static extern nint GetAttribute(SafeFileHandle file, byte[] name, [Out] byte[] value, nint size, uint position, int options);

    [DllImport("libc", EntryPoint = "fsetxattr")]
    private static extern int SetAttribute(SafeFileHandle file, byte[] name, byte[] value, nint size, uint position, int options);

    [DllImport("libc", EntryPoint = "fremovexattr")]
    private static extern int RemoveAttribute(SafeFileHandle file, byte[] name, int options);
}
#endif
