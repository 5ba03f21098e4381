using System.Security.AccessControl;
using System.Security.Principal;

namespace ImpulseDenoise.Storage;

/// <summary>Who may use a file on Windows: its discretionary access control list.</summary>
#if NET
[System.Runtime.Versioning.SupportedOSPlatform("windows")]
#endif
internal sealed class AccessList(FileSecurity security)
{
    private const FileSystemRights ToContent = FileSystemRights.ReadData | FileSystemRights.WriteData;

    private readonly FileSystemAccessRule[] _rules = [.. security
        .GetAccessRules(includeExplicit: true, includeInherited: true, typeof(SecurityIdentifier))
        .Cast<FileSystemAccessRule>()];

    /// <summary>Whether someone has cut the file off from its folder's permissions, or has barred a reader from it.</summary>
    public bool IsRestricted => security.AreAccessRulesProtected || _rules.Any(rule => !rule.IsInherited && BarsReading(rule));

    /// <summary>Null where the volume keeps no lists, or this user may not see them.</summary>
    public static AccessList? Of(string path)
    {
        try
        {
            return new(new FileInfo(path).GetAccessControl(AccessControlSections.Access));
        }
        catch (Exception error) when (error is UnauthorizedAccessException or NotSupportedException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>For a new file in the same folder, which goes on following that folder.</summary>
    public FileSecurity AsItIs() => security;

    /// <summary>For a new file that has these same rules, whatever its folder hands down.</summary>
    public FileSecurity Detached()
    {
        var detached = new FileSecurity();
        detached.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        foreach (FileSystemAccessRule rule in _rules)
        {
            // The factory takes generic rights too, which the constructor refuses.
            detached.AddAccessRule((FileSystemAccessRule)detached.AccessRuleFactory(
                rule.IdentityReference,
                (int)rule.FileSystemRights,
                isInherited: false,
                InheritanceFlags.None,
                PropagationFlags.None,
                rule.AccessControlType));
        }

        return detached;
    }

    /// <summary>Whether anyone but <paramref name="maker"/> may read or write here and not under <paramref name="other"/>.</summary>
    public bool AdmitsMoreThan(AccessList other, SecurityIdentifier maker) => _rules.Concat(other._rules)
        .Select(rule => rule.IdentityReference)
        .Where(who => !maker.Equals(who))
        .Any(who => (Rights(who, AccessControlType.Allow) & ~other.Rights(who, AccessControlType.Allow)) != 0
            || (other.Rights(who, AccessControlType.Deny) & ~Rights(who, AccessControlType.Deny)) != 0);

    private static bool BarsReading(FileSystemAccessRule rule) =>
        rule.AccessControlType == AccessControlType.Deny && rule.FileSystemRights.HasFlag(FileSystemRights.ReadData);

    private FileSystemRights Rights(IdentityReference who, AccessControlType type) => _rules
        .Where(rule => rule.IdentityReference == who && rule.AccessControlType == type)
        .Aggregate(default(FileSystemRights), (rights, rule) => rights | (rule.FileSystemRights & ToContent));
}
