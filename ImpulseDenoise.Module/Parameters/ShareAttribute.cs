using System.Collections;
using System.Globalization;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Reporting;

namespace ImpulseDenoise.Parameters;

/// <summary>Reads '10%' and '0,1' as a tenth. PowerShell itself refuses the first, and reads the second as 1.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ShareAttribute : ArgumentTransformationAttribute
{
    /// <summary>Whether the parameter takes several, so that 0,1 without quotes is two of them.</summary>
    public bool Many { get; set; }

    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) => Rows.Unwrap(inputData) switch
    {
        string text => Fields.TryReadNumber(text, out double share) ? share : throw Invalid($"'{PlainText.Of(text)}'"),
        IList items when Many => items.Cast<object?>().Select(item => Transform(engineIntrinsics, item)).ToArray(),
        IList { Count: > 1 } items => throw Invalid($"The list {string.Join(",", items.Cast<object?>().Select(Text))}"),
        _ => inputData,
    };

    private static string? Text(object? item) => Convert.ToString(item, CultureInfo.InvariantCulture);

    private static ArgumentTransformationMetadataException Invalid(string given) =>
        new($"{given} is not a number from 0 to 1. For a tenth, type 0.1 or '10%'.");
}
