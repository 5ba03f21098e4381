namespace ImpulseDenoise.Storage;

/// <summary>
/// Compares full paths. Whether case matters is up to each folder, not the system: Linux mounts cards and shares that ignore it, and
/// Windows and macOS have folders that mind it. So where two paths differ in nothing else, the folder is asked.
/// </summary>
internal sealed class PathComparer : StringComparer
{
    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    public override int Compare(string? x, string? y)
    {
        int order = OrdinalIgnoreCase.Compare(x, y);
        return order != 0 || Equals(x, y) ? order : Ordinal.Compare(x, y);
    }

    public override int GetHashCode(string obj) => OrdinalIgnoreCase.GetHashCode(obj);

    public override bool Equals(string? x, string? y)
    {
        if (x is null || y is null || x == y)
        {
            return x == y;
        }

        if (!OrdinalIgnoreCase.Equals(x, y))
        {
            return false;
        }

        // The root is a drive or a share, whose name ignores case.
        string folder = Path.GetPathRoot(x) ?? "";
        string[] first = x.Substring(folder.Length).Split(Separators), second = y.Substring(folder.Length).Split(Separators);
        for (int i = 0; i < first.Length; i++)
        {
            if (first[i] != second[i] && !AreOneName(folder, first[i], second[i]))
            {
                return false;
            }

            folder = Path.Combine(folder, first[i]);
        }

        return true;
    }

    private static bool AreOneName(string folder, string first, string second)
    {
        HashSet<string> names = NamesIn(folder);
        return !(names.Contains(first) && names.Contains(second)) && IgnoresCase(folder, names);
    }

    // A folder ignores case if it finds an entry under a spelling that it does not list. One with nothing to try is like its parent.
    private static bool IgnoresCase(string folder, HashSet<string> names)
    {
        if (names.Select(OtherCase).FirstOrDefault(name => !names.Contains(name)) is string unlisted)
        {
            string path = LongPath.Of(Path.Combine(folder, unlisted));
            return File.Exists(path) || Directory.Exists(path);
        }

        string? parent = folder.Length == 0 ? null : Path.GetDirectoryName(folder);
        return parent is null ? Host.IgnoresCase : IgnoresCase(parent, NamesIn(parent));
    }

    // File systems agree only on the case of ASCII letters.
    private static string OtherCase(string name)
    {
        const int CaseBit = 'a' ^ 'A';
        return string.Concat(name.Select(letter => (letter | CaseBit) is >= 'a' and <= 'z' ? (char)(letter ^ CaseBit) : letter));
    }

    private static HashSet<string> NamesIn(string folder)
    {
        try
        {
            return [.. new DirectoryInfo(LongPath.Of(folder)).EnumerateFileSystemInfos().Select(entry => entry.Name)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return [];
        }
    }
}
