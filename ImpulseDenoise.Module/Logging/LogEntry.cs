using System.Globalization;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Logging;

/// <summary>One row of a log, to be written.</summary>
/// <param name="Path">The input.</param>
/// <param name="Destination">The file that is about to change, if any.</param>
/// <param name="Status">That of a result row, or Undone, or Failed.</param>
internal sealed record LogEntry(string Path, string Destination, string Status)
{
    private const string UtcTime = "yyyy-MM-dd'T'HH:mm:ss'Z'";

    /// <summary>The columns of a new log: those of a result row, and then its own.</summary>
    public static IReadOnlyList<string> Columns { get; } = [.. new LogEntry("", "", "").Cells("").Select(cell => cell.Column)];

    public RepairResult? Result { get; private init; }

    public string? Reason { get; init; }

    public string? Backup { get; init; }

    public string? Checksum { get; init; }

    public string? OriginalChecksum { get; init; }

    public string? SourceStamp { get; init; }

    public ErrorId? Error { get; private init; }

    public static LogEntry Of(RepairResult row) => new(row.Path ?? "", row.Destination, row.Status)
    {
        Result = row,
        Reason = row.Reason,
        Backup = row.Backup,
        Checksum = row.Checksum,
        OriginalChecksum = row.OriginalChecksum,
    };

    public static LogEntry OfFailure(string path, Exception cause) =>
        new(path, "", RepairRow.Failed) { Error = Errors.IdOf(cause), Reason = PlainText.Of(Errors.Describe(cause)) };

    public IEnumerable<(string Column, string Cell)> Cells(string log) =>
    [
        (nameof(RepairResult.Name), Text(Result?.Name ?? System.IO.Path.GetFileName(Path))),
        (nameof(Path), CsvCell.OfPath(Path)),
        (nameof(Destination), CsvCell.OfPath(Destination)),
        (nameof(Status), Status),
        (nameof(RepairResult.Model), Text(Result?.Model)),
        (nameof(RepairResult.Density), Text(Result?.Density)),
        (nameof(RepairResult.PixelsChanged), Text(Result?.PixelsChanged)),
        (nameof(RepairResult.Elapsed), Text(Result?.Elapsed)),
        (nameof(Backup), CsvCell.OfPath(Backup ?? "")),
        (nameof(RepairResult.Confidence), Text(Result?.Confidence)),
        (nameof(RepairResult.Suspected), Text(Result?.Suspected)),
        (nameof(Reason), Text(Reason)),
        (nameof(Checksum), Text(Checksum)),
        (nameof(OriginalChecksum), Text(OriginalChecksum)),
        (LogColumns.Error, Text(Error)),
        (LogColumns.SourceStamp, Text(SourceStamp)),
        (LogColumns.Log, CsvCell.OfPath(log)),
        (LogColumns.Logged, DateTime.UtcNow.ToString(UtcTime, CultureInfo.InvariantCulture)),
    ];

    private static string Text(object? value) => CsvCell.OfText(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "");
}
