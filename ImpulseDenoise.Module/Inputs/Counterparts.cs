using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Inputs;

/// <summary>A parameter such as -Reference or -Mask: one image, map or file for every input, or a folder with a file for each.</summary>
internal sealed class Counterparts
{
    private readonly string _role;
    private readonly string? _folder;
    private readonly ImageLimits _limits;
    private readonly CancellationToken _cancellation;
    private readonly Dictionary<string, ILookup<string, string>> _listings = [];

    /// <summary>A single file is read at once, so that a bad one stops the command before any work is done.</summary>
    public Counterparts(PSCmdlet cmdlet, string role, object value, ImageLimits limits, CancellationToken cancellation)
    {
        (_role, _limits, _cancellation) = (role, limits, cancellation);
        Single = Rows.Unwrap(value) switch
        {
            RasterImage image => image,
            NoiseMap map => map.ToImage(),
            _ => null,
        };
        if (Single is null)
        {
            string path = cmdlet.Literal(Rows.PathOf(value)
                ?? throw new Failure(ErrorId.InvalidParameter, $"The {role} must be an image, a file or a folder."));
            (_folder, Single) = Directory.Exists(path) ? (path, null) : ((string?)null, Load(path));
        }
    }

    public RasterImage? Single { get; }

    /// <summary>In a folder: the same relative path or name, else the one image with that name and another extension.</summary>
    public RasterImage For(ImageSource source)
    {
        if (_folder is null)
        {
            return Single!;
        }

        string relative = (source.Root is null ? null : RealPath.Below(source.Root, source.Label)) ?? source.Name;
        string path = Find(Path.Combine(_folder, relative)) ?? Find(Path.Combine(_folder, source.Name))
            ?? throw new Failure(ErrorId.ReferenceNotFound, $"There is no {_role} of that name in '{_folder}'.");
        return Load(path);
    }

    // Export-Image names the mask of a.png a.mask.png.
    private static string Stem(string path)
    {
        string stem = FormatTable.StemOf(path);
        return stem.EndsWith(".mask", StringComparison.Ordinal) ? Path.GetFileNameWithoutExtension(stem) : stem;
    }

    private RasterImage Load(string path) => File.Exists(path)
        ? Errors.About($"Cannot read the {_role}", path, () => ImageFile.Load(path, _limits, _cancellation))
        : throw new Failure(ErrorId.ReferenceNotFound, $"The {_role} '{path}' does not exist.");

    private string? Find(string wanted)
    {
        if (File.Exists(wanted))
        {
            return wanted;
        }

        string stem = FormatTable.StemOf(wanted);
        string[] similar = [.. Listing(Path.GetDirectoryName(wanted)!)[stem]];
        if (similar.Any(file => Stem(file) == stem))
        {
            similar = [.. similar.Where(file => Stem(file) == stem)];
        }

        return similar.Length <= 1
            ? similar.FirstOrDefault()
            : throw new Failure(ErrorId.ReferenceNotFound, $"More than one file could be the {_role}: {string.Join(", ", similar)}.");
    }

    private ILookup<string, string> Listing(string folder)
    {
        lock (_listings)
        {
            if (!_listings.TryGetValue(folder, out ILookup<string, string>? listing))
            {
                _listings[folder] = listing = (Directory.Exists(folder) ? Directory.GetFiles(folder) : [])
                    .Where(file => FormatTable.FormatOfName(file) is not null)
                    .ToLookup(Stem, StringComparer.OrdinalIgnoreCase);
            }

            return listing;
        }
    }
}
