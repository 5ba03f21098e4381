using System.Diagnostics;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Logging;
using ImpulseDenoise.Results;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Batch;

/// <summary>A batch that leaves its inputs as they are, and writes a repair or a copy of each to a destination.</summary>
internal sealed class DestinationBatch(OutputPlan plan, Repairer repairer, BatchOptions options, IBatchHost host, CancellationToken cancel)
    : RepairBatch(repairer, options, host, cancel)
{
    private int _outputsPassedOver;
    private bool _anyAccepted;
    private bool? _mayCopy;

    // Where the destination is one file, its input waits here until it is known to be the only one.
    private Action? _onlyInput;

    private bool Overwrites => Options.Force || Options.Update;

    public override void Finish()
    {
        _onlyInput?.Invoke();
        base.Finish();
        if (plan.Warning is string warning)
        {
            Host.Warn(warning);
        }

        if (_outputsPassedOver > 0 && _anyAccepted)
        {
            Warn(plan.Destination, [$"{_outputsPassedOver} input(s) are in the destination already, and were not read."]);
        }
        else if (_outputsPassedOver > 0)
        {
            string cause = "Every input is in the destination already. Choose another one, or use -InPlace.";
            Host.Fail(new Failure(ErrorId.DestinationConflict, cause), plan.Destination);
        }
    }

    protected override Action Plan(ImageSource source)
    {
        string? realPath = source.Path is null ? null : RealPath.Of(source.Path);
        if (realPath is not null && plan.Creates(realPath))
        {
            return PassOver(source, "this run wrote it");
        }

        string target = plan.TargetOf(source, source.Name);
        if (realPath is not null && plan.IsOutput(source, realPath, target))
        {
            _outputsPassedOver++;
            return PassOver(source, "it is in the destination");
        }

        _anyAccepted = true;
        if (!plan.IsFile)
        {
            return plan.Claim(source, target) ? PlanWrite(source, target) : PassOver(source, Reasons.Repeated);
        }

        Action? earlier = _onlyInput;

        // A second input makes the claim fail, and then neither is written.
        _onlyInput = null;
        bool isFirst = plan.Claim(source, target);
        _onlyInput = isFirst ? PlanWrite(source, target) : earlier;
        return isFirst ? () => { } : PassOver(source, Reasons.Repeated);
    }

    protected override bool Approve(ImageSource source, string target, Finding finding)
    {
        if (finding.Changes)
        {
            return Host.Approve(source.Label, $"Repair ({Describe(finding.Diagnosis)}) to '{target}'");
        }

        if (File.Exists(target) && !IsCopyOf(source, target))
        {
            return Host.Approve(source.Label, $"Copy, with nothing to repair, over '{target}'");
        }

        return _mayCopy ??= Host.Approve(plan.Destination, "Copy the files that have nothing to repair");
    }

    protected override Action Write(ImageSource source, string target, Stopwatch clock)
    {
        string? stamp = StampOf(source);
        using Repair repair = Repairer.Repair(source, Cancellation);
        string? original = repair.Finding.Changes && repair.IsOfFileOnDisk ? Checksum.OfFile(source.Path!) : null;
        ImageFormat format = plan.Format ?? repair.Format ?? FormatTable.FormatOfName(target) ?? ImageFormat.Png;
        int? quality = repair.Finding.Changes || plan.Format is not null ? Options.Quality : null;
        (StagedFile staged, IReadOnlyList<string> warnings) =
            Errors.Writing(target, () => repair.Stage(target, format, quality, Overwrites, Cancellation));
        using StagedFile file = staged;
        Finding finding = repair.Finding;
        var row = new RepairResult(source, target, finding.Diagnosis, repair.PixelsChanged, clock.Elapsed)
        {
            Checksum = finding.Changes ? file.ReadChecksum() : null,
            OriginalChecksum = original,
        };
        warnings = [.. warnings, .. Errors.Writing(target, () => Commit(file, row, stamp))];
        return () =>
        {
            Note(source, finding);
            Warn(target, warnings);
            Report(row);
        };
    }

    private static bool IsCopyOf(ImageSource source, string target)
    {
        try
        {
            return source.Image is null && Checksum.HaveSameBytes(source.Path!, target);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private Action PlanWrite(ImageSource source, string target)
    {
        bool exists = File.Exists(target);
        if (WasUndone(source))
        {
            return exists ? Skip(source, target, Reasons.WasUndone) : PlanCopy(source, target);
        }

        if (!exists || (Options.Update && source.Path is not null && Outputs.IsOutdated(target, source.Path, Options.Log)))
        {
            return Start(source, target);
        }

        if (Options.SkipExisting || Options.Update)
        {
            return Skip(source, target, Reasons.OutputExists);
        }

        if (Options.Force)
        {
            return Start(source, target);
        }

        return source.Image is null && Outputs.IsAsLogged(target, source.Path!, Options.Log)
            ? Skip(source, target, Reasons.DoneBefore)
            : throw OutputPlan.Exists(target);
    }

    // A file whose repair was undone still belongs in the destination, as it is.
    private Action PlanCopy(ImageSource source, string target) => () =>
    {
        if (!Host.AsksFirst || Host.Approve(source.Label, $"Copy, as its repair was undone, to '{target}'"))
        {
            Attempt(source, () => Errors.Writing(target, () => Copy(source, target)))();
        }
    };

    private Action Copy(ImageSource source, string target)
    {
        string? stamp = StampOf(source);
        IReadOnlyList<string> warnings = [];
        using StagedFile file = plan.Format is ImageFormat format && format != FormatTable.FormatOfName(source.Path!)
            ? AtomicFile.Stage(target, overwrite: false, Convert, source.Path)
            : AtomicFile.StageCopy(source.Path!, target, overwrite: false);
        var row = new RepairResult(source, target, Reasons.WasUndone);
        warnings = [.. warnings, .. Commit(file, row, stamp)];
        return InTurn(() =>
        {
            Warn(target, warnings);
            Report(row);
        });

        void Convert(Stream stream) =>
            warnings = ImageCodec.Encode(Repairer.Load(source, Cancellation), stream, plan.Format!.Value, Options.Quality, Cancellation);
    }

    // Taken before the source is read, so that one which is replaced meanwhile is done again.
    private string? StampOf(ImageSource source) =>
        (Options.Update || Options.Log is not null) && File.Exists(source.Path) ? SourceStamp.Of(source.Path!) : null;

    /// <summary>Logs the output, puts it in its place, and returns any warning.</summary>
    private string[] Commit(StagedFile file, RepairResult row, string? stamp)
    {
        Options.Log?.Announce(LogEntry.Of(row) with { Checksum = row.Checksum ?? file.ReadChecksum(), SourceStamp = stamp });
        file.Commit();
        MarkWritten(row.Destination);
        if (Options.Update && stamp is not null)
        {
            FileNote.TryWrite(row.Destination, stamp);
        }

        bool needsDate = Options.PreserveTimestamp && File.Exists(row.Path);
        return needsDate && !AtomicFile.TryDate(row.Destination, FileState.Of(row.Path!).ModifiedUtc)
            ? ["The file system refused to give it the date of its source."]
            : [];
    }
}
