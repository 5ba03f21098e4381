using System.Diagnostics;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Results;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Batch;

/// <summary>A batch that leaves its inputs as they are, and writes a repair or a copy of each to a destination.</summary>
internal sealed class DestinationBatch(OutputPlan plan, Repairer repairer, BatchOptions options, IBatchHost host, CancellationToken cancel)
    : RepairBatch(repairer, options, host, cancel)
{
    // File systems round dates: FAT to two seconds, exFAT to a hundredth of one.
    private static readonly TimeSpan CoarseRounding = TimeSpan.FromSeconds(2), FineRounding = TimeSpan.FromMilliseconds(10);

    private int _outputsPassedOver;
    private bool _anyAccepted;
    private bool? _mayCopy;

    public override void Finish()
    {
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
        if (!plan.Claim(source, target))
        {
            return PassOver(source, Reasons.Repeated);
        }

        if (!File.Exists(target) || (Options.Update && IsOutdated(target, source)))
        {
            return Start(source, target);
        }

        if (Options.SkipExisting || Options.Update)
        {
            return Skip(source, target);
        }

        return Options.Force ? Start(source, target) : throw OutputPlan.Exists(target);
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
        using Repair repair = Repairer.Repair(source, Cancellation);
        string? original = repair.Finding.Changes && repair.IsOfFileOnDisk ? Checksum.OfFile(source.Path!) : null;
        IReadOnlyList<string> warnings = Errors.Writing(target, () => Save(repair, target));
        MarkWritten(target);
        if (Options.PreserveTimestamp && File.Exists(source.Path) && !AtomicFile.TryDate(target, FileState.Of(source.Path!).ModifiedUtc))
        {
            warnings = [.. warnings, "The file system refused to give it the date of its source."];
        }

        Finding finding = repair.Finding;
        var row = new RepairResult(source, target, finding.Diagnosis, repair.PixelsChanged, clock.Elapsed)
        {
            Checksum = finding.Changes ? Checksum.OfFile(target) : null,
            OriginalChecksum = original,
        };
        return () =>
        {
            Note(source, finding);
            Warn(target, warnings);
            Report(row);
        };
    }

    private static bool IsOutdated(string target, ImageSource source)
    {
        if (source.Path is null)
        {
            return false;
        }

        DateTime written = FileState.Of(target).ModifiedUtc;
        TimeSpan rounding = written.Ticks % TimeSpan.TicksPerSecond == 0 ? CoarseRounding : FineRounding;
        return FileState.Of(source.Path).ModifiedUtc > written + rounding;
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

    private IReadOnlyList<string> Save(Repair repair, string target)
    {
        int? quality = repair.Finding.Changes || plan.Format is not null ? Options.Quality : null;
        return repair.Save(target, plan.Format ?? repair.Format, quality, Options.Force || Options.Update, Cancellation);
    }
}
