namespace ImpulseDenoise.Noise;

/// <summary>A kind of impulse noise.</summary>
public enum NoiseModel
{
    /// <summary>The image is clean.</summary>
    None,

    /// <summary>Samples are black or white.</summary>
    SaltAndPepper,

    /// <summary>Samples lie within a few levels of black or white.</summary>
    Ranged,

    /// <summary>Samples take any value.</summary>
    RandomValued,

    /// <summary>Sparse hot or dead pixels and zingers over sensor noise.</summary>
    HotPixels,

    /// <summary>Salt-and-pepper noise that JPEG compression has smeared over its neighbours.</summary>
    JpegSmear,

    /// <summary>Specks on a bilevel scan.</summary>
    Speckle,

    /// <summary>Any other impulses: of several kinds or sizes, in one place only, or resized, blurred or compressed since.</summary>
    Mixed,
}
