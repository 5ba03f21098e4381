using System.Text.RegularExpressions;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Reporting;

namespace ImpulseDenoise;

/// <summary>The wording that commands share, for -Verbose and for the Reason of a file that is skipped.</summary>
internal static class Reasons
{
    public const string Repeated = "it was listed before";

    public const string Filtered = "-Filter, -Include or -Exclude rules it out";

    public const string OutputExists = "Its output exists already.";

    public const string WasUndone = "Its repair was undone, and it has not changed since. Use -Force to repair it again.";

    public const string DoneBefore = "An earlier run in the log did it. Use -Force to do it again.";

    public const string RepairedBefore = "An earlier run in the log repaired it. To repair it in another way, undo that first.";

    private static readonly Regex PastPassive = new(@"\b(was|were)(?= (\w+ed|written|kept|laid|left|lost)\b)");

    public static string PassedOver(string reason) => $"Passed over, as {reason}.";

    public static string ModelAndDensity(Diagnosis diagnosis) => $"{diagnosis.Model}, density {PlainText.Of(diagnosis.Density, "0.#####")}";

    public static string Of(Diagnosis diagnosis)
    {
        string found = diagnosis switch
        {
            { Model: not NoiseModel.None } => ModelAndDensity(diagnosis),
            { Suspected: not NoiseModel.None } => $"In doubt, perhaps {diagnosis.Suspected}",
            _ => "No noise was found",
        };
        return $"{found}. {diagnosis.Reason}";
    }

    /// <summary>An encoder's warnings tell of a file that was written. This tells the same of one that was not.</summary>
    public static string HadItBeenWritten(IEnumerable<string> warnings) =>
        PastPassive.Replace(string.Join(" ", warnings), "would be")
            .Replace(" took ", " would take ")
            .Replace(" had to ", " would have to ");
}
