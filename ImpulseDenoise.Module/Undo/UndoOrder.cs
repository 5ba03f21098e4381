using ImpulseDenoise.Batch;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Results;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Undo;

/// <summary>One repair to take back, with whatever is known of it.</summary>
/// <param name="Repaired">The file that the repair wrote.</param>
/// <param name="Original">Its backup, or the source of a run into a destination.</param>
/// <param name="IsInPlace">Whether the original is a backup, which goes once it is put back.</param>
internal sealed record UndoOrder(string Repaired, string Original, bool IsInPlace)
{
    public string? Checksum { get; init; }

    public string? OriginalChecksum { get; init; }

    public long? PixelsChanged { get; init; }

    /// <summary>False for a repair in place that kept no backup.</summary>
    public bool HasOriginal { get; init; } = true;

    /// <summary>Whether it comes from a log, where a row is written before its change, which a kill may then have prevented.</summary>
    public bool IsFromLog { get; init; }

    /// <summary>Whether the log says that it was undone, or that its file was written anew with nothing to repair.</summary>
    public bool IsSettled { get; init; }

    /// <summary>The input of the repair.</summary>
    public string Source => IsInPlace ? Repaired : Original;

    /// <summary>For a file that was repaired in place, or its backup.</summary>
    public static UndoOrder OfFile(string path) =>
        Backups.IsOne(path) ? new(Backups.FileOf(path), path, IsInPlace: true) : new(path, Backups.Of(path), IsInPlace: true);

    public static bool IsRow(Fields row) => row.Has(nameof(RepairResult.Status)) || row.Has(ReviewCsv.Decision);

    /// <summary>Reads only the columns that it needs, so what a spreadsheet made of the others does not matter.</summary>
    /// <param name="row">A result row, or one from a review.</param>
    /// <param name="resolve">Makes a full path of one in the row.</param>
    /// <returns>Null if the row has no repair to take back.</returns>
    public static UndoOrder? OfRow(Fields row, Func<string, string> resolve)
    {
        if (StatusOf(row) != RepairRow.Repaired || ReviewCsv.DeclinesUndo(row))
        {
            return null;
        }

        string? PathIn(string column)
        {
            if (row.Text(column).Length == 0)
            {
                return null;
            }

            // Lists edited by hand have stray spaces around their values.
            string verbatim = resolve(row.Verbatim(column));
            return File.Exists(verbatim) ? verbatim : resolve(row.Text(column));
        }

        string source = PathIn(nameof(RepairResult.Path))
            ?? throw new Failure(ErrorId.OriginalNotFound, "The row has no Path, so there is no original to put back.");
        string repaired = PathIn(nameof(RepairResult.Destination)) ?? source;
        bool inPlace = RealPath.Comparer.Equals(RealPath.Of(source), RealPath.Of(repaired));
        string? backup = row.Has(nameof(RepairResult.Backup)) ? PathIn(nameof(RepairResult.Backup)) : Backups.Of(repaired);

        // Putting a backup back deletes it, so a row that was damaged must not name some other file.
        if (inPlace && backup is not null && !Backups.IsOne(backup))
        {
            throw new FormatException($"Backup must be a .bak file, not '{backup}'.");
        }

        double changed = row.Count(nameof(RepairResult.PixelsChanged));
        return new(repaired, inPlace ? backup ?? Backups.Of(repaired) : source, inPlace)
        {
            HasOriginal = !inPlace || backup is not null,
            IsFromLog = LogColumns.IsLogRow(row),
            Checksum = ChecksumIn(row, nameof(RepairResult.Checksum)),
            OriginalChecksum = ChecksumIn(row, nameof(RepairResult.OriginalChecksum)),
            PixelsChanged = double.IsNaN(changed) ? null : (long)changed,
        };
    }

    /// <summary>Whether a row of a log puts an end to the earlier repairs of its Destination.</summary>
    public static bool Settles(Fields row) => StatusOf(row) switch
    {
        RepairRow.Undone => true,
        RepairRow.Unchanged or RepairRow.Skipped => LogColumns.IsLogRow(row) && row.Text(nameof(RepairResult.Checksum)).Length > 0,
        _ => false,
    };

    private static string StatusOf(Fields row) => row.OneOf(
        nameof(RepairResult.Status), RepairRow.Repaired, RepairRow.Unchanged, RepairRow.Skipped, RepairRow.Undone, RepairRow.Failed);

    private static string? ChecksumIn(Fields row, string column) => row.Text(column) switch
    {
        "" => null,
        string text when Storage.Checksum.IsWellFormed(text) => text.ToLowerInvariant(),
        string text => throw new FormatException($"{column} must be as Repair-Image gave it, not '{text}'."),
    };
}
