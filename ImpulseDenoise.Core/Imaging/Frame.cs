namespace ImpulseDenoise.Imaging;

internal enum ColorModel
{
    Gray,
    Rgb,
    Cmyk,

    /// <summary>The four sites of a Bayer mosaic as half-size planes; exists only inside a repair.</summary>
    Mosaic,
}

/// <summary>
/// One page of a document or frame of an animation. Its planes share one size, sample type and range.
/// Palette pictures are expanded to grey or RGB, and the larger value is the lighter (for CMYK, the more ink).
/// </summary>
/// <param name="Model">What the colour planes mean.</param>
/// <param name="Color">The planes that may hold noise.</param>
/// <param name="BitDepth">Bits per sample; 32 is float.</param>
internal sealed record Frame(ColorModel Model, IReadOnlyList<Plane> Color, int BitDepth)
{
    /// <summary>Never examined or changed.</summary>
    public Plane? Alpha { get; init; }

    /// <summary>Whether the colour samples are already multiplied by alpha, so that none may exceed it.</summary>
    public bool IsPremultiplied { get; init; }

    /// <summary>Pixels that the file says hold no measurement. They are never evidence, never changed and never used to fill.</summary>
    public Mask? NoData { get; init; }

    /// <summary>A page that is about the picture, such as a mask or a quality plane. It is never examined or changed.</summary>
    public bool IsAuxiliary { get; init; }

    /// <summary>Whether the file says that this grey page is a Bayer mosaic.</summary>
    public bool IsMosaic { get; init; }

    /// <summary>What the codec needs to write this page back as it was; opaque to everything else.</summary>
    public object? Traits { get; init; }

    public int Width => Color[0].Width;

    public int Height => Color[0].Height;

    public SampleRange Range => Color[0].Range;

    public long PixelCount => (long)Width * Height;

    public long SampleCount => PixelCount * Color.Count;
}
