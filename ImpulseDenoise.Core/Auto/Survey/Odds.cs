namespace ImpulseDenoise.Auto.Survey;

/// <summary>Evidence is kept as the natural logarithm of its odds, in which independent pieces add up.</summary>
internal static class Odds
{
    /// <summary>For what is counted and not estimated.</summary>
    public const double Certain = 20;

    /// <summary>For what anyone would see at a glance.</summary>
    public const double Plain = 7;

    public static double ToProbability(double logOdds) => 1 / (1 + Math.Exp(-logOdds));

    public static double Of(double probability) => Math.Log(probability / (1 - probability));
}
