using ImpulseDenoise.Reporting;

namespace ImpulseDenoise.Parameters;

/// <summary>Refuses any value, with advice, where PowerShell would only say that no parameter accepts it.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OneArgumentOnlyAttribute : ValidateArgumentsAttribute
{
    protected override void Validate(object arguments, EngineIntrinsics engineIntrinsics) => throw new ValidationMetadataException(
        $"Is '{PlainText.Of($"{arguments}")}' an input or an output? Put commas between inputs, and -Destination before the output, "
        + "as in: Repair-Image a.png, b.png -Destination clean. Put a path with spaces in quotes.");
}
