using System.Management.Automation.Host;
using ImpulseDenoise.Batch;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Commands;

/// <summary>Connects a batch to PowerShell's streams and prompts.</summary>
internal sealed class RepairHost : IBatchHost
{
    private readonly CancellableCmdlet _cmdlet;
    private readonly bool _confirmsEach;
    private readonly bool _keepsBackups;
    private bool _yesToAll;
    private bool _noToAll;

    /// <param name="cmdlet">The running command.</param>
    /// <param name="overwrites">Whether to ask even without -Confirm, until that is turned off.</param>
    /// <param name="keepsBackups">Whether what is overwritten can be put back.</param>
    public RepairHost(CancellableCmdlet cmdlet, bool overwrites, bool keepsBackups)
    {
        (_cmdlet, _keepsBackups) = (cmdlet, keepsBackups);
        IsPreview = cmdlet.IsPreview;
        bool? confirm = cmdlet.Switch("Confirm");
        ConfirmImpact preference = LanguagePrimitives.TryConvertTo(cmdlet.GetVariableValue("ConfirmPreference"), out ConfirmImpact level)
            ? level
            : ConfirmImpact.High;
        _confirmsEach = confirm ?? preference is ConfirmImpact.Low or ConfirmImpact.Medium;
        _yesToAll = !overwrites || confirm is not null || preference == ConfirmImpact.None || _confirmsEach;
    }

    public bool IsPreview { get; }

    public bool AsksFirst => IsPreview || _confirmsEach || !_yesToAll;

    public bool Approve(string subject, string action) =>
        _cmdlet.ShouldProcess(PlainText.Of(subject), PlainText.Of(action)) && (_yesToAll || MayOverwrite(subject, action));

    public void Write(RepairResult row) => _cmdlet.WriteObject(row);

    public void Fail(Exception cause, string? subject) => _cmdlet.Fail(cause, subject);

    public void Warn(string text) => _cmdlet.Warn(text);

    public void Explain(string subject, string text) => _cmdlet.Explain(subject, text);

    /// <summary>The pipeline has closed by now, so this goes straight to the screen.</summary>
    public void ListUnreported(IEnumerable<string> files)
    {
        foreach (string file in files)
        {
            _cmdlet.Host.UI.WriteWarningLine(PlainText.Of($"'{file}' was written, but the run ended before its row."));
        }
    }

    private bool MayOverwrite(string path, string action)
    {
        string original = _keepsBackups ? "The original is kept as a .bak file." : "The original will be lost: there is no way back.";
        try
        {
            string question = PlainText.Of($"Overwrite '{path}' with its repair? {original}");
            return _cmdlet.ShouldContinue(question, action, ref _yesToAll, ref _noToAll);
        }
        catch (Exception error) when (error is PSInvalidOperationException or HostException)
        {
            _cmdlet.Require(false, "-InPlace asks before it overwrites, and nobody can answer here. Add -Confirm:$false."
                + (_keepsBackups ? "" : " Without -Backup, a repair in place cannot be undone."));
            throw;
        }
    }
}
