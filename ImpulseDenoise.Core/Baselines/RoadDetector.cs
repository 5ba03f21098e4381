namespace ImpulseDenoise.Baselines;

/// <summary>Rank-ordered absolute differences.</summary>
internal sealed class RoadDetector() : RankOrderDetector(threshold: 18, logarithmic: false);
