using System.Globalization;
using System.Text.RegularExpressions;
using ImpulseDenoise.Codecs;

namespace ImpulseDenoise.Methods;

/// <summary>A pixel of a list, the time in seconds since 1970 at which it went bad, and the line that names it.</summary>
internal readonly record struct ListedPixel(long X, long Y, long BadSince, int Line);

/// <summary>Reads a bad-pixel list as people type it or spreadsheets save it. A line that could mean two things is an error.</summary>
internal sealed class BadPixelParser
{
    /// <summary>The most of a faulty line that its error shows.</summary>
    private const int LongestQuote = 60;

    /// <summary>A column, a row and a time.</summary>
    private const int MostNumbers = 3;

    /// <summary>One or two zeros may follow a decimal sign. Three could be thousands.</summary>
    private static readonly Regex WholeNumber = new(@"\A([+-]?[0-9]{1,18})([.,]00?)?\z");

    /// <summary>A line above the pixels is a title if it has no digits, or starts with a word that is too long for a slip.</summary>
    private static readonly Regex Title = new(@"\A([^0-9]*\z|[^\p{L}0-9]*\p{L}{3})");

    /// <summary>A spreadsheet's error, such as #N/A or #REF!, stands for a lost number and is no comment.</summary>
    private static readonly Regex Comment = new(@"(#(?!(N/A|[A-Z]+(/0)?[!?])[,;\t])|//).*");

    private readonly List<ListedPixel> _pixels = [];
    private long _offset;
    private bool _hasTitle;

    /// <summary>Which fields hold what, if a heading says so. The time may have none, and is then -1.</summary>
    private (int X, int Y, int Time)? _heading;

    public static List<ListedPixel> Parse(TextReader text)
    {
        var parser = new BadPixelParser();
        for (int number = 1; text.ReadLine() is string line; number++)
        {
            parser.Read(line, number);
        }

        return parser is { _hasTitle: true, _heading: null, _pixels.Count: 0 }
            ? throw new ImageFileException(ImageFault.NotAnImage, "The file is neither an image nor a list of bad pixels.")
            : parser._pixels;
    }

    /// <summary>A line has one kind of separator, so that a comma or a space inside a number is not taken for one.</summary>
    private static string[] FieldsOf(string line)
    {
        string bare = Comment.Replace(Regex.Replace(line, "\"([^\"]*)\"", Unquoted), "").Trim().Trim('(', ')', '[', ']');
        char[]? separators = bare.Contains(";") ? [';'] : Regex.IsMatch(bare, @"\A[^\s,]*\s*,") ? [','] : null;
        IEnumerable<string> fields = bare.Split(separators, separators is null ? StringSplitOptions.RemoveEmptyEntries : default)
            .Select(field => field.Trim());
        return [.. fields.Reverse().SkipWhile(field => field.Length == 0).Reverse()];
    }

    /// <summary>Nothing between quotes separates fields or starts a comment.</summary>
    private static string Unquoted(Match quoted) => Regex.Replace(quoted.Groups[1].Value.Trim().Replace(',', '.'), @"[\s;#/]", "_");

    private static long? NumberIn(string[] fields, int index) =>
        WholeNumber.Match(fields.ElementAtOrDefault(index) ?? "") is { Success: true } match
            ? long.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;

    private static bool CouldBePixel(string[] fields) => fields.Length <= MostNumbers && NumberIn(fields, fields.Length - 1) is not null;

    private static (int X, int Y, int Time)? HeadingIn(string[] fields)
    {
        int IndexOf(params string[] names) => Array.FindIndex(fields, field => names.Contains(field, StringComparer.OrdinalIgnoreCase));
        (int x, int y) = (IndexOf("x", "col", "column"), IndexOf("y", "row"));
        bool hasDigits = fields.Any(field => field.Any(char.IsDigit));
        return x >= 0 && y >= 0 && !hasDigits ? (x, y, IndexOf("time")) : null;
    }

    private void Read(string line, int number)
    {
        string[] fields = FieldsOf(line);
        if (fields.Length == 0)
        {
            return;
        }

        if (PixelIn(fields, number) is { } pixel)
        {
            _pixels.Add(pixel);
        }
        else if (number == 1 && fields.Length == 1 && NumberIn(fields, 0) is long offset)
        {
            _offset = offset;
        }
        else if (HeadingIn(fields) is { } heading)
        {
            _heading = heading;
        }
        else if (_pixels.Count == 0 && _heading is null && Title.IsMatch(line) && !CouldBePixel(fields))
        {
            _hasTitle = true;
        }
        else
        {
            string advice = fields.Length == 1 && NumberIn(fields, 0) is not null
                ? "A lone number is an offset only on the first line."
                : "Expected two whole numbers, a column and a row, and at most a time after them. Start a comment with #.";
            string quote = Faults.Printable(line.Length > LongestQuote ? line[..LongestQuote] + "..." : line);
            throw new ImageFileException(ImageFault.NotAnImage, $"Line {number} of the bad-pixel list is '{quote}'. {advice}");
        }
    }

    /// <summary>Words after the numbers are a remark. More numbers than a pixel has could be a rectangle, or thousands.</summary>
    private ListedPixel? PixelIn(string[] fields, int line)
    {
        (int xAt, int yAt, int timeAt) = _heading ?? (0, 1, 2);
        bool hasTooMany = _heading is null && NumberIn(fields, timeAt) is not null && NumberIn(fields, MostNumbers) is not null;
        return !hasTooMany && NumberIn(fields, xAt) is long x && NumberIn(fields, yAt) is long y
            ? new(x + _offset, y + _offset, NumberIn(fields, timeAt) ?? 0, line)
            : null;
    }
}
