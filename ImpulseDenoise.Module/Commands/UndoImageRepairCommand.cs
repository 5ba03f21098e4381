using ImpulseDenoise.Inputs;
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
    private int _withoutBackup;
    private bool _anyOrder;

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override WalkRules Rules => base.Rules with { TakesBackups = true };

    protected override void EndProcessing()
    {
        base.EndProcessing();
        if (!_anyOrder && _withoutBackup > 0)
        {
            Warn($"Nothing was undone: {PlainText.Count(_withoutBackup, "file")} had no backup. "
                + "To undo a run into a -Destination, pipe in its rows.");
        }
    }

    private protected override void ReadObject(object input)
    {
        Fields? row = Rows.Unwrap(input) is RepairResult ? Rows.FieldsOf(input) : Rows.SavedFieldsOf(input);
        if (row is null || !UndoOrder.IsRow(row) || Rows.IsBlank(input))
        {
            base.ReadObject(input);
            return;
        }

        string? subject = row.Text(nameof(RepairResult.Path)) is { Length: > 0 } path ? path : null;
        Attempt(subject, () => UndoOrder.OfRow(row, this.Literal) switch
        {
            null => () => Skip(subject ?? "", "its row has no repair to undo"),
            UndoOrder order when !Rules.Names.Admits(System.IO.Path.GetFileName(order.Repaired)) =>
                () => Skip(order.Repaired, Reasons.Filtered),
            UndoOrder order => () => Undo(order),
        })();
    }

    private protected override void Process(ImageSource source) => Attempt(source.Label, () =>
    {
        UndoOrder order = UndoOrder.OfFile(source.Path ?? throw new Failure(ErrorId.InvalidInput, "The image did not come from a file."));
        if (source.IsListed && !File.Exists(order.Original) && File.Exists(order.Repaired))
        {
            _withoutBackup++;
            return () => Skip(source.Label, "it has no backup");
        }

        return () => Undo(order);
    })();

    private void Undo(UndoOrder order) => Attempt(order.Repaired, () =>
    {
        _anyOrder = true;
        var undoer = new Undoer(Limits, Force, Cancellation);
        if (_restored.Contains(order.Repaired) || !undoer.Check(order))
        {
            return () => Skip(order.Repaired, "it is its original already");
        }

        return () =>
        {
            _restored.Add(order.Repaired);
            if (ShouldProcess(PlainText.Of(order.Repaired), PlainText.Of($"Put back '{order.Original}'")))
            {
                Attempt(order.Repaired, () => Restore(undoer, order))();
            }
        };
    })();

    private Action Restore(Undoer undoer, UndoOrder order)
    {
        IReadOnlyList<string> warnings = undoer.Restore(order);
        return () =>
        {
            Warn(order.Repaired, warnings);
            WriteObject(new UndoResult(order.Repaired, order.Original));
        };
    }
}
