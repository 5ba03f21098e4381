using static System.FormattableString;

namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>One row of the results.</summary>
/// <param name="Work">What we did, by which the row is found in the manual.</param>
/// <param name="Ours">What it cost.</param>
/// <param name="Against">What that is set against.</param>
/// <param name="Theirs">What that cost, or null if the peer is not installed.</param>
/// <param name="Target">The highest ratio that we aim for, if there is one.</param>
/// <param name="Unit">Of both costs.</param>
internal sealed record Figure(string Work, double Ours, string Against, double? Theirs, double? Target, string Unit = "s")
{
    /// <summary>For the manual, whose readers are choosing a tool and have no use for our targets.</summary>
    public string Row => Theirs is double theirs
        ? Invariant($"| {Work} | {Show(Ours)} | {Against} | {Show(theirs)} | {Ours / theirs:G3} |")
        : $"| {Work} | {Show(Ours)} | {Against} | not installed | |";

    /// <summary>For the console.</summary>
    public string RowWithTarget => (Theirs, Target) is (double theirs, double target)
        ? Invariant($"{Row} Target {target:G3} | Met: {(Ours / theirs <= target ? "yes" : "NO")} |")
        : Row;

    private string Show(double value)
    {
        const double RoundsToOne = 0.9995, RoundsToFourDigits = 999.5;
        if (Unit == "s" && value < RoundsToOne)
        {
            return Invariant($"{value * 1000:G3} ms");
        }

        return value < RoundsToFourDigits ? Invariant($"{value:G3} {Unit}") : Invariant($"{value:N0} {Unit}");
    }
}
