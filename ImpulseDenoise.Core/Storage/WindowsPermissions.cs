using System.Security.AccessControl;
using System.Security.Principal;

namespace ImpulseDenoise.Storage;

/// <summary>
/// Decides the access list and the encryption of a new file on Windows. Both are given as the file is created, which unlike
/// changing them afterwards needs no right to change permissions.
/// </summary>
#if NET
[System.Runtime.Versioning.SupportedOSPlatform("windows")]
#endif
internal static class WindowsPermissions
{
    public static FileStream Create(string path, Lineage lineage)
    {
        bool encrypt = IsEncrypted(lineage.Twin) || IsEncrypted(lineage.Source);
        FileStream stream = CreateWithAccessList(path, lineage, encrypt ? FileOptions.Encrypted : FileOptions.None);
        return Permissions.Finish(stream, () =>
        {
            if (encrypt && !IsEncrypted(path))
            {
                throw new UnauthorizedAccessException("The original is encrypted, and a file in this folder cannot be.");
            }
        });
    }

    /// <summary>Whether the file is more closely guarded than by what its folder hands down.</summary>
    public static bool IsPrivate(string path) => IsEncrypted(path) || AccessList.Of(path) is { IsRestricted: true };

    /// <summary>Gives its maker full control of a file, and nobody else any.</summary>
    public static void Reclaim(string path)
    {
        var security = new FileSecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        new FileInfo(path).SetAccessControl(WithMaker(security));
    }

    private static bool IsEncrypted(string? path) => path is not null && File.GetAttributes(path).HasFlag(FileAttributes.Encrypted);

    private static FileStream CreateWithAccessList(string path, Lineage lineage, FileOptions options)
    {
        if (lineage.Source is not null && AccessList.Of(lineage.Source) is { IsRestricted: true } limit)
        {
            return Open(path, WithMaker(limit.Detached()), options);
        }

        if (lineage.Twin is null || AccessList.Of(lineage.Twin) is not AccessList wanted)
        {
            return Permissions.CreatePlain(path, options);
        }

        // A file that was moved here still has what its former folder handed down, whereas a new one gets this folder's.
        foreach (FileSecurity security in new[] { wanted.AsItIs(), wanted.Detached() })
        {
            FileStream stream = Open(path, security, options);
            if (AccessList.Of(path)?.AdmitsMoreThan(wanted, Maker()) != true)
            {
                return stream;
            }

            Permissions.Discard(stream);
        }

        // This server sets the permissions of new files itself. That is no loss unless the file had its own.
        if (wanted.IsRestricted)
        {
            throw new UnauthorizedAccessException("The file has permissions of its own, which a new file in this folder cannot be given.");
        }

        return Permissions.CreatePlain(path, options);
    }

    private static FileStream Open(string path, FileSecurity security, FileOptions options)
    {
        const FileSystemRights Rights = FileSystemRights.Read | FileSystemRights.Write | FileSystemRights.Synchronize;
#if NET
        return new FileInfo(path).Create(FileMode.CreateNew, Rights, FileShare.None, Permissions.BufferSize, options, security);
#else
        return new(path, FileMode.CreateNew, Rights, FileShare.None, Permissions.BufferSize, options, security);
#endif
    }

    // Whoever may only read a source must still be able to rename and overwrite the output.
    private static FileSecurity WithMaker(FileSecurity security)
    {
        security.AddAccessRule(new(Maker(), FileSystemRights.FullControl, AccessControlType.Allow));
        return security;
    }

    private static SecurityIdentifier Maker()
    {
        using var identity = WindowsIdentity.GetCurrent();
        return identity.User!;
    }
}
