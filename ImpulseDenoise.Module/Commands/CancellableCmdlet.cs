using System.Diagnostics;
using ImpulseDenoise.Reporting;

namespace ImpulseDenoise.Commands;

/// <summary>What every cmdlet that does real work shares: Ctrl+C, progress, and turning exceptions into error records.</summary>
public abstract class CancellableCmdlet : PSCmdlet, IDisposable
{
    private const int ProgressMilliseconds = 200;

    private readonly CancellationTokenSource _stop = new();
    private readonly Stopwatch _sinceProgress = new();
    private readonly HashSet<string> _reportedOnce = [];

    internal bool IsPreview => Switch("WhatIf") ?? LanguagePrimitives.IsTrue(GetVariableValue("WhatIfPreference"));

    private protected CancellationToken Cancellation => _stop.Token;

    // Cmdlets in one pipeline each need a bar of their own.
    private int ProgressId => MyInvocation.PipelinePosition;

    /// <summary>PowerShell calls this however the pipeline ends, so it also stops work that a later command no longer wants.</summary>
    public virtual void Dispose()
    {
        _stop.Cancel();
        GC.SuppressFinalize(this);
    }

    protected override void StopProcessing() => _stop.Cancel();

    internal void Fail(Exception cause, string? subject)
    {
        if (cause is not Failure { IsReportedOnce: true } || _reportedOnce.Add(cause.Message))
        {
            WriteError(cause is OperationCanceledException ? throw new PipelineStoppedException() : Errors.Record(cause, subject));
        }
    }

    internal void Require(bool condition, string otherwise) => Prepare(() => condition ? true : throw new ArgumentException(otherwise));

    /// <summary>Null for a switch that was not given.</summary>
    internal bool? Switch(string name) => IsGiven(name) ? LanguagePrimitives.IsTrue(MyInvocation.BoundParameters[name]) : null;

    internal void Explain(string subject, string text) => WriteVerbose(PlainText.Of($"'{subject}': {text}"));

    internal void Warn(string? text)
    {
        if (text is not null)
        {
            WriteWarning(PlainText.Of(text));
        }
    }

    private protected Action Attempt(string? subject, Func<Action> work) =>
        Errors.Attempt(work, cause => Fail(cause, subject), Cancellation);

    /// <summary>Checks and prepares parameters. A failure here ends the command, as every input would fail alike.</summary>
    private protected T Prepare<T>(Func<T> prepare)
    {
        try
        {
            return prepare();
        }
        catch (OperationCanceledException)
        {
            throw new PipelineStoppedException();
        }
        catch (Exception cause) when (cause is Failure or ArgumentException or IOException or UnauthorizedAccessException)
        {
            Exception error = cause is ArgumentException ? new Failure(ErrorId.InvalidParameter, cause.Message, cause) : cause;
            ThrowTerminatingError(Errors.Record(error, null));
            throw;
        }
    }

    /// <summary>A percentage of -1 stands for an unknown total.</summary>
    private protected void ShowProgress(string status, int percent)
    {
        if (!_sinceProgress.IsRunning || _sinceProgress.ElapsedMilliseconds >= ProgressMilliseconds)
        {
            string text = string.IsNullOrWhiteSpace(status) ? "Working" : PlainText.Of(status);
            WriteProgress(new(ProgressId, MyInvocation.MyCommand.Name, text) { PercentComplete = percent });
            _sinceProgress.Restart();
        }
    }

    private protected void EndProgress()
    {
        if (_sinceProgress.IsRunning)
        {
            WriteProgress(new(ProgressId, MyInvocation.MyCommand.Name, "Done") { RecordType = ProgressRecordType.Completed });
        }
    }

    private protected bool IsGiven(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    private protected Action Output(object value) => () => WriteObject(value);

    /// <summary>As Get-Item gives it, with the PSPath that Get-Content and Invoke-Item bind to.</summary>
    private protected void WriteFile(string path) =>
        WriteObject(InvokeProvider.Item.Get([path], force: true, literalPath: true), enumerateCollection: true);

    private protected void Warn(string subject, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Warn($"'{subject}': {warning}");
        }
    }
}
