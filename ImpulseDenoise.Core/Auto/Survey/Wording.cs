using static System.FormattableString;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>Numbers as a reason tells them to users.</summary>
internal static class Wording
{
    /// <summary>A smaller share is easier to read as "1 in 2,000".</summary>
    private const double LeastPercentage = 0.001;

    /// <summary>"1 spot" or "1,200 spots".</summary>
    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>"About 1.5% of the pixels", as the start of a sentence.</summary>
    public static string Share(double share) => share switch
    {
        >= LeastPercentage => Invariant($"About {TwoDigits(100 * share):0.##}% of the pixels"),
        > 0 => Invariant($"About 1 in {TwoDigits(1 / share):N0} of the pixels"),
        _ => "Hardly any of the pixels",
    };

    private static double TwoDigits(double value)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return Math.Round(value / unit) * unit;
    }
}
