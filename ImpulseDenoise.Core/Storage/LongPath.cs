namespace ImpulseDenoise.Storage;

/// <summary>The \\?\ form of Windows paths, which alone may pass 260 letters in Windows PowerShell 5.1 and in native calls.</summary>
internal static class LongPath
{
    private const string Prefix = @"\\?\", SharePrefix = @"\\?\UNC\", DevicePrefix = @"\\.\", Share = @"\\";

    /// <summary>MAX_PATH, less the 12 letters that Windows keeps free in a folder's path for a short file name.</summary>
    private const int Limit = 248;

    /// <summary>A full path as this system can open it, however long.</summary>
    public static string Of(string fullPath) => Host.IsWindows && fullPath.Length >= Limit ? Extended(fullPath) : fullPath;

    public static string Extended(string fullPath)
    {
        if (Begins(fullPath, Prefix) || Begins(fullPath, DevicePrefix))
        {
            return fullPath;
        }

        return Begins(fullPath, Share) ? SharePrefix + fullPath.Substring(Share.Length) : Prefix + fullPath;
    }

    /// <summary>The form that people write. A volume without a drive letter has none, and keeps its prefix.</summary>
    public static string Ordinary(string path)
    {
        if (Begins(path, SharePrefix))
        {
            return Share + path.Substring(SharePrefix.Length);
        }

        bool hasDrive = Begins(path, Prefix) && path.Length > Prefix.Length + 1 && path[Prefix.Length + 1] == ':';
        return hasDrive ? path.Substring(Prefix.Length) : path;
    }

    private static bool Begins(string path, string prefix) => path.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
}
