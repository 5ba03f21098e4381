namespace ImpulseDenoise.Baselines;

/// <summary>Rank-ordered logarithmic differences.</summary>
internal sealed class RoldDetector() : RankOrderDetector(threshold: 15, logarithmic: true);
