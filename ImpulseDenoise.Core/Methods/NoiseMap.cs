using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Methods;

/// <summary>Which samples of an image are flagged as noise.</summary>
public sealed class NoiseMap
{
    private long? _count;

    internal NoiseMap(RasterImage image, IReadOnlyList<Findings> pages) => (Image, Pages) = (image, pages);

    /// <summary>The name of the image.</summary>
    public string Name => Image.Name;

    /// <summary>The path of the image, if it came from a file.</summary>
    public string? Path => Image.Path;

    /// <summary>The width of the first page in pixels.</summary>
    public int Width => Image.Width;

    /// <summary>The height of the first page in pixels.</summary>
    public int Height => Image.Height;

    /// <summary>The number of flagged samples, over all colour channels and pages.</summary>
    public long Count => _count ??= Pages.SelectMany(page => page.Masks).Sum(mask => (long)mask.Count());

    /// <summary>The flagged share of all colour samples, 0 to 1.</summary>
    public double Density => (double)Count / Image.Frames.Sum(frame => frame.SampleCount);

    internal RasterImage Image { get; }

    internal IReadOnlyList<Findings> Pages { get; }

    /// <summary>Whether the image was read as a raw mosaic, as its repair then must be.</summary>
    internal bool Bayer { get; init; }

    /// <summary>What the detector concluded, if it is one that does.</summary>
    internal Diagnosis? Diagnosis => Pages.All(page => page.Diagnosis is not null)
        ? Diagnosis.OfPages([.. Pages.Select(page => page.Diagnosis!)], Image.Frames)
        : null;

    /// <summary>
    /// Flags the samples of <paramref name="image"/> that are light in <paramref name="mask"/>:
    /// over half its brightest value, and not transparent.
    /// A grey mask applies to every channel, and a single page to every page.
    /// </summary>
    /// <exception cref="ArgumentException">The mask does not fit the image.</exception>
    public static NoiseMap FromMask(RasterImage image, RasterImage mask) => MaskPicture.Apply(MaskPicture.Read(mask), image);

    /// <summary>The map as an 8-bit picture, white where flagged. It is grey unless the channels' flags differ.</summary>
    public RasterImage ToImage() => MaskPicture.Draw(this);

    /// <inheritdoc/>
    public override string ToString() => $"{Name} ({Count} flagged)";
}
