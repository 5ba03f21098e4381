using ImpulseDenoise.Codecs;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Batch;

/// <summary>Decides where each input of one run goes, and sees to it that no two share an output.</summary>
/// <param name="destination">A folder, or with <paramref name="isFile"/> the one output file.</param>
/// <param name="isFile">Whether the destination is a file.</param>
/// <param name="sourceRoot">The folder whose tree to mirror; by default the one that the input was found in.</param>
/// <param name="format">Set to change the extension.</param>
internal sealed class OutputPlan(string destination, bool isFile, string? sourceRoot, ImageFormat? format)
{
    private readonly Dictionary<string, string> _claims = new(RealPath.Comparer);

    public string Destination { get; } = RealPath.Of(destination);

    public string TargetOf(ImageSource source, string name)
    {
        if (isFile)
        {
            return destination;
        }

        string? root = sourceRoot ?? source.Root;
        string relative = root is null || source.Path is null ? name : Path.Combine(
            Path.GetDirectoryName(RealPath.Below(root, source.Path) ?? throw new Failure(ErrorId.InvalidInput, $"The file is not below the source root '{root}'."))!, name);
        string extension = Path.GetExtension(relative);
        ImageFormat? named = FormatTable.FormatOfExtension(extension);

        // An image made in memory has no extension yet; an unknown one, as in scan.001, is part of the name.
        if (format is null ? source.Path is null && named is null : named != format)
        {
            relative = (named is null ? relative : Path.ChangeExtension(relative, null)) + FormatTable.ExtensionOf(format ?? ImageFormat.Png);
        }

        return Path.Combine(destination, relative);
    }

    /// <summary>Whether a file is, or would be, output of this or an earlier run into a destination inside the source tree.</summary>
    public bool IsOutput(ImageSource source, string target)
    {
        string path = RealPath.Of(source.Path!);
        string? root = sourceRoot ?? source.Root;
        return RealPath.Comparer.Equals(path, RealPath.Of(target))
            || (root is not null && RealPath.Below(RealPath.Of(root), Destination) is not null && RealPath.Below(Destination, path) is not null);
    }

    /// <summary>Reserves the output. False if this same file has it already, as when a list names it twice.</summary>
    public bool Claim(ImageSource source, string target)
    {
        string key = RealPath.Of(target);
        if (!_claims.TryGetValue(key, out string? owner))
        {
            _claims[key] = source.Label;
            return true;
        }

        return source.Image is null && RealPath.Comparer.Equals(owner, source.Path) ? false : throw new Failure(
            ErrorId.DestinationConflict, $"Its output '{target}' is already that of '{owner}'. To keep the folders apart, give -SourceRoot.");
    }

    public static Failure Exists(string target) => new(ErrorId.DestinationExists, $"'{target}' already exists. Use -Force to overwrite it.");
}
