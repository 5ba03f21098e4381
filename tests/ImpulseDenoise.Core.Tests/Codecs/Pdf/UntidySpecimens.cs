using static ImpulseDenoise.Tests.Codecs.Pdf.PdfSpecimens;

namespace ImpulseDenoise.Tests.Codecs.Pdf;

/// <summary>PDFs that viewers show and strict checkers object to, as seeds for the fuzzer.</summary>
internal static class UntidySpecimens
{
    private const string Eol = "000000000001";

    public static Dictionary<string, byte[]> Files { get; } = new()
    {
        ["untidy header"] = [.. "stray\r\n"u8, .. PdfSpecimens.Files["pdf index stream"]],
        ["untidy jpeg"] = Of(Picture(
            Specimens.Width, Specimens.Height - 1, $"{Grey} /Filter /DCTDecode", [.. Specimens.Files["jpeg grey"][..^2], .. "more"u8])),
        ["untidy fax"] = Of(Picture(
            8,
            3,
            $"{Bilevel} /Filter /CCITTFaxDecode /DecodeParms << /K 2 /Columns 8 /EncodedByteAlign true >>",
            Jbig2Specimens.Packed($"0000{Eol}1 0111 10 1000 0{Eol}0 111 {Eol}1{Eol}1"))),
        ["untidy instructions"] = WithInstructions(
            "BI /W 2 /H 1 /CS /G /BPC 8 ID EI EI BI /F /AHx ID 41>EI [(a)] TJ q 100 0 0 100 0 0 cm/A%scan\nDo Q"),
    };

    private static byte[] WithInstructions(string instructions)
    {
        var pdf = new PdfBuilder();
        return pdf.Page(instructions, $"/Resources << /XObject << /A {pdf.Add(Picture(2, 1, Grey, [7, 8]))} 0 R >> >>").WithTable();
    }
}
