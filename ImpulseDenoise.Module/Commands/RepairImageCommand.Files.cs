using ImpulseDenoise.Batch;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Quality;
using ImpulseDenoise.Results;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Commands;

// The half of Repair-Image that writes files.
public sealed partial class RepairImageCommand
{
    private readonly HashSet<string> _repairedInPlace = new(RealPath.Comparer);
    private OutputPlan? _plan;
    private int _outputsPassedOver;
    private bool _anyAccepted;
    private bool _yesToAll;
    private bool _noToAll;

    [Parameter(Mandatory = true, ParameterSetName = nameof(Destination))]
    public string? Destination { get; set; }

    [Parameter(ParameterSetName = nameof(Destination))]
    [ValidateNotNullOrEmpty]
    public string? SourceRoot { get; set; }

    [Parameter(ParameterSetName = nameof(Destination))]
    public ImageFormat? Format { get; set; }

    [Parameter(ParameterSetName = nameof(Destination))]
    public SwitchParameter SkipExisting { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(InPlace))]
    public SwitchParameter InPlace { get; set; }

    [Parameter(ParameterSetName = nameof(InPlace))]
    public SwitchParameter Backup { get; set; }

    [Parameter(ParameterSetName = nameof(Destination))]
    [Parameter(ParameterSetName = nameof(InPlace))]
    [ValidateRange(1, 100)]
    public int? Quality { get; set; }

    [Parameter(ParameterSetName = nameof(Destination))]
    [Parameter(ParameterSetName = nameof(InPlace))]
    public SwitchParameter Force { get; set; }

    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    // Images bound for the pipeline would pile up in memory while they waited their turn.
    private protected override int Parallelism => ParameterSetName == ToPipeline ? 1 : ThrottleLimit;

    private protected override string? ExcludedFolder => _plan?.Destination;

    protected override void EndProcessing()
    {
        base.EndProcessing();
        if (_outputsPassedOver > 0 && _anyAccepted)
        {
            Warn(_plan!.Destination, [$"{_outputsPassedOver} input(s) are in the destination already, and were not read."]);
        }
        else if (_outputsPassedOver > 0)
        {
            string cause = "Every input is in the destination already. Choose another one, or use -InPlace.";
            WriteError(Errors.Record(new Failure(ErrorId.DestinationConflict, cause), _plan!.Destination));
        }
    }

    private void PrepareOutput()
    {
        Require(ParameterSetName != nameof(InPlace) || InPlace, "With -InPlace turned off, give -Destination or leave -InPlace out.");
        if (Destination is not null)
        {
            string path = Prepare(() => this.Literal(Destination));
            bool isFile = !Directory.Exists(path) && FormatTable.FormatOfExtension(System.IO.Path.GetExtension(path)) is not null;
            Require(isFile || !File.Exists(path), $"The destination '{path}' is a file, not a folder.");
            Format ??= isFile ? FormatTable.FormatOfExtension(System.IO.Path.GetExtension(path)) : null;
            _plan = Prepare(() => new OutputPlan(path, isFile, SourceRoot is null ? null : this.Literal(SourceRoot), Format));
        }

        _yesToAll = Force || IsGiven("Confirm") || $"{GetVariableValue("ConfirmPreference")}" == nameof(ConfirmImpact.None);
    }

    private void ProcessToFile(ImageSource source) => Attempt(source.Label, () => _plan is null ? PlanInPlace(source) : PlanCopy(source, _plan))();

    private Action PlanCopy(ImageSource source, OutputPlan plan)
    {
        string target = plan.TargetOf(source, source.Name);
        if (source.Path is not null && plan.IsOutput(source, target))
        {
            _outputsPassedOver++;
            return () => Skip(source.Label, "it is in the destination");
        }

        _anyAccepted = true;
        if (!plan.Claim(source, target))
        {
            return SkipRepeat(source);
        }

        if (File.Exists(target) && (SkipExisting || !Force))
        {
            return SkipExisting ? () => InTurn(Output(new RepairResult(source, target))) : throw OutputPlan.Exists(target);
        }

        return () =>
        {
            if (ShouldProcess(Errors.Printable(source.Label), Errors.Printable($"Repair to '{target}'")))
            {
                Repair(source, target, null, (image, repaired) =>
                    ImageFile.Save(repaired, target, Format ?? ImageCodec.SourceFormat(image), repaired == image && Format is null ? null : Quality, Force, Cancellation));
            }
        };
    }

    private Action PlanInPlace(ImageSource source)
    {
        if (source.Image is not null && !ImageFile.IsAsOnDisk(source.Image))
        {
            throw new Failure(ErrorId.InvalidInput, "-InPlace repairs files, and this image is not what its file holds. Use -Destination.");
        }

        string path = source.Path!;
        return !_repairedInPlace.Add(RealPath.Of(path)) ? SkipRepeat(source) : () =>
        {
            if (ShouldProcess(Errors.Printable(path), "Repair in place") && ConfirmOverwrite(path))
            {
                string? backup = Backup ? InPlaceWriter.BackupOf(path) : null;
                Repair(source, path, backup, (image, repaired) => repaired == image ? [] : InPlaceWriter.Replace(image, repaired, backup, Quality, Force, Cancellation));
            }
        };
    }

    private bool ConfirmOverwrite(string path)
    {
        try
        {
            return _yesToAll || ShouldContinue(Errors.Printable($"Overwrite '{path}' with its repair?"), "Repair in place", ref _yesToAll, ref _noToAll);
        }
        catch (Exception error) when (error is PSInvalidOperationException or System.Management.Automation.Host.HostException)
        {
            Require(false, "-InPlace asks before it overwrites, and nobody can answer here. Add -Confirm:$false.");
            throw;
        }
    }

    private void Repair(ImageSource source, string target, string? backup, Func<RasterImage, RasterImage, IReadOnlyList<string>> save) => Run(source, (image, clock) =>
    {
        NoiseMap map = Find(source, image);
        Diagnosis diagnosis = map.Diagnosis ?? new NoiseSurvey(null, Bayer).Diagnose(image, Cancellation);
        RasterImage repaired = _denoiser.Restore(map, Cancellation);
        long changed = Difference.ChangedPixels(image, repaired, new() { CancellationToken = Cancellation });

        // Handing back the very image that was read is what makes the output a byte-for-byte copy.
        IReadOnlyList<string> warnings = Errors.Writing(target, () => save(image, changed == 0 ? image : repaired));
        var result = new RepairResult(source, target, diagnosis, changed, clock.Elapsed) { Backup = changed == 0 ? null : backup };
        return () =>
        {
            Explain(source.Label, diagnosis);
            Warn(target, warnings);
            WriteObject(result);
        };
    });
}
