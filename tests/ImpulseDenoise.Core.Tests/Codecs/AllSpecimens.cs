namespace ImpulseDenoise.Tests.Codecs;

/// <summary>Generated files of every format that is read, for the property tests and as the fuzzer's seeds.</summary>
internal static class AllSpecimens
{
    public static Dictionary<string, byte[]> Files { get; } = new(
    [
        .. Specimens.Files, .. TiffSpecimens.Files, .. CameraSpecimens.Files, .. DngSpecimen.Files,
        .. FitsSpecimens.Files, .. PackedFitsSpecimens.Files, .. Pdf.PdfSpecimens.Files,
    ]);
}
