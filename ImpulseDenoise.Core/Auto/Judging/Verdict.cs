using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Auto.Judging;

/// <summary>A diagnosis, and what was learnt on the way to it that helps to find the noisy samples.</summary>
internal record Verdict(Diagnosis Diagnosis)
{
    /// <summary>Noise that has been found already. Unless the verdict is one of the kinds below, there is no other.</summary>
    public IReadOnlyList<Speck> Specks { get; init; } = [];

    /// <summary>The noise lies within <paramref name="Band"/> of the extremes, at these rates for each channel.</summary>
    internal sealed record Extremes(Diagnosis Diagnosis, float Band, IReadOnlyList<(double Low, double High)> Rates, bool IsShared) : Verdict(Diagnosis);

    /// <summary>The noise can be told only by how badly it fits. It takes any value, or crowds towards the ends.</summary>
    internal sealed record Outliers(Diagnosis Diagnosis, bool FavoursEnds, bool IsShared) : Verdict(Diagnosis);

    /// <summary>Specks are strewn over the page, and the faint ones are still to be found.</summary>
    internal sealed record Strewn(Diagnosis Diagnosis) : Verdict(Diagnosis);
}
