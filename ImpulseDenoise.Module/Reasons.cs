using ImpulseDenoise.Noise;
using ImpulseDenoise.Reporting;

namespace ImpulseDenoise;

/// <summary>The wording that -Verbose shares between commands.</summary>
internal static class Reasons
{
    public const string Repeated = "it was listed before";

    public const string Filtered = "-Filter, -Include or -Exclude rules it out";

    public static string PassedOver(string reason) => $"Passed over, as {reason}.";

    public static string ModelAndDensity(Diagnosis diagnosis) => $"{diagnosis.Model}, density {PlainText.Of(diagnosis.Density, "0.#####")}";

    public static string Of(Diagnosis diagnosis)
    {
        string found = diagnosis is { Model: NoiseModel.None, Suspected: not NoiseModel.None }
            ? $"In doubt, perhaps {diagnosis.Suspected}"
            : ModelAndDensity(diagnosis);
        return $"{found}. {diagnosis.Reason}";
    }
}
