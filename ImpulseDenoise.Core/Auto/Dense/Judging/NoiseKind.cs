namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>What the judge tells apart, in the order of its answers.</summary>
internal enum NoiseKind
{
    /// <summary>Single samples at or near black and white.</summary>
    Ends,

    /// <summary>Single samples of any value.</summary>
    Random,

    /// <summary>The first kind after JPEG.</summary>
    Smear,

    /// <summary>Bad sites of a sensor, demosaiced or not.</summary>
    Hot,

    /// <summary>Specks on a scan.</summary>
    Speckle,

    /// <summary>Anything else.</summary>
    Mixed,
}
