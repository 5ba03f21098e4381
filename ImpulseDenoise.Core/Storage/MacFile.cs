#if NET
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ImpulseDenoise.Storage;

/// <summary>What macOS keeps about a file and .NET has no calls for: its ACL, and extended attributes such as Finder's tags.</summary>
internal static class MacFile
{
    public static void CopyAclAndExtendedAttributes(string model, SafeFileHandle file)
    {
        const uint Acl = 1, ExtendedAttributes = 4;
        using SafeFileHandle from = File.OpenHandle(model);

        // It fails on volumes that have neither.
        _ = CopyFile(from, file, 0, Acl | ExtendedAttributes);
    }

    [DllImport("libc", EntryPoint = "fcopyfile")]
    private static extern int CopyFile(SafeFileHandle from, SafeFileHandle to, nint state, uint parts);
}
#endif
