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

    /// <summary>A sensor's hot or dead pixels and hits of radiation, demosaiced or not.</summary>
    HotPixels,

    /// <summary>Salt-and-pepper noise that JPEG compression has smeared over its neighbours.</summary>
    JpegSmear,

    /// <summary>Specks and pinholes on a scan.</summary>
    Speckle,

    /// <summary>Any other impulses: of several kinds or sizes, in one place only, or resized, blurred or compressed since.</summary>
    Mixed,
}
