using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>The user's overrides, as they apply to the sample values of one page.</summary>
/// <param name="Low">Whether impulses below their surroundings count.</param>
/// <param name="High">Whether impulses above their surroundings count.</param>
/// <param name="Strictness">Scales thresholds: 1 by default, 2 at the lowest sensitivity and 0.5 at the highest.</param>
/// <param name="MaxSpeckSize">The largest speck in pixels, if the user gave one.</param>
internal readonly record struct Criteria(bool Low, bool High, float Strictness, int? MaxSpeckSize)
{
    public static Criteria For(Frame frame, Polarity polarity, double sensitivity, int? maxSpeckSize)
    {
        // More ink is darker.
        Polarity high = frame.Model == ColorModel.Cmyk ? Polarity.Dark : Polarity.Bright;
        float strictness = (float)Math.Pow(2, 1 - (2 * sensitivity));
        return new(polarity != high, polarity == Polarity.Both || polarity == high, strictness, maxSpeckSize);
    }

    /// <summary>Scales odds and rates, which need a wider swing than thresholds to matter.</summary>
    public float Odds => Strictness * Strictness * Strictness;

    public bool Allows(bool high) => high ? High : Low;
}
