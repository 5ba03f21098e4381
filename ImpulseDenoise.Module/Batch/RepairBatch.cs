using System.Collections.Concurrent;
using System.Diagnostics;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Logging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Batch;

/// <summary>
/// Repairs files, several at once, and reports them in input order. Each is planned on the caller's thread, repaired and written on
/// another, and reported on the caller's again. Where the host asks first, a file is only examined until the answer has come.
/// </summary>
internal abstract class RepairBatch(Repairer repairer, BatchOptions options, IBatchHost host, CancellationToken cancellation)
{
    private readonly OrderedQueue _queue = new(options.ThrottleLimit);
    private readonly ConcurrentDictionary<string, bool> _unreported = new();
    private readonly Doubts _doubts = new();

    protected Repairer Repairer => repairer;

    protected BatchOptions Options => options;

    protected IBatchHost Host => host;

    protected CancellationToken Cancellation => cancellation;

    public void Add(ImageSource source) => Errors.Attempt(() => Plan(source), cause => FailInTurn(cause, source), cancellation)();

    public virtual void Finish()
    {
        _queue.Flush();
        if (_doubts.Warning(advisesTogether: !options.Together) is string warning)
        {
            host.Warn(warning);
        }
    }

    /// <summary>Ends a run that was cancelled, and returns the files that it wrote but never reported.</summary>
    public virtual IReadOnlyList<string> Abandon()
    {
        _queue.Abandon();
        string[] files = [.. _unreported.Keys.OrderBy(file => file, StringComparer.Ordinal)];
        _unreported.Clear();
        return files;
    }

    /// <summary>Decides what becomes of an input, without calling the host, and returns the action that sees to it.</summary>
    protected abstract Action Plan(ImageSource source);

    /// <summary>Asks the host about an examined file, and returns whether to write it.</summary>
    protected abstract bool Approve(ImageSource source, string target, Finding finding);

    /// <summary>Repairs and writes, on any thread. The action that it returns ends in <see cref="Report"/>.</summary>
    protected abstract Action Write(ImageSource source, string target, Stopwatch clock);

    protected static string Describe(Diagnosis diagnosis) =>
        diagnosis.Model == NoiseModel.None ? "no noise that Auto is sure of" : Reasons.ModelAndDensity(diagnosis);

    protected Action Start(ImageSource source, string target) => () =>
    {
        bool asking = host.AsksFirst;
        _queue.Add(() => Work(source, () => asking ? Examine(source, target) : Write(source, target, Stopwatch.StartNew())));
    };

    /// <summary>Puts off an ending until the files before it have had theirs.</summary>
    protected Action InTurn(Action ending) => () => _queue.Add(() => ending);

    protected Action Skip(ImageSource source, string target, string reason)
    {
        var row = new RepairResult(source, target, reason) { Earlier = options.Log?.History.WritesOf(target) ?? [] };
        return InTurn(() =>
        {
            host.Explain(source.Label, reason);
            ReportUnwritten(source, row);
        });
    }

    /// <summary>Whether the log says that the user took back the repair of just this content.</summary>
    protected bool WasUndone(ImageSource source) =>
        !options.Force && source.Path is not null && options.Log?.History.UndoingOf(source.Path) is not null;

    protected Action PassOver(ImageSource source, string reason) => () => host.Explain(source.Label, Reasons.PassedOver(reason));

    protected Action Attempt(ImageSource source, Func<Action> work) =>
        Errors.Attempt(work, cause => Fail(cause, source), cancellation);

    protected void MarkWritten(string target) => _unreported[target] = true;

    protected void Note(ImageSource source, Finding finding)
    {
        host.Explain(source.Label, Reasons.Of(finding.Diagnosis));
        Warn(source.Label, finding.Notes);
        _doubts.Note(source.Label, finding.IsDetectorsOwn ? finding.Diagnosis : null);
    }

    protected void Warn(string target, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            host.Warn($"'{target}': {warning}");
        }
    }

    /// <summary>For a file that was left alone, which the log has not heard of yet.</summary>
    protected void ReportUnwritten(ImageSource source, RepairResult row) => Attempt(source, () =>
    {
        options.Log?.Mention(LogEntry.Of(row));
        return () => Report(row);
    })();

    protected void Report(RepairResult row)
    {
        row.Log = options.Log?.Path;
        try
        {
            host.Write(row);
        }
        finally
        {
            // A later command that ends the run has had the row. After Ctrl+C, nobody may have.
            if (!cancellation.IsCancellationRequested)
            {
                _unreported.TryRemove(row.Destination, out _);
            }
        }
    }

    private Action Work(ImageSource source, Func<Action> job) => Attempt(source, () => options.ThrottleLimit == 1
        ? job()
        : MemoryBudget.Within(repairer.DecodedBytes(source, cancellation), job, cancellation));

    private Action Examine(ImageSource source, string target)
    {
        Finding finding = repairer.Examine(source, cancellation);
        return () =>
        {
            if (Approve(source, target, finding))
            {
                Work(source, () => Write(source, target, Stopwatch.StartNew()))();
            }
            else
            {
                Note(source, finding);
            }
        };
    }

    // The error may end the run, so earlier files get their rows first.
    private void FailInTurn(Exception cause, ImageSource source)
    {
        _queue.Flush();
        Fail(cause, source);
    }

    private void Fail(Exception cause, ImageSource source)
    {
        options.Log?.MentionFailure(source.Path, cause);
        host.Fail(cause, source.Label);
    }
}
