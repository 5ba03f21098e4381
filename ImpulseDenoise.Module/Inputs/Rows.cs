using System.Collections;
using ImpulseDenoise.Csv;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Inputs;

/// <summary>Reads piped objects by their columns, as CSV, JSON and remoting all lose their types.</summary>
internal static class Rows
{
    public const string CutShort = "A line of the log is cut short, as by a run that was killed before that change, and is passed over.";

    private const int MostColumnsNamed = 12;

    private static readonly string[] PathColumns = ["LiteralPath", "PSPath", "FullName", "Path"];

    public static object? Unwrap(object? input) =>
        input is PSObject { BaseObject: not PSCustomObject } wrapper ? wrapper.BaseObject : input;

    /// <summary>The path that an object stands for: its own text, or a property such as Path.</summary>
    public static string? PathOf(object? input) => Unwrap(input) switch
    {
        null => null,
        string text => text,
        FileSystemInfo item => item.FullName,

        // A result row stands for the file that it made, also when it comes from a job or another machine.
        RepairResult row => row.Destination,
        PSObject row when row.TypeNames.Contains($"Deserialized.{typeof(RepairResult).FullName}") =>
            FieldsOf(row).Verbatim(nameof(RepairResult.Destination)),
        object other => PathColumns.Select(FieldsOf(other).Verbatim).FirstOrDefault(text => !string.IsNullOrWhiteSpace(text)),
    };

    /// <summary>Null for anything but a row that has lost its type, or a hashtable.</summary>
    public static Fields? SavedFieldsOf(object input) => Unwrap(input) is PSObject or IDictionary ? FieldsOf(input) : null;

    /// <summary>Whether it is what Import-Csv makes of the line of a log that was being written when its run was killed.</summary>
    public static bool IsCutShort(object input) => SavedFieldsOf(input) is Fields row && LogColumns.IsCutShort(row) && !IsBlank(input);

    /// <summary>The path that a text or a file stands for, if it is that of a CSV file.</summary>
    public static string? CsvFileOf(object input) =>
        Unwrap(input) is string or FileInfo && PathOf(input) is string path && CsvFile.IsNamedLikeOne(path) ? path : null;

    public static Fields FieldsOf(object input)
    {
        var columns = new Dictionary<string, Func<object?>>(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, Func<object?> read) in ColumnsOf(input))
        {
            columns[Fields.NameOf(name)] = read;
        }

        return new(name => columns.TryGetValue(name, out Func<object?>? read) ? Plain(read()) : null);
    }

    /// <summary>Spreadsheets leave empty rows.</summary>
    public static bool IsBlank(object input) =>
        Unwrap(input) is PSObject or IDictionary && ColumnsOf(input).All(column => string.IsNullOrWhiteSpace($"{column.Read()}"));

    /// <exception cref="Failure">The row is from a review that no longer says what was decided.</exception>
    public static void RequireDecision(Fields? row)
    {
        if (row is not null && ReviewCsv.LacksDecision(row))
        {
            throw new Failure(ErrorId.InvalidInput, "The review has no column Decision. Save it again from the page.")
            {
                IsReportedOnce = true,
            };
        }
    }

    /// <summary>The failure for a row that lacks a column. Every row of its file lacks it too, so this is reported once.</summary>
    public static Failure WrongColumns(object input, string complaint)
    {
        string[] names = [.. ColumnsOf(input).Select(column => column.Name)];
        string listed = string.Join(", ", names.Take(MostColumnsNamed).Select(name => $"'{name}'"));
        char delimiter = names.Length == 1 ? CsvFile.Delimiters.FirstOrDefault(names[0].Contains) : default;
        string advice = delimiter switch
        {
            default(char) => "For a CSV file, check the header line and -Delimiter.",
            '\t' => "Give Import-Csv the parameter -Delimiter \"`t\".",
            _ => $"Give Import-Csv the parameter -Delimiter '{delimiter}'.",
        };
        return new(ErrorId.InvalidInput, $"{complaint} Its columns are: {listed}. {advice} Other rows like it are passed over.")
        {
            IsReportedOnce = true,
        };
    }

    // Values are read only when they are wanted, as a property may run a script.
    private static IEnumerable<(string Name, Func<object?> Read)> ColumnsOf(object input) => Unwrap(input) is IDictionary table
        ? table.Keys.Cast<object>().Select(key => ($"{key}", new Func<object?>(() => table[key])))
        : PSObject.AsPSObject(input).Properties.Select(column => (column.Name, new Func<object?>(() => column.Value)));

    private static object Plain(object? value)
    {
        // JSON turns a duration into an object.
        object? ticks = value is PSObject { BaseObject: PSCustomObject } parts ? parts.Properties[nameof(TimeSpan.Ticks)]?.Value : null;
        return ticks is not null && LanguagePrimitives.TryConvertTo(ticks, out long count)
            ? TimeSpan.FromTicks(count)
            : Unwrap(value) ?? "";
    }
}
