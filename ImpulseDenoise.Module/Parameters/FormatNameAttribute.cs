using ImpulseDenoise.Codecs;
using ImpulseDenoise.Inputs;

namespace ImpulseDenoise.Parameters;

/// <summary>Lets a format be named by any of its extensions, such as jpg or .tif.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class FormatNameAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Rows.Unwrap(inputData) is string text && FormatTable.FormatOfExtension(text.Trim()) is ImageFormat format ? format : inputData;
}
