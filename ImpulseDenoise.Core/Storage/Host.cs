using System.Runtime.InteropServices;

namespace ImpulseDenoise.Storage;

/// <summary>The operating system, asked at run time: Mono runs the .NET Framework build on Unix.</summary>
internal static class Host
{
#if NET
    [System.Runtime.Versioning.SupportedOSPlatformGuard("windows")]
#endif
    public static bool IsWindows { get; } = RuntimeInformation.IsOSPlatform(OSPlatform.Windows);

    /// <summary>Whether its usual file system takes names that differ only in case for one name.</summary>
    public static bool IgnoresCase { get; } = IsWindows || RuntimeInformation.IsOSPlatform(OSPlatform.OSX);
}
