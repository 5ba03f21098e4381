namespace ImpulseDenoise.Reporting;

/// <summary>Writes values for CSV files so that they stay text in a spreadsheet.</summary>
internal static class CsvCell
{
    // A spreadsheet takes a cell that starts with one of these for a formula.
    private const string FormulaStarts = "=+-@\t\r\n ";

    /// <summary>Only a relative path can look like a formula, and with ./ in front it still names the same file.</summary>
    public static string OfPath(string path) => LooksLikeFormula(path) ? "./" + path : path;

    public static string OfText(string text) => LooksLikeFormula(text) ? "'" + text : text;

    public static string Quoted(string cell) => $"\"{cell.Replace("\"", "\"\"")}\"";

    private static bool LooksLikeFormula(string text) => text.Length > 0 && FormulaStarts.Contains(text[0]);
}
