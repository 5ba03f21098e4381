using System.Globalization;
using System.Text.RegularExpressions;

namespace ImpulseDenoise.Reporting;

/// <summary>Reads a row's values by name, whether they are live or have been through CSV, JSON or a spreadsheet in any locale.</summary>
/// <param name="read">Gives null for a column that the row lacks.</param>
internal sealed class Fields(Func<string, object?> read)
{
    private static readonly Regex Grouped = new(@"^[1-9][0-9]{0,2}([,.'’\s][0-9]{3})+$");

    // The last is what a spreadsheet makes of a short duration.
    private static readonly string[] Durations = ["c", @"h\:mm\:ss\.FFFFFFF", @"h\:mm\:ss", @"mm\:ss\.FFFFFFF"];

    /// <summary>A heading as it is looked up, since it may have been retyped as "Pixels changed".</summary>
    public static string NameOf(string heading) => string.Concat(heading.Where(letter => !char.IsWhiteSpace(letter)));

    public bool Has(string name) => read(name) is not null;

    /// <summary>Whether the text spells this word, in any case.</summary>
    public bool Is(string name, string word) => Text(name).Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>The same row, with another value in one column.</summary>
    public Fields With(string column, string value) => new(name => name == column ? value : read(name));

    /// <summary>Not trimmed, as a file's name may end in a space.</summary>
    public string Verbatim(string name) => Convert.ToString(read(name), CultureInfo.InvariantCulture) ?? "";

    public string Text(string name) => Verbatim(name).Trim();

    /// <summary>Text that every true row has, and a line of totals under them does not.</summary>
    public string Required(string name) => Text(name) is { Length: > 0 } text ? text : throw new FormatException($"It has no {name}.");

    /// <summary>The choice that the text spells in any case, or nothing for a blank.</summary>
    public string OneOf(string name, params string[] choices) =>
        choices.Append("").FirstOrDefault(choice => choice.Equals(Text(name), StringComparison.OrdinalIgnoreCase))
        ?? throw Invalid(name, $"one of {string.Join(", ", choices)}");

    /// <summary>NaN where there is none.</summary>
    public double Number(string name) => read(name) is double live ? live : Text(name) switch
    {
        "" or "NaN" => double.NaN,
        "∞" or "Infinity" => double.PositiveInfinity,
        string text when TryReadNumber(text, out double number) => number,
        _ => throw Invalid(name, "a number"),
    };

    public double Share(string name) =>
        Number(name) is double share and not (< 0 or > 1) ? share : throw Invalid(name, "a number from 0 to 1");

    /// <summary>A whole number, so a comma or point before three digits groups them. NaN where there is none.</summary>
    public double Count(string name)
    {
        if (Grouped.IsMatch(Text(name)))
        {
            return double.Parse(string.Concat(Text(name).Where(char.IsDigit)), CultureInfo.InvariantCulture);
        }

        double count = Number(name);
        return double.IsNaN(count) || count % 1 == 0 ? count : throw Invalid(name, "a whole number");
    }

    /// <summary>A duration in milliseconds. NaN where there is none.</summary>
    public double Milliseconds(string name)
    {
        if (Text(name).Length == 0)
        {
            return double.NaN;
        }

        return TimeSpan.TryParseExact(Text(name).Replace(',', '.'), Durations, CultureInfo.InvariantCulture, out TimeSpan duration)
            ? duration.TotalMilliseconds
            : throw Invalid(name, "a duration such as 00:00:01.5");
    }

    /// <summary>Reads a percentage, or a measurement that is too small to have its digits grouped, so a comma is a decimal mark.</summary>
    public static bool TryReadNumber(string text, out double number)
    {
        text = text.Trim();
        string digits = text.TrimEnd('%').Trim().Replace(',', '.').Replace('−', '-');
        bool isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && !double.IsNaN(number);
        number /= text.EndsWith("%", StringComparison.Ordinal) ? 100 : 1;
        return isNumber;
    }

    private FormatException Invalid(string name, string expected) => new($"{name} must be {expected}, not '{PlainText.Of(Text(name))}'.");
}
