namespace ImpulseDenoise.Reporting;

/// <summary>
/// The file that a review page saves. A decision is always about the repair: one that was made is undone if rejected, and one that was
/// only proposed is made if kept.
/// </summary>
internal static class ReviewCsv
{
    public const string Decision = nameof(Decision), Keep = nameof(Keep), Reject = nameof(Reject);

    /// <summary>The last column: which of the page's commands is for this file, where a review covers runs of several kinds.</summary>
    public const string Group = nameof(Group);

    private static readonly (string Name, Func<RepairRow, string> Cell)[] Columns =
    [
        (nameof(RepairRow.Path), row => CsvCell.OfPath(row.Path)),
        (nameof(RepairRow.Status), row => row.IsRepaired ? RepairRow.Repaired : RepairRow.Unchanged),
        (nameof(RepairRow.Model), row => CsvCell.OfText(row.Model)),
        (nameof(RepairRow.Suspected), row => CsvCell.OfText(row.Suspected)),
        (nameof(RepairRow.Destination), row => CsvCell.OfPath(row.Destination)),
        (nameof(RepairRow.Backup), row => CsvCell.OfPath(row.Backup)),

        // A count taken from the files as they are now would vouch for any edit.
        (nameof(RepairRow.PixelsChanged), row => row.IsRecovered ? "" : PlainText.Of(row.PixelsChanged, "0")),
        (nameof(RepairRow.Checksum), row => CsvCell.OfText(row.Checksum)),
        (nameof(RepairRow.OriginalChecksum), row => CsvCell.OfText(row.OriginalChecksum)),
    ];

    public static string Header => string.Join(",", Columns.Select(column => column.Name).Prepend(Decision).Append(Group));

    /// <summary>All of a line but the decision, which the page puts in front.</summary>
    public static string RestOfLine(RepairRow row, int group) =>
        string.Concat(Columns.Select(column => ',' + CsvCell.Quoted(column.Cell(row)))) + $",{group}";

    /// <summary>Whether it is from a review whose first column was deleted or renamed, so that every file would count as chosen.</summary>
    public static bool LacksDecision(Fields row) =>
        !row.Has(Decision) && row.Has(Group) && row.Has(nameof(RepairRow.OriginalChecksum)) && !row.Has(nameof(RepairRow.Name));

    public static bool DeclinesUndo(Fields row) => row.Has(Decision) && DecisionIn(row) != Reject;

    /// <summary>Someone else's list may have a Decision too, so only one with a review's other columns counts.</summary>
    public static bool DeclinesRepair(Fields row) =>
        row.Has(Decision)
        && row.Has(nameof(RepairRow.Suspected))
        && (DecisionIn(row) != Keep || row.OneOf(nameof(RepairRow.Status), RepairRow.Repaired, RepairRow.Unchanged) == RepairRow.Repaired);

    private static string DecisionIn(Fields row) => row.OneOf(Decision, Keep, Reject);
}
