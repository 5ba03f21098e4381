using ImpulseDenoise.Batch;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Tests.Batch;

/// <summary>Keeps all that a batch says, and checks that it says it on the thread that runs it.</summary>
internal sealed class RecordingHost : IBatchHost
{
    private readonly int _thread = Environment.CurrentManagedThreadId;

    /// <summary>The answer for each file; null for a host that does not ask.</summary>
    public Func<string, bool>? Answer { get; init; }

    public Action AfterRow { get; init; } = () => { };

    public bool AsksFirst => Answer is not null;

    public bool IsPreview { get; init; }

    public List<(string Name, string Action)> Questions { get; } = [];

    public List<RepairResult> Rows { get; } = [];

    public List<Exception> Failures { get; } = [];

    public List<string> Warnings { get; } = [];

    public bool Approve(string subject, string action)
    {
        Keep(Questions, (Path.GetFileName(subject), action));
        return Answer!(Path.GetFileName(subject));
    }

    public void Write(RepairResult row)
    {
        Keep(Rows, row);
        AfterRow();
    }

    public void Fail(Exception cause, string? subject) => Keep(Failures, cause is OperationCanceledException ? throw cause : cause);

    public void Warn(string text) => Keep(Warnings, text);

    public void Explain(string subject, string text) => Keep([], text);

    private void Keep<T>(List<T> list, T item)
    {
        Assert.Equal(_thread, Environment.CurrentManagedThreadId);
        list.Add(item);
    }
}
