using ImpulseDenoise.Batch;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Parameters;
using ImpulseDenoise.Reporting;

namespace ImpulseDenoise.Commands;

[Cmdlet(VerbsData.Export, "Image", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(FileInfo))]
public sealed class ExportImageCommand : ImageCmdlet
{
    private OutputPlan _plan = null!;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [Alias("LiteralPath")]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Destination))]
    public string? Destination { get; set; }

    [Parameter(ParameterSetName = nameof(Destination))]
    [ValidateNotNullOrEmpty]
    public string? SourceRoot { get; set; }

    [Parameter]
    [FormatName]
    public ImageFormat? Format { get; set; }

    [Parameter]
    [ValidateRange(1, 100)]
    public int? Quality { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override WalkRules Rules => base.Rules with { ExcludedFolder = _plan.Destination };

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _plan = Prepare(() => new OutputPlan(
            this.Literal(Path ?? Destination!), isFile: Path is not null, SourceRoot is null ? null : this.Literal(SourceRoot), Format));
        Require(Path is null || !Directory.Exists(_plan.Destination), $"'{Path}' is a folder. Use -Destination to write into it.");
    }

    protected override void EndProcessing()
    {
        base.EndProcessing();
        Warn(_plan.Warning);
    }

    private protected override void Process(ImageSource source) => Attempt(source.Label, () =>
    {
        RasterImage? mask = source.Map?.ToImage();
        string target = _plan.TargetOf(source, mask?.Name ?? source.Name);
        if (!_plan.Claim(source, target))
        {
            return () => Skip(source.Label, Reasons.Repeated);
        }

        return File.Exists(target) && !Force ? throw OutputPlan.Exists(target) : () =>
        {
            if (ShouldProcess(PlainText.Of(target), "Write image"))
            {
                Run(source, image => Write(mask ?? image, target, isMask: mask is not null));
            }
        };
    })();

    private Action Write(RasterImage image, string target, bool isMask)
    {
        ImageFormat? format = Format
            ?? (Path is null ? ImageCodec.SourceFormat(image) : null)
            ?? FormatTable.FormatOfName(target);
        bool isList = format is null && BadPixelList.IsListName(target);
        IReadOnlyList<string> warnings = Errors.Writing(target, () =>
            isList ? BadPixelList.Save(image, target, Force) : ImageFile.Save(image, target, format, Quality, Force, Cancellation));
        bool blurredMask = isMask && !isList && ImageCodec.IsLossy(image, format!.Value, Quality);
        return () =>
        {
            Warn(target, blurredMask ? [.. warnings, "A lossy format blurs a mask. Use PNG or TIFF."] : warnings);
            WriteFile(target);
        };
    }
}
