namespace ImpulseDenoise.Results;

/// <summary>Its properties are FonSon's parameters and nothing else, so that -Parameter takes it, also after it was saved.</summary>
public sealed class FonSonThreshold
{
    internal FonSonThreshold((int Hdv, int Hmv) thresholds) => (Hdv, Hmv) = thresholds;

    public int Hdv { get; }

    public int Hmv { get; }
}
