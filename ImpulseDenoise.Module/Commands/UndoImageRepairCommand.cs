using ImpulseDenoise.Csv;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Logging;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Results;
using ImpulseDenoise.Storage;
using ImpulseDenoise.Undo;

namespace ImpulseDenoise.Commands;

[Cmdlet(VerbsCommon.Undo, "ImageRepair", SupportsShouldProcess = true)]
[OutputType(typeof(UndoResult))]
public sealed class UndoImageRepairCommand : ImagePathCmdlet
{
    private readonly HashSet<string> _restored = new(RealPath.Comparer);
    private UndoOrders _logged = null!;
    private Undoer _undoer = null!;
    private RunLog? _log;
    private string? _listedCsv;
    private int _withoutBackup;
    private bool _anyOrder;

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? LogPath { get; set; }

    private protected override WalkRules Rules => base.Rules with { TakesBackups = true };

    private protected override bool NeedsInput => LogPath is null;

    public override void Dispose()
    {
        base.Dispose();
        _log?.Dispose();
    }

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        string? path = LogPath is null ? null : Prepare(() => this.Literal(LogPath));
        Prepare(() => HasInput || File.Exists(path) ? true : throw new Failure(ErrorId.PathNotFound, $"There is no log '{path}'."));
        _log = path is null ? null : Prepare(() => RunLog.Open(path, IsPreview, Cancellation));
        _undoer = new(Limits, Force, _log, Cancellation);
        _logged = new(this.Literal);
    }

    protected override void EndProcessing()
    {
        foreach (Fields row in HasInput ? [] : _log!.History.Writes)
        {
            Take(row);
        }

        _logged.Files.ForEach(file => Attempt(file, () => Plan(_logged.For(file)))());
        _log?.Dispose();
        base.EndProcessing();
        if (!_anyOrder && _withoutBackup > 0)
        {
            Warn($"Nothing was undone: {PlainText.Count(_withoutBackup, "file")} had no backup. "
                + "To undo a run into a -Destination, give its log or pipe in its rows.");
        }
        else if (!_anyOrder && _listedCsv is not null)
        {
            Warn($"Nothing was undone. To undo the repairs that '{_listedCsv}' lists, name it: Undo-ImageRepair -Path.");
        }
    }

    private protected override void ReadObject(object input)
    {
        Fields? row = Rows.Unwrap(input) is RepairResult ? Rows.FieldsOf(input) : Rows.SavedFieldsOf(input);
        if (row is null || !UndoOrder.IsRow(row) || Rows.IsBlank(input))
        {
            base.ReadObject(input);
        }
        else
        {
            Take(row);
        }
    }

    private protected override void Process(ImageSource source) => Attempt(source.Label, () =>
    {
        // Only one that is named: a listing of a folder that holds a log must not undo all that the log tells of.
        if (source.Path is not null && CsvFile.IsNamedLikeOne(source.Path))
        {
            return source.IsListed ? () => _listedCsv ??= source.Path : TakeFile(source.Path);
        }

        UndoOrder order = UndoOrder.OfFile(source.Path ?? throw new Failure(ErrorId.InvalidInput, "The image did not come from a file."));
        if (_log?.History.WriteThatMade(order.Repaired) is Fields row && row.Is(nameof(RepairResult.Status), RepairRow.Repaired))
        {
            return () => Array.ForEach([.. _log.History.WritesOf(order.Repaired)], Take);
        }

        if (source.IsListed && !File.Exists(order.Original) && File.Exists(order.Repaired))
        {
            _withoutBackup++;
            return () => Skip(source.Label, "it has no backup");
        }

        return Plan(order);
    })();

    private Action TakeFile(string csv)
    {
        Fields[] rows = CsvFile.Read(csv, Cancellation);
        return rows.All(UndoOrder.IsRow)
            ? () => Array.ForEach(rows, Take)
            : throw new Failure(ErrorId.InvalidInput, "It is not a log or a review: it has no column Status.");
    }

    // The rows of a log wait until all are there, as a later one may be about the same file.
    private void Take(Fields row)
    {
        string? subject = row.Text(nameof(RepairResult.Path)) is { Length: > 0 } path ? path : null;
        Action nothing = () => Skip(subject ?? "", "its row has no repair to undo");
        Attempt(subject, () =>
        {
            Rows.RequireDecision(row);
            if (LogColumns.IsLogRow(row))
            {
                return _logged.Add(row) ? () => { } : nothing;
            }

            return UndoOrder.OfRow(row, this.Literal) is UndoOrder order ? Attempt(order.Repaired, () => Plan(order)) : nothing;
        })();
    }

    private Action Plan(UndoOrder order)
    {
        _anyOrder = true;
        if (!Rules.Names.Admits(System.IO.Path.GetFileName(order.Repaired)))
        {
            return () => Skip(order.Repaired, Reasons.Filtered);
        }

        if (Storage.Host.IsWindows && !IsPreview && order is { Checksum: string repair, OriginalChecksum: string original }
            && !File.Exists(order.Repaired))
        {
            WindowsReplacement.Recover(order.Repaired, repair, original);
        }

        return _restored.Contains(order.Repaired) ? () => Skip(order.Repaired, Reasons.Repeated) : _undoer.Check(order) switch
        {
            UndoNeed.Restore => () => Restore(order),
            UndoNeed.None => () => Settle(order),
            UndoNeed.Outdated => () => Skip(order.Repaired, "its repair was undone or replaced before"),
            _ => () => Warn(order.Repaired, ["It is not there to undo: the run ended before it was written, or it has been moved."]),
        };
    }

    private void Settle(UndoOrder order)
    {
        Skip(order.Repaired, "it is its original already");
        if (!IsPreview && Switch("Confirm") != true)
        {
            Attempt(order.Repaired, () =>
            {
                _undoer.Settle(order);
                return () => _restored.Add(order.Repaired);
            })();
        }
    }

    private void Restore(UndoOrder order)
    {
        _restored.Add(order.Repaired);
        if (!ShouldProcess(PlainText.Of(order.Repaired), PlainText.Of($"Put back '{order.Original}'")))
        {
            return;
        }

        Attempt(order.Repaired, () =>
        {
            IReadOnlyList<string> warnings = _undoer.Restore(order);
            return () =>
            {
                Warn(order.Repaired, warnings);
                WriteObject(new UndoResult(order.Repaired, order.Original));
            };
        })();
    }
}
