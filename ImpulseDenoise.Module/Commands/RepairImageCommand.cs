using ImpulseDenoise.Batch;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Logging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Parameters;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Commands;

[Cmdlet(VerbsDiagnostic.Repair, "Image", SupportsShouldProcess = true, DefaultParameterSetName = ToPipeline)]
[OutputType(typeof(RasterImage), ParameterSetName = [ToPipeline])]
[OutputType(typeof(RepairResult), ParameterSetName = [nameof(Destination), nameof(InPlace)])]
public sealed class RepairImageCommand : DetectingCmdlet
{
    private const string ToPipeline = "Pipeline";

    // Selects the table that says so, which is seen only where an image reaches the screen.
    private const string NotSaved = "ImpulseDenoise.Imaging.RasterImage#NotSaved";

    private Denoiser _denoiser = null!;
    private Func<ImageSource, RasterImage, NoiseMap>? _givenMask;
    private OutputPlan? _plan;
    private RunLog? _log;
    private RepairHost? _host;
    private RepairBatch? _batch;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(CatalogueNames))]
    public string? Method { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(CatalogueNames))]
    public string? Detector { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Mask { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(CatalogueNames))]
    public string? Restorer { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Parameter { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Destination))]
    public string? Destination { get; set; }

    [Parameter(ParameterSetName = nameof(Destination))]
    [ValidateNotNullOrEmpty]
    public string? SourceRoot { get; set; }

    [Parameter(ParameterSetName = nameof(Destination))]
    [FormatName]
    public ImageFormat? Format { get; set; }

    [Parameter(ParameterSetName = nameof(Destination))]
    public SwitchParameter SkipExisting { get; set; }

    [Parameter(ParameterSetName = nameof(Destination))]
    public SwitchParameter Update { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(InPlace))]
    public SwitchParameter InPlace { get; set; }

    [Parameter(ParameterSetName = nameof(InPlace))]
    public SwitchParameter Backup { get; set; }

    [Parameter(ParameterSetName = nameof(Destination))]
    [Parameter(ParameterSetName = nameof(InPlace))]
    public SwitchParameter PreserveTimestamp { get; set; }

    [Parameter(ParameterSetName = nameof(Destination))]
    [Parameter(ParameterSetName = nameof(InPlace))]
    [ValidateRange(1, 100)]
    public int? Quality { get; set; }

    [Parameter(ParameterSetName = nameof(Destination))]
    [Parameter(ParameterSetName = nameof(InPlace))]
    public SwitchParameter Force { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? LogPath { get; set; }

    /// <summary>Catches a second file name, which could mean an input or an output, to say how to type each.</summary>
    [Parameter(Position = 2, DontShow = true)]
    [OneArgumentOnly]
    public object? NextArgument { get; set; }

    [Parameter]
    public SwitchParameter Together { get; set; }

    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    private protected override bool CanCompareFrames => true;

    private protected override WalkRules Rules => base.Rules with { ExcludedFolder = _plan?.Destination, SparesDocuments = InPlace };

    public override void Dispose()
    {
        base.Dispose();
        _host?.ListUnreported(_batch?.Abandon() ?? []);
        _log?.Dispose();
    }

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        Require(LogPath is null || ParameterSetName != ToPipeline, "-LogPath records what is written, so give -Destination or -InPlace.");
        Require(
            Method is null || (Detector is null && Restorer is null),
            "-Method names a detector and a restorer already. Give either it, or -Detector and -Restorer.");
        Require(
            Mask is null || (Detector is null && !HasOverrides),
            "-Mask says which pixels to repair, so there is no detector to choose or adjust.");
        Require(ParameterSetName != nameof(InPlace) || InPlace, "With -InPlace turned off, give -Destination or leave -InPlace out.");
        _denoiser = Prepare(() => Method is null
            ? Denoiser.Combine(Detector ?? Catalogue.Default, Restorer ?? Catalogue.Default, Settings(Parameter))
            : new Denoiser(Method, Settings(Parameter)));
        _denoiser.Bayer = Bayer;
        if (Together)
        {
            SeriesSurvey? survey = Mask is null ? _denoiser.NewSeriesSurvey(Cancellation) : null;
            Require(survey is not null, "-Together needs the detector of Auto or Fast, so leave out -Mask and any other method.");
            CompareFramesWith(survey!);
        }

        _givenMask = Mask is null ? null : Prepare(() => ReadMask(Mask));
        _batch = ParameterSetName == ToPipeline ? null : Prepare(NewBatch);
    }

    private protected override void EndExamining()
    {
        _batch?.Finish();
        _log?.Dispose();
    }

    private protected override void ReadObject(object input) => Attempt(null, () =>
    {
        Fields? row = Rows.SavedFieldsOf(input);
        Rows.RequireDecision(row);
        return row is not null && ReviewCsv.DeclinesRepair(row)
            ? () => Skip(row.Verbatim(nameof(RepairResult.Path)), "the review does not ask for its repair")
            : () => base.ReadObject(input);
    })();

    private protected override void Examine(ImageSource source)
    {
        if (_log?.IsOwnFile(source.Path) == true)
        {
            Skip(source.Label, "it belongs to the log");
            return;
        }

        if (_batch is not null)
        {
            _batch.Add(source);
            return;
        }

        Run(source, image =>
        {
            NoiseMap map = Find(source, image);
            RasterImage repaired = _denoiser.Restore(map, Cancellation);
            return () =>
            {
                Note(source, map.Diagnosis);
                WriteObject(source.Image is null ? MarkedNotSaved(repaired) : repaired);
            };
        });
    }

    private static PSObject MarkedNotSaved(RasterImage image)
    {
        PSObject marked = PSObject.AsPSObject(image);
        marked.TypeNames.Insert(0, NotSaved);
        return marked;
    }

    private RepairBatch NewBatch()
    {
        _plan = Destination is null
            ? null
            : OutputPlan.Into(this.Literal(Destination), SourceRoot is null ? null : this.Literal(SourceRoot), Format);
        var repairer = new Repairer(_denoiser, Find, Limits)
        {
            IsPagewise = Mask is null && Quality is null && _plan?.Format is null or ImageFormat.Pdf,
        };
        _log = LogPath is null ? null : RunLog.Open(this.Literal(LogPath), IsPreview, Cancellation);
        var options = new BatchOptions
        {
            ThrottleLimit = ThrottleLimit,
            Quality = Quality,
            Force = Force,
            PreserveTimestamp = PreserveTimestamp,
            SkipExisting = SkipExisting,
            Update = Update,
            Backup = Backup,
            Together = Together,
            Log = _log,
        };
        _host = new(this, overwrites: InPlace && !Force, keepsBackups: Backup);
        return _plan is null
            ? new InPlaceBatch(repairer, options, _host, Cancellation)
            : new DestinationBatch(_plan, repairer, options, _host, Cancellation);
    }

    private Func<ImageSource, RasterImage, NoiseMap> ReadMask(object mask)
    {
        string? path = Rows.Unwrap(mask) is not (RasterImage or NoiseMap) && Rows.PathOf(mask) is string name ? this.Literal(name) : null;
        if (path is not null && Errors.About("Cannot read the mask", path, () => BadPixelList.TryLoad(path)) is { } list)
        {
            return (_, image) => list.Apply(image);
        }

        var masks = new Counterparts(this, "mask", mask, Limits, Cancellation);
        IReadOnlyList<IReadOnlyList<Mask>>? shared = masks.Single is null ? null : MaskPicture.Read(masks.Single);
        return (source, image) => MaskPicture.Apply(shared ?? MaskPicture.Read(masks.For(source)), image);
    }

    /// <summary>A piped map is used as it is, unless the command names another way to find the noise.</summary>
    private NoiseMap Find(ImageSource source, RasterImage image)
    {
        if (_givenMask is not null)
        {
            return _givenMask(source, image);
        }

        return source.Map is not null && Detector is null && !HasOverrides && !Together
            ? source.Map
            : _denoiser.Find(image, EvidenceOn(source), Cancellation);
    }
}
