namespace ImpulseDenoise.Inputs;

/// <summary>Turns PowerShell paths (relative to $PWD, on any PSDrive) into the file system's.</summary>
internal static class ProviderPaths
{
    private static readonly char[] Wildcards = ['*', '?'], Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>The path as written, wildcards and all; it need not exist.</summary>
    public static string Literal(this PSCmdlet cmdlet, string path)
    {
        string resolved;
        ProviderInfo provider;
        try
        {
            resolved = cmdlet.SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out provider, out _);
        }
        catch (SessionStateException error)
        {
            throw new Failure(ErrorId.PathNotFound, error.Message, error);
        }

        return provider.Name == "FileSystem"
            ? Normalize(resolved, Path.GetFullPath)
            : throw new Failure(ErrorId.InvalidInput, $"'{path}' is not in the file system.");
    }

    /// <summary>.NET Framework refuses a path with * or ?, so only the folders before the first of them are normalised.</summary>
    public static string Normalize(string path, Func<string, string> getFullPath)
    {
        const string LongPathPrefix = @"\\?\";
        int wildcard = path.IndexOfAny(Wildcards, path.StartsWith(LongPathPrefix, StringComparison.Ordinal) ? LongPathPrefix.Length : 0);
        if (wildcard < 0)
        {
            return getFullPath(path);
        }

        int tail = path.LastIndexOfAny(Separators, wildcard) + 1;
        return tail == 0 ? path : getFullPath(path.Substring(0, tail)) + path.Substring(tail);
    }

    public static IEnumerable<string> Matching(this PSCmdlet cmdlet, string pattern)
    {
        try
        {
            return cmdlet.GetResolvedProviderPathFromPSPath(pattern, out _);
        }
        catch (Exception error) when (error is SessionStateException or WildcardPatternException)
        {
            return [];
        }
    }

    public static bool Exists(string path) => File.Exists(path) || Directory.Exists(path);
}
