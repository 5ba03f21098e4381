using ImpulseDenoise.Codecs;

namespace ImpulseDenoise.Inputs;

/// <summary>-Filter, -Include and -Exclude. As in Get-ChildItem they ignore case, and do not keep a walk out of a folder.</summary>
internal sealed class NameFilter
{
    private readonly WildcardPattern[] _filter, _include, _exclude;

    /// <exception cref="ArgumentException">A pattern is malformed, or names a folder.</exception>
    public NameFilter(string? filter, string[]? include, string[]? exclude)
    {
        // A file system's filter knows only * and ?, and its *.* also matches names without a dot.
        _filter = filter is null or "" or "*.*" ? [] : [Pattern(filter.Replace("`", "``").Replace("[", "`[").Replace("]", "`]"))];
        _include = [.. (include ?? []).Where(text => !string.IsNullOrEmpty(text)).Select(Pattern)];
        _exclude = [.. (exclude ?? []).Where(text => !string.IsNullOrEmpty(text)).Select(Pattern)];
    }

    public static WildcardPattern Pattern(string text)
    {
        if (text.Contains('/') || text.Contains(Path.DirectorySeparatorChar))
        {
            throw new ArgumentException($"The pattern '{text}' is matched against the names of files, so it cannot hold a folder.");
        }

        var pattern = new WildcardPattern(text, WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant);
        try
        {
            // A pattern is parsed when it is first used.
            _ = pattern.IsMatch("");
            return pattern;
        }
        catch (WildcardPatternException error)
        {
            throw new ArgumentException(error.Message, error);
        }
    }

    public bool Admits(string name) =>
        _filter.All(pattern => pattern.IsMatch(name))
        && (_include.Length == 0 || _include.Any(pattern => pattern.IsMatch(name)))
        && !_exclude.Any(pattern => pattern.IsMatch(name));

    /// <summary>Whether a pattern picks this file for its extension, as *.pdf and *.fits* do and scan* does not.</summary>
    public bool AsksForKindOf(string name, WildcardPattern? ofPath)
    {
        string otherKind = FormatTable.StemOf(name) + ".###";
        return _filter.Concat(_include).Append(ofPath).Any(pattern => pattern?.IsMatch(name) == true && !pattern.IsMatch(otherKind));
    }
}
