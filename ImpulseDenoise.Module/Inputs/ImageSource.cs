using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;

namespace ImpulseDenoise.Inputs;

/// <summary>One input: a file not yet read, an image, or a noise map with its image.</summary>
internal sealed record ImageSource
{
    public ImageSource(string path) => Path = path;

    public ImageSource(RasterImage image) => (Image, Path) = (image, image.Path);

    public ImageSource(NoiseMap map)
        : this(map.Image) => Map = map;

    public string? Path { get; }

    public RasterImage? Image { get; }

    public NoiseMap? Map { get; }

    /// <summary>The folder whose tree this file was found in, and which an output tree mirrors.</summary>
    public string? Root { get; init; }

    /// <summary>Whether a walk, a wildcard or the pipeline brought it, so that nobody may have chosen it.</summary>
    public bool IsListed { get; init; }

    /// <summary>What messages call it.</summary>
    public string Label => Path ?? Name;

    public string Name => Image?.Name ?? System.IO.Path.GetFileName(Path!);

    public RasterImage Load(ImageLimits limits, CancellationToken cancellation) =>
        Image ?? ImageFile.Load(Path!, limits, cancellation);

    /// <summary>What reading passed over. For an image that was piped in, the command that read it has said so.</summary>
    public IReadOnlyList<string> NotesOn(RasterImage loaded) => Image is null ? ReadWarnings.Of(loaded) : [];

    /// <summary>Null unless it is a PDF that has not been read yet.</summary>
    public PagewiseFile? OpenPagewise(ImageLimits limits, CancellationToken cancellation) =>
        Image is null ? PagewiseFile.TryOpen(Path!, limits, cancellation) : null;

    /// <summary>How much is in memory at once. For a file, that is told from its headers.</summary>
    public long DecodedBytes(ImageLimits limits, bool pagewise, CancellationToken cancellation)
    {
        if (Image is not null)
        {
            return Image.Frames.Sum(frame => frame.SampleCount * frame.Color[0].BytesPerSample);
        }

        using PagewiseFile? file = pagewise ? OpenPagewise(limits, cancellation) : null;
        if (file is not null)
        {
            return file.LargestPageBytes;
        }

        using FileStream stream = ImageFile.Open(Path!);
        return ImageCodec.Identify(stream, limits).DecodedBytes;
    }
}
