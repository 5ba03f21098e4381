#if NET
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;
using static System.IO.UnixFileMode;

namespace ImpulseDenoise.Storage;

/// <summary>Decides the mode, owner, group and ACL of a new file on Linux and macOS.</summary>
[UnsupportedOSPlatform("windows")]
internal static class UnixPermissions
{
    private const UnixFileMode OwnerOnly = UserRead | UserWrite;
    private const UnixFileMode GroupBits = GroupRead | GroupWrite | GroupExecute, OtherBits = OtherRead | OtherWrite | OtherExecute;
    private const UnixFileMode ReadAndWrite = OwnerOnly | GroupRead | GroupWrite | OtherRead | OtherWrite;
    private const int BitsPerClass = 3;

    public static FileStream Create(string path, Lineage lineage)
    {
        // Its maker can always write an output, which the owner of a file could in any case allow.
        UnixFileMode ceiling = lineage.Source is null ? ReadAndWrite : (File.GetUnixFileMode(lineage.Source) & ReadAndWrite) | OwnerOnly;
        if (lineage.Source is string source && IsPrivate(source))
        {
            UnixFileMode usual = lineage.Twin is null ? ModeOfNewFile(path) : File.GetUnixFileMode(lineage.Twin);
            FileStream output = Open(path, OwnerOnly);
            return Permissions.Finish(output, () => Confine(output.SafeFileHandle, source, usual & ceiling));
        }

        if (lineage.Twin is not string twin)
        {
            return Open(path, ceiling);
        }

        UnixFileMode mode = File.GetUnixFileMode(twin);
        if (lineage.Source is not null)
        {
            mode &= ceiling | ~ReadAndWrite;
        }

        FileStream stream = Open(path, OwnerOnly);
        return Permissions.Finish(stream, () => Imitate(stream.SafeFileHandle, twin, mode));
    }

    /// <summary>Whether anyone is kept from reading the file.</summary>
    private static bool IsPrivate(string path) =>
        !File.GetUnixFileMode(path).HasFlag(GroupRead | OtherRead) || (OperatingSystem.IsLinux() && LinuxFile.AclOf(path) is not null);

    private static FileStream Open(string path, UnixFileMode mode) => new(path, new FileStreamOptions
    {
        Mode = FileMode.CreateNew,
        Access = FileAccess.ReadWrite,
        Share = FileShare.None,
        BufferSize = Permissions.BufferSize,
        UnixCreateMode = mode,
    });

    // The umask cannot be read without changing it, and a default ACL overrides it, so an empty file shows what they come to.
    private static UnixFileMode ModeOfNewFile(string path)
    {
        FileStream probe = Open(path, ReadAndWrite);
        UnixFileMode mode = File.GetUnixFileMode(probe.SafeFileHandle);
        Permissions.Discard(probe);
        return mode;
    }

    private static void Imitate(SafeFileHandle file, string twin, UnixFileMode mode)
    {
        if (OperatingSystem.IsLinux())
        {
            LinuxFile.CopyExtendedAttributes(twin, file);
            mode = CopyAccess(twin, file, mode, withOwner: true);
        }
        else if (OperatingSystem.IsMacOS())
        {
            MacFile.CopyAclAndExtendedAttributes(twin, file);
        }

        // File systems without modes show the same one for every file, and refuse to set even that.
        if (File.GetUnixFileMode(file) != mode)
        {
            File.SetUnixFileMode(file, mode);
        }
    }

    private static void Confine(SafeFileHandle file, string source, UnixFileMode mode)
    {
        mode = OperatingSystem.IsLinux() ? CopyAccess(source, file, mode, withOwner: false) : ForAnotherGroup(mode);
        try
        {
            File.SetUnixFileMode(file, mode);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The user chose a destination without modes, such as a memory card.
        }
    }

    /// <summary>Copies the group and the ACL, and returns as much of the mode as is safe with what could be copied.</summary>
    private static UnixFileMode CopyAccess(string model, SafeFileHandle file, UnixFileMode mode, bool withOwner)
    {
        bool sameGroup = LinuxFile.CopyOwnership(model, file, withOwner);
        byte[]? acl = LinuxFile.AclOf(model);
        if (acl is not null && !sameGroup)
        {
            LinuxFile.ShutOutOwningGroup(acl);
        }

        // With no ACL to copy, this removes the one that the folder's default ACL gave.
        if (!LinuxFile.TrySetAcl(file, acl))
        {
            return mode & ~(GroupBits | OtherBits);
        }

        if (sameGroup)
        {
            return mode;
        }

        // Under an ACL the group bits are its mask, which the named users and groups still need.
        return ForAnotherGroup(mode) | (acl is null ? None : mode & GroupBits);
    }

    // People move between "group" and "other" when the group changes, so each class keeps only what both had.
    private static UnixFileMode ForAnotherGroup(UnixFileMode mode)
    {
        int shared = ((int)(mode & GroupBits) >> BitsPerClass) & (int)(mode & OtherBits);
        return (mode & ~(GroupBits | OtherBits | SetGroup)) | (UnixFileMode)((shared << BitsPerClass) | shared);
    }
}
#endif
