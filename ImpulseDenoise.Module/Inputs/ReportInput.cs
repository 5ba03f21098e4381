using System.Collections;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Inputs;

/// <summary>Adds rows and errors to a report.</summary>
internal static class ReportInput
{
    /// <exception cref="Failure">The input is neither a row nor an error, or has a value that cannot be read.</exception>
    public static void Add(this Report report, object input)
    {
        if (!Rows.IsBlank(input) && !Rows.IsCutShort(input))
        {
            Add(report, input, Rows.FieldsOf(input));
        }
    }

    /// <summary>For a row that was read from a CSV file.</summary>
    /// <exception cref="Failure">It is of no known kind, or has a value that cannot be read.</exception>
    public static void AddSaved(this Report report, Fields row) => Add(report, row, row);

    private static void Add(Report report, object input, Fields fields)
    {
        try
        {
            AddByKind(report, input, fields);
        }
        catch (FormatException error)
        {
            string name = fields.Text(fields.Text("Path").Length > 0 ? "Path" : "Name");
            throw new Failure(ErrorId.InvalidInput, $"The row of '{name}' cannot be read. {error.Message}", error);
        }
    }

    private static void AddByKind(Report report, object input, Fields fields)
    {
        object? live = Rows.Unwrap(input);
        if (ComparisonRow.Matches(fields))
        {
            report.Comparisons.Add(new(fields) { Source = (live as MethodScore)?.Source, Computer = ComputerOf(fields) });
        }
        else if (RepairRow.Matches(fields))
        {
            var result = live as RepairResult;
            foreach (Fields row in (result?.Earlier ?? []).Append(fields))
            {
                Fields named = result?.Log is null ? row : row.With(LogColumns.Log, result.Log);
                report.Add(new(named) { Image = (live as NoiseEstimate)?.Image, Computer = ComputerOf(row) }, row);
            }
        }
        else if (fields.Has(nameof(ErrorRecord.FullyQualifiedErrorId)))
        {
            report.Failures.Add(FailureOf(input, fields));
        }
        else if (live is IContainsErrorRecord wrapper)
        {
            report.Add(wrapper.ErrorRecord);
        }
        else
        {
            const string Expected = "A report takes errors, a log, and rows from Measure-ImpulseNoise, Compare-DenoiseMethod, "
                + "or Repair-Image with -Destination or -InPlace.";
            throw live is PSObject or IDictionary
                ? Rows.WrongColumns(input, $"{Expected} This row is none of them.")
                : new Failure(ErrorId.InvalidInput, $"{Expected} This input is none of them.") { IsReportedOnce = true };
        }
    }

    private static string? ComputerOf(Fields fields)
    {
        string name = fields.Text("PSComputerName");
        string[] here = ["", "localhost", Environment.MachineName];
        return here.Contains(name, StringComparer.OrdinalIgnoreCase) ? null : name;
    }

    private static FailedFile FailureOf(object input, Fields fields)
    {
        string path = fields.Verbatim(nameof(ErrorRecord.TargetObject)), subject = $"'{PlainText.Of(path)}': ";
        object? exception = PSObject.AsPSObject(input).Properties[nameof(ErrorRecord.Exception)]?.Value;
        object? text = exception is null ? null : PSObject.AsPSObject(exception).Properties[nameof(Exception.Message)]?.Value;
        string message = $"{text ?? exception}";
        return new(
            path,
            fields.Text(nameof(ErrorRecord.FullyQualifiedErrorId)).Split(',')[0],
            message.StartsWith(subject, StringComparison.Ordinal) ? message.Substring(subject.Length) : message);
    }
}
