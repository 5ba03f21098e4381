using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>
/// Finds the end of a picture that is written among a page's instructions. The data can spell the EI that ends it, and what is then
/// taken for instructions can swallow the rest of the page, so its length is worked out wherever the entries allow.
/// </summary>
internal static class InlinePicture
{
    /// <summary>After the true end come instructions, so this many bytes must be text.</summary>
    private const int TextAfterEnd = 10;

    /// <summary>Takes the picture's keys and values in turn, and where its data starts. Returns where the instructions go on.</summary>
    public static int EndOf(List<IToken> entries, ReadOnlySpan<byte> instructions, int start)
    {
        double? length = KnownLength(entries);
        for (int at = start + (int)Math.Clamp(length ?? 0, 0, instructions.Length); at < instructions.Length; at++)
        {
            bool mayEnd = length is not null || IsSpace(instructions[at - 1]) || instructions[at - 1] == '>';
            if (mayEnd && IsEnd(instructions[at..], mustPrecedeText: length is null))
            {
                return at + "EI".Length;
            }
        }

        throw Faults.Damaged("an inline image has no end");
    }

    private static bool IsSpace(byte value) => value is 0 or (byte)'\t' or (byte)'\n' or (byte)'\f' or (byte)'\r' or (byte)' ';

    private static bool IsEnd(ReadOnlySpan<byte> rest, bool mustPrecedeText)
    {
        if (!rest.StartsWith("EI"u8))
        {
            return false;
        }

        byte[] after = rest["EI".Length..Math.Min(rest.Length, TextAfterEnd)].ToArray();
        bool isWholeWord = after.Length == 0 || IsSpace(after[0]) || after[0] is (byte)'/' or (byte)'%';
        return !mustPrecedeText || (isWholeWord && after.All(value => IsSpace(value) || value is > (byte)' ' and <= (byte)'~'));
    }

    /// <summary>Null for compressed data that declares none, and for colours that the page's resources define.</summary>
    private static double? KnownLength(List<IToken> tokens)
    {
        IToken? Entry(string key, string shortKey) => tokens
            .Where((_, at) => at % 2 == 1 && tokens[at - 1] is NameToken name && (name.Data == key || name.Data == shortKey))
            .FirstOrDefault();
        double? Number(string key, string shortKey) => (Entry(key, shortKey) as NumericToken)?.Data;

        if (Entry("Filter", "F") is not null)
        {
            return Number("Length", "L");
        }

        double? components = Entry("ColorSpace", "CS") switch
        {
            null or ArrayToken { Data: [NameToken { Data: "I" or "Indexed" }, ..] } or NameToken { Data: "G" or "DeviceGray" } => 1,
            NameToken { Data: "RGB" or "DeviceRGB" } => 3,
            NameToken { Data: "CMYK" or "DeviceCMYK" } => 4,
            _ => null,
        };
        double? rowBits = Number("Width", "W") * components * (Number("BitsPerComponent", "BPC") ?? 1);
        return rowBits is double bits ? Math.Ceiling(bits / 8) * Number("Height", "H") : null;
    }
}
