using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Inputs;

/// <summary>Turns whatever was passed or piped into image sources.</summary>
internal sealed class InputResolver(PSCmdlet cmdlet, FolderWalk walk)
{
    public IEnumerable<ImageSource> FromObject(object input, bool piped) => Rows.Unwrap(input) switch
    {
        RasterImage image => [new(image)],
        NoiseMap map => [new(map)],
        NoiseEstimate { Image: RasterImage image } => [new(image)],
        string text => string.IsNullOrWhiteSpace(text) ? [] : FromPath(text, wildcards: true, piped),
        FileSystemInfo item => FromItem(item.FullName, piped),
        _ when Rows.PathOf(input) is string path => FromPath(path, wildcards: false, piped),
        _ when Rows.IsBlank(input) => [],
        PSObject => throw (Rows.FieldsOf(input).Has("Path")
            ? new Failure(ErrorId.InvalidInput, "A row's Path is blank.")
            : Rows.WrongColumns(input, "A row has no Path.")),
        var other => throw new Failure(ErrorId.InvalidInput, $"A {other!.GetType().Name} is not an image, a file or a row with a Path."),
    };

    /// <summary>A path that exists as written is never a pattern, so names with brackets need no escaping.</summary>
    public IEnumerable<ImageSource> FromPath(string text, bool wildcards, bool piped = false)
    {
        string path = cmdlet.Literal(text);
        if (ProviderPaths.Exists(path))
        {
            return FromItem(path, piped);
        }

        // Lists typed by hand have stray spaces around their values.
        if (text != text.Trim())
        {
            return FromPath(text.Trim(), wildcards, piped);
        }

        if (wildcards && WildcardPattern.ContainsWildcardCharacters(text))
        {
            return FromPattern(text, path);
        }

        // Escaped brackets, as tab completion writes them for -Path.
        string unescaped = wildcards ? WildcardPattern.Unescape(text) : text;
        return unescaped == text ? FromItem(path, piped) : FromPath(unescaped, wildcards: false, piped);
    }

    private ImageSource[] FromPattern(string text, string path)
    {
        string? parent = Path.GetDirectoryName(path);
        WildcardPattern pattern = NameFilter.Pattern(Path.GetFileName(path));
        int ruledOut = walk.RuledOut;
        ImageSource[] matches = walk.Recurses && Directory.Exists(parent)
            ? [.. Tree(parent, parent, pattern)]
            : [.. cmdlet.Matching(text).SelectMany(match => FromListed(match, pattern))];
        return matches.Length > 0 || walk.RuledOut > ruledOut
            ? matches
            : throw new Failure(ErrorId.PathNotFound, "No file matches the path.");
    }

    // A folder that was named is the root of its tree.
    private IEnumerable<ImageSource> FromItem(string path, bool piped)
    {
        if (piped)
        {
            return FromListed(path, pattern: null);
        }

        if (Directory.Exists(path))
        {
            return Tree(path, path, pattern: null);
        }

        return !File.Exists(path) || walk.TakesNamed(path) ? [new(path)] : [];
    }

    // A folder among listed items keeps its name.
    private IEnumerable<ImageSource> FromListed(string path, WildcardPattern? pattern)
    {
        if (!walk.TakesListed(path, pattern))
        {
            return [];
        }

        return Directory.Exists(path)
            ? Tree(path, Path.GetDirectoryName(path.TrimEnd(Path.DirectorySeparatorChar)) ?? path, pattern: null)
            : [new(path) { IsListed = true }];
    }

    private IEnumerable<ImageSource> Tree(string folder, string root, WildcardPattern? pattern) =>
        walk.Images(folder, pattern).Select(file => new ImageSource(file) { Root = root, IsListed = true });
}
