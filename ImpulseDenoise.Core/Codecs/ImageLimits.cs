namespace ImpulseDenoise.Codecs;

/// <summary>How much of a file will be decoded. Checked against the header, before any pixels are allocated.</summary>
public sealed class ImageLimits
{
    /// <summary>The most pixels on one page.</summary>
    public long MaxPixels { get; init; } = 500_000_000;

    /// <summary>The most pages or frames in one file.</summary>
    public int MaxFrames { get; init; } = 10_000;

    /// <summary>The most bytes of samples in one file, once decoded.</summary>
    public long MaxDecodedBytes { get; init; } = 4L << 30;

    /// <summary>
    /// The arrays of a FITS file to read as pictures, besides those that are known to be. Each is an EXTNAME, in which * and ? are
    /// wildcards, or a number, where 0 is the primary array.
    /// </summary>
    public IReadOnlyList<string> FitsExtensions { get; init; } = [];
}
