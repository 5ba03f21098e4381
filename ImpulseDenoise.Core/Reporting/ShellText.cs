using System.Text.RegularExpressions;

namespace ImpulseDenoise.Reporting;

internal static class ShellText
{
    // PowerShell ends a string at typographic quotes too.
    private static readonly Regex SingleQuotes = new(@"['\u2018-\u201B]");

    private static readonly Regex SpecialInDoubleQuotes = new(@"[`$""\u201C-\u201E]");

    /// <summary>A PowerShell string for just this text. Letters that a page may not show are given by their codes.</summary>
    public static string Quoted(string text)
    {
        if (PlainText.Of(text) == text)
        {
            return $"'{SingleQuotes.Replace(text, "$0$0")}'";
        }

        return $"\"{PlainText.Spelled(SpecialInDoubleQuotes.Replace(text, "`$0"), code => $"$([char]0x{code})")}\"";
    }
}
