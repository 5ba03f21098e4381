namespace ImpulseDenoise.Auto.Survey;

/// <summary>Evidence is kept as the natural logarithm of its odds, in which independent pieces add up.</summary>
internal static class Odds
{
    /// <summary>For what is counted and not estimated.</summary>
    public const double Certain = 20;

    /// <summary>For what anyone would see at a glance.</summary>
    public const double Plain = 7;

    /// <summary>What a repair takes as a rule. The trainer prints how many held-out pictures pass this and the next two.</summary>
    public static double Sure { get; } = Of(0.9);

    /// <summary>What it takes where the noise is much like detail.</summary>
    public static double Surer { get; } = Of(0.97);

    /// <summary>What it takes where a mistake costs most.</summary>
    public static double Surest { get; } = Of(0.99);

    public static double ToProbability(double logOdds) => 1 / (1 + Math.Exp(-logOdds));

    public static double Of(double probability) => Math.Log(probability / (1 - probability));
}
