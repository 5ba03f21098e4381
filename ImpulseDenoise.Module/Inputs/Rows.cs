using System.Collections;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Inputs;

/// <summary>Reads piped objects by their columns, as CSV, JSON and remoting all lose their types.</summary>
internal static class Rows
{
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

    public static Fields FieldsOf(object input)
    {
        var columns = new Dictionary<string, Func<object?>>(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, Func<object?> read) in ColumnsOf(input))
        {
            // A heading may have been retyped as "Pixels changed".
            columns[string.Concat(name.Where(letter => !char.IsWhiteSpace(letter)))] = read;
        }

        return new(name => columns.TryGetValue(name, out Func<object?>? read) ? Plain(read()) : null);
    }

    /// <summary>Spreadsheets leave empty rows.</summary>
    public static bool IsBlank(object input) =>
        Unwrap(input) is PSObject or IDictionary && ColumnsOf(input).All(column => string.IsNullOrWhiteSpace($"{column.Read()}"));

    /// <summary>The end of a message about a row that lacks a column.</summary>
    public static string Describe(object input)
    {
        string names = string.Join(", ", ColumnsOf(input).Take(MostColumnsNamed).Select(column => $"'{column.Name}'"));
        return $"Its columns are: {names}. For a CSV file, check the header line and -Delimiter.";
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
