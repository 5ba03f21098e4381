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
    private readonly Dictionary<string, Reservation> _claims = new(RealPath.Comparer);
    private readonly HashSet<string> _flattened = new(RealPath.Comparer);

    public string Destination { get; } = RealPath.Of(destination);

    public ImageFormat? Format => format;

    public bool IsFile => isFile;

    /// <summary>For the end of the run.</summary>
    public string? Warning => _flattened.Count < 2
        ? null
        : $"Files from {_flattened.Count} folders all go straight into '{destination}'. "
            + "To keep their folders, give -SourceRoot with the top one.";

    /// <summary>A destination that is named like an image, and is no folder, is the one output file.</summary>
    public static OutputPlan Into(string destination, string? sourceRoot, ImageFormat? format)
    {
        ImageFormat? named = Directory.Exists(destination) ? null : FormatTable.FormatOfName(destination);
        if (named is null && File.Exists(destination))
        {
            throw new ArgumentException($"The destination '{destination}' is a file, not a folder.");
        }

        return new(destination, isFile: named is not null, sourceRoot, format ?? named);
    }

    public static Failure Exists(string target) =>
        new(ErrorId.DestinationExists, $"'{target}' already exists. Use -Force to overwrite it.");

    public string TargetOf(ImageSource source, string name) =>
        isFile ? destination : Path.Combine(destination, FolderOf(source), WithExtension(name, isFromFile: source.Path is not null));

    /// <summary>Whether a file is there only because this run writes it. Whether a listing includes one is a matter of timing.</summary>
    public bool Creates(string realPath) => _claims.TryGetValue(realPath, out Reservation claim) && claim.IsNewFile;

    /// <summary>Whether a file is, or would be, output of this or an earlier run into a destination inside the source tree.</summary>
    public bool IsOutput(ImageSource source, string realPath, string target)
    {
        if (RealPath.Comparer.Equals(realPath, RealPath.Of(target)))
        {
            return true;
        }

        bool isInsideSource = RootOf(source) is string root && RealPath.Below(RealPath.Of(root), Destination) is not null;
        return isInsideSource && RealPath.Below(Destination, realPath) is not null;
    }

    /// <summary>Reserves the output. False if this same file has it already, as when a list names it twice.</summary>
    public bool Claim(ImageSource source, string target)
    {
        if (!isFile && source.Path is not null && RootOf(source) is null)
        {
            _flattened.Add(Path.GetDirectoryName(source.Path)!);
        }

        string key = RealPath.Of(target);
        if (!_claims.TryGetValue(key, out Reservation claim))
        {
            _claims[key] = new(target, source.Label, IsNewFile: !File.Exists(target));
            return true;
        }

        if (source.Image is null && RealPath.Comparer.Equals(claim.Owner, source.Path))
        {
            return false;
        }

        if (isFile)
        {
            string cause = $"'{destination}' is named like one file, so it takes one input, and there are more. "
                + "Files are not joined. To write each under its own name, give -Destination a folder.";
            throw new Failure(ErrorId.DestinationConflict, cause) { IsReportedOnce = true };
        }

        bool differInCase = claim.Target != target && claim.Target.Equals(target, StringComparison.OrdinalIgnoreCase);
        string advice = differInCase ? "The destination ignores case, so rename one." : "To keep the folders apart, give -SourceRoot.";
        throw new Failure(ErrorId.DestinationConflict, $"Its output '{target}' is already that of '{claim.Owner}'. {advice}");
    }

    private string? RootOf(ImageSource source) => sourceRoot ?? source.Root;

    private string FolderOf(ImageSource source)
    {
        if (source.Path is null || RootOf(source) is not string root)
        {
            return "";
        }

        string relative = RealPath.Below(root, source.Path)
            ?? throw new Failure(ErrorId.InvalidInput, $"The file is not below the source root '{root}'.");
        return Path.GetDirectoryName(relative)!;
    }

    // An image made in memory has no extension yet; an unknown one, as in scan.001, is part of the name.
    private string WithExtension(string name, bool isFromFile)
    {
        ImageFormat? named = FormatTable.FormatOfName(name);
        bool fits = format is null ? isFromFile || named is not null : named == format;
        if (fits)
        {
            return name;
        }

        return (named is null ? name : FormatTable.StemOf(name)) + FormatTable.ExtensionOf(format ?? ImageFormat.Png);
    }

    private readonly record struct Reservation(string Target, string Owner, bool IsNewFile);
}
