using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>Noise that lies within <paramref name="Band"/> of the extremes, at these rates for each channel.</summary>
internal sealed record EndNoise(Diagnosis Diagnosis, float Band, IReadOnlyList<(double Low, double High)> Rates, bool IsShared);

/// <summary>Noise that can be told only by how badly it fits. It takes any value, or crowds towards the ends.</summary>
internal sealed record OutlierNoise(Diagnosis Diagnosis, bool FavoursEnds, bool IsShared);
