#if NET
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ImpulseDenoise.Storage;

/// <summary>What Linux keeps about a file and .NET has no calls for: its owner and group, its ACL and its extended attributes.</summary>
internal static class LinuxFile
{
    /// <summary>The kernel's limit on one attribute, and on the list of their names.</summary>
    private const int AttributeLimit = 1 << 16;
    private const int NoSuchAttribute = 61, NotSupported = 95;
    private const uint Unchanged = uint.MaxValue;
    private const string AclAttribute = "system.posix_acl_access";

    /// <summary>Returns whether the file now has the model's group.</summary>
    public static bool CopyOwnership(string model, SafeFileHandle file, bool withOwner)
    {
        // struct statx has one layout on every architecture, unlike struct stat.
        const int CurrentFolder = -100, OwnerAndGroup = 0x18, OwnerField = 5, GroupField = 6, Fields = 64;
        var status = new uint[Fields];
        try
        {
            if (Statx(CurrentFolder, Native(model), 0, OwnerAndGroup, status) != 0)
            {
                return false;
            }
        }
        catch (EntryPointNotFoundException)
        {
            // Before glibc 2.28 and musl 1.2.5.
            return false;
        }

        // Only root may give a file away; others can still keep a group that they are in.
        return (withOwner && Chown(file, status[OwnerField], status[GroupField]) == 0) || Chown(file, Unchanged, status[GroupField]) == 0;
    }

    /// <summary>The ACL as the kernel stores it, or null if the mode says everything.</summary>
    public static byte[]? AclOf(string path) => Attribute(path, Native(AclAttribute));

    /// <summary>Sets the ACL, or removes it if <paramref name="acl"/> is null.</summary>
    public static bool TrySetAcl(SafeFileHandle file, byte[]? acl)
    {
        if (acl is not null)
        {
            return SetAttribute(file, Native(AclAttribute), acl, acl.Length, 0) == 0;
        }

        return RemoveAttribute(file, Native(AclAttribute)) == 0 || Marshal.GetLastPInvokeError() is NoSuchAttribute or NotSupported;
    }

    public static void ShutOutOwningGroup(byte[] acl)
    {
        // A version number, then entries of a tag, the rights and an id, all little-endian.
        const int FirstEntry = 4, EntrySize = 8, RightsOffset = 2, OwningGroupTag = 4;
        for (int entry = FirstEntry; entry + EntrySize <= acl.Length; entry += EntrySize)
        {
            if (acl[entry] == OwningGroupTag)
            {
                acl[entry + RightsOffset] = 0;
            }
        }
    }

    /// <summary>
    /// All but the ACL, and the note, which is about the model alone. Losing one of the user's own is an error; the system's may need
    /// privileges, and are only tried.
    /// </summary>
    public static void CopyExtendedAttributes(string model, SafeFileHandle file)
    {
        var list = new byte[AttributeLimit];
        int length = (int)Math.Max(0, ListAttributes(Native(model), list, list.Length));

        // Names are any bytes, and Latin-1 carries those there and back.
        foreach (string name in Encoding.Latin1.GetString(list, 0, length).Split('\0', StringSplitOptions.RemoveEmptyEntries))
        {
            byte[] native = Encoding.Latin1.GetBytes(name + '\0');
            if (name is AclAttribute or FileNote.Name || Attribute(model, native) is not byte[] value)
            {
                continue;
            }

            if (SetAttribute(file, native, value, value.Length, 0) != 0 && name.StartsWith("user.", StringComparison.Ordinal))
            {
                throw new IOException($"The extended attribute '{name}' cannot be kept: {Marshal.GetLastPInvokeErrorMessage()}.");
            }
        }
    }

    public static byte[]? ReadNote(string path) => Attribute(path, Native(FileNote.Name));

    public static void WriteNote(string path, byte[] note)
    {
        using SafeFileHandle file = File.OpenHandle(path);
        _ = SetAttribute(file, Native(FileNote.Name), note, note.Length, 0);
    }

    private static byte[]? Attribute(string path, byte[] name)
    {
        if (GetAttribute(Native(path), name, null, 0) < 0)
        {
            return null;
        }

        var value = new byte[AttributeLimit];
        int length = (int)GetAttribute(Native(path), name, value, value.Length);
        return length < 0 ? null : value[..length];
    }

    private static byte[] Native(string text) => Encoding.UTF8.GetBytes(text + '\0');

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, uint wanted, [Out] uint[] status);

    [DllImport("libc", EntryPoint = "fchown")]
    private static extern int Chown(SafeFileHandle file, uint owner, uint group);

    [DllImport("libc", EntryPoint = "listxattr")]
    private static extern nint ListAttributes(byte[] path, [Out] byte[] names, nint size);

    [DllImport("libc", EntryPoint = "getxattr")]
    private static extern nint GetAttribute(byte[] path, byte[] name, [Out] byte[]? value, nint size);

    [DllImport("libc", EntryPoint = "fsetxattr", SetLastError = true)]
    private static extern int SetAttribute(SafeFileHandle file, byte[] name, byte[] value, nint size, int flags);

    [DllImport("libc", EntryPoint = "fremovexattr", SetLastError = true)]
    private static extern int RemoveAttribute(SafeFileHandle file, byte[] name);
}
#endif
