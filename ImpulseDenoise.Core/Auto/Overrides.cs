using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Auto;

/// <summary>What users can set on Auto and Fast.</summary>
internal class Overrides
{
    [Tunable("The kind of noise, where it should not be worked out from the image.")]
    public NoiseModel? Model { get; set; }

    [Tunable("From 0 to 1; higher flags more.", 0, 1)]
    public double Sensitivity { get; set; } = 0.5;

    [Tunable("Whether to flag bright impulses, dark ones or both.")]
    public Polarity Polarity { get; set; }

    [Tunable("The most pixels that a speck or a cluster of hot pixels can have.", 1, 10000)]
    public int? MaxSpeckSize { get; set; }

    [Tunable("Whether to repair pages in doubt too.")]
    public bool IncludeSuspected { get; set; }

    public Criteria CriteriaFor(Frame frame) => Criteria.For(frame, Polarity, Sensitivity, MaxSpeckSize);
}
