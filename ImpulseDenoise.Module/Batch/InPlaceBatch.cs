using System.Collections.Concurrent;
using System.Diagnostics;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Logging;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Results;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Batch;

/// <summary>
/// A batch that replaces what may be the only copy of each file, and refuses whenever that could lose more than the noise. Other threads
/// only stage the new file. It takes the old one's place just before its row is written, so a run that ends early hides no change.
/// </summary>
internal sealed class InPlaceBatch(Repairer repairer, BatchOptions options, IBatchHost host, CancellationToken cancel)
    : RepairBatch(repairer, options, host, cancel)
{
    private const string NoWayBack = ". Without -Backup, this cannot be undone";

    private readonly HashSet<string> _planned = new(RealPath.Comparer);
    private readonly ConcurrentDictionary<StagedFile, bool> _staged = new();

    public override IReadOnlyList<string> Abandon()
    {
        IReadOnlyList<string> unreported = base.Abandon();
        foreach (StagedFile file in _staged.Keys)
        {
            Release(file);
        }

        return unreported;
    }

    protected override Action Plan(ImageSource source)
    {
        if (source.Image is not null && !ImageFile.IsAsOnDisk(source.Image))
        {
            string cause = "-InPlace repairs files, and this image was made or changed in memory. Use -Destination.";
            throw new Failure(ErrorId.InvalidInput, cause);
        }

        string path = source.Path!;
        if (!_planned.Add(RealPath.Of(path)))
        {
            return PassOver(source, Reasons.Repeated);
        }

        if (WasUndone(source))
        {
            return Skip(source, path, Reasons.WasUndone);
        }

        // -Force is also how a script answers yes, so a forced run resumes too, wherever the backup would bar a second repair.
        bool mayRepeat = Options.Force && !(Options.Backup && File.Exists(Backups.Of(path)));
        bool isDone = !mayRepeat && Options.Log?.History.WriteThatMade(path)?.Is(nameof(LogEntry.Status), RepairRow.Repaired) == true;
        return isDone ? Skip(source, path, Reasons.RepairedBefore) : Start(source, path);
    }

    protected override bool Approve(ImageSource source, string target, Finding finding)
    {
        if (finding.Changes)
        {
            return Host.Approve(target, $"Repair ({Describe(finding.Diagnosis)}) in place{(Options.Backup ? "" : NoWayBack)}");
        }

        if (!Host.IsPreview)
        {
            ReportUnwritten(source, new(source, target, finding.Diagnosis, pixelsChanged: 0, finding.Elapsed));
        }

        return false;
    }

    protected override Action Write(ImageSource source, string target, Stopwatch clock)
    {
        FileState before = FileState.Of(target);
        using Repair repair = Repairer.Repair(source, Cancellation);
        Replacement? replacement = repair.Finding.Changes ? Errors.Writing(target, () => Stage(repair, target, before)) : null;
        Finding finding = repair.Finding;
        var row = new RepairResult(source, target, finding.Diagnosis, repair.PixelsChanged, clock.Elapsed)
        {
            Backup = finding.Changes && Options.Backup ? Backups.Of(target) : null,
            Checksum = replacement?.Checksum,
            OriginalChecksum = replacement?.OriginalChecksum,
        };
        return () =>
        {
            Note(source, finding);
            Warn(target, replacement?.Warnings ?? []);
            Attempt(source, () => replacement is null ? () => ReportUnwritten(source, row) : Commit(replacement, row, before))();
        };
    }

    private static Failure Changed() => new(ErrorId.WouldLoseData, "Left as it is: something else changed the file during its repair.");

    private Replacement Stage(Repair repair, string path, FileState before)
    {
        if (before.IsReadOnly && !Options.Force)
        {
            throw new Failure(ErrorId.AccessDenied, "The file is read-only. Use -Force to repair it all the same.");
        }

        string original = Checksum.OfFile(path), checksum = "";
        if (!repair.IsOfFileOnDisk)
        {
            throw Changed();
        }

        IReadOnlyList<string> warnings = [];
        void Fill(Stream stream)
        {
            warnings = WriteChecked(repair, stream);
            if (warnings.Count > 0 && !Options.Backup && !Options.Force)
            {
                string cause = $"Left as it is, since a repair would change more than the noise. {Reasons.HadItBeenWritten(warnings)}";
                throw new Failure(ErrorId.WouldLoseData, $"{cause} Use -Backup or -Force to accept that.");
            }

            checksum = Checksum.Of(stream);
        }

        DateTime? date = Options.PreserveTimestamp ? before.ModifiedUtc : null;
        StagedFile file = AtomicFile.Stage(path, overwrite: true, Fill, modifiedUtc: date);
        _staged[file] = true;
        return new(file, warnings, checksum, original);
    }

    private IReadOnlyList<string> WriteChecked(Repair repair, Stream stream)
    {
        try
        {
            return repair.WriteChecked(stream, Options.Quality, Cancellation);
        }
        catch (ImageFileException error) when (error.Fault == ImageFault.CorruptImage)
        {
            // It is the new file that is damaged, not the user's.
            throw new Failure(ErrorId.WouldLoseData, $"Left as it is. {error.Message}", error);
        }
    }

    private Action Commit(Replacement replacement, RepairResult row, FileState before) => Errors.Writing<Action>(row.Destination, () =>
    {
        try
        {
            if (FileState.Of(row.Destination) != before)
            {
                throw Changed();
            }

            if (row.Backup is not null)
            {
                Backups.CheckRoomFor(row.Destination);
            }

            Cancellation.ThrowIfCancellationRequested();
            Options.Log?.Announce(LogEntry.Of(row));
            if (row.Backup is not null)
            {
                Backups.Make(row.Destination, replacement.OriginalChecksum, replacement.Checksum);
            }

            replacement.File.Commit();
            MarkWritten(row.Destination);
            return () => Report(row);
        }
        finally
        {
            Release(replacement.File);
        }
    });

    private void Release(StagedFile file)
    {
        _staged.TryRemove(file, out _);
        file.Dispose();
    }

    private sealed record Replacement(StagedFile File, IReadOnlyList<string> Warnings, string Checksum, string OriginalChecksum);
}
