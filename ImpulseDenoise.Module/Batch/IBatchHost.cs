using ImpulseDenoise.Results;

namespace ImpulseDenoise.Batch;

/// <summary>Whoever runs a batch. It is called only on the thread that adds the files, and any call may throw to end the run.</summary>
internal interface IBatchHost
{
    /// <summary>Whether nothing may be written until <see cref="Approve"/> allows it.</summary>
    bool AsksFirst { get; }

    /// <summary>Whether the run only shows what it would do.</summary>
    bool IsPreview { get; }

    bool Approve(string subject, string action);

    void Write(RepairResult row);

    void Fail(Exception cause, string? subject);

    void Warn(string text);

    void Explain(string subject, string text);
}
