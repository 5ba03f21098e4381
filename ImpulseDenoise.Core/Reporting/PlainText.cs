using System.Globalization;
using System.Text.RegularExpressions;

namespace ImpulseDenoise.Reporting;

internal static class PlainText
{
    // Controls, bidirectional overrides, non-characters and halves of surrogate pairs.
    private static readonly Regex Unsafe = new(
        @"[\p{Cc}\u202A-\u202E\u2066-\u2069\uFFFE\uFFFF]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]");

    /// <summary>Spells out the characters with which a file name could drive a terminal, disguise itself or break XML.</summary>
    public static string Of(string text) => Spelled(text, code => "\\u" + code);

    /// <summary>The same, in a form that is made from each one's four hexadecimal digits.</summary>
    public static string Spelled(string text, Func<string, string> spell) =>
        Unsafe.Replace(text, match => spell(((int)match.Value[0]).ToString("X4", CultureInfo.InvariantCulture)));

    /// <summary>Numbers read the same wherever a report was made.</summary>
    public static string Of(double value, string format) => value switch
    {
        double.NaN => "",
        double.PositiveInfinity or double.NegativeInfinity => "∞",
        _ => value.ToString(format, CultureInfo.InvariantCulture),
    };

    public static string Count(long count, string noun) => $"{Of(count, "N0")} {noun}{(count == 1 ? "" : "s")}";
}
