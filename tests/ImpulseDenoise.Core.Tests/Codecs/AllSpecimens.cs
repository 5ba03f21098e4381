namespace ImpulseDenoise.Tests.Codecs;

/// <summary>Generated files of every format that is read, for the property tests and as the fuzzer's seeds.</summary>
internal static class AllSpecimens
{
    public static Dictionary<string, byte[]> Files { get; } =
        new([.. Specimens.Files, .. TiffSpecimens.Files, .. CameraSpecimens.Files, .. FitsSpecimens.Files, .. Pdf.PdfSpecimens.Files]);
}
