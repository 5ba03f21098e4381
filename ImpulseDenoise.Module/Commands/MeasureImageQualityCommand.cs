using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Quality;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "ImageQuality", DefaultParameterSetName = nameof(Metric))]
[OutputType(typeof(ImageQuality), ParameterSetName = [nameof(Metric)])]
[OutputType(typeof(RasterImage), ParameterSetName = [nameof(Map)])]
public sealed class MeasureImageQualityCommand : ImagePathCmdlet
{
    private const string NoReference = "There is nothing to compare it with. Give -Reference, or start from Add-ImpulseNoise.";

    private Counterparts? _references;
    private Counterparts? _noisy;

    [Parameter(Position = 2)]
    [ValidateNotNull]
    public object? Reference { get; set; }

    [Parameter(ParameterSetName = nameof(Metric))]
    [ValidateNotNull]
    public object? Noisy { get; set; }

    [Parameter(ParameterSetName = nameof(Metric))]
    [ValidateSet("Psnr", "Ssim", "Mse", "Mae", "Ief", "Iqi", "Fom")]
    public string[]? Metric { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Map))]
    [ValidateSet("Ssim", "Iqi")]
    public string? Map { get; set; }

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _references = Reference is null ? null : Prepare(() => new Counterparts(this, "reference", Reference, Limits, Cancellation));
        _noisy = Noisy is null ? null : Prepare(() => new Counterparts(this, "noisy image", Noisy, Limits, Cancellation));
    }

    private protected override void Process(ImageSource source) => Run(source, image =>
    {
        RasterImage reference = _references?.For(source) ?? new RasterImage(image.Truth?.Clean
            ?? throw new Failure(ErrorId.ReferenceNotFound, NoReference));
        var comparison = new ImageComparison(image, reference, Cancellation);
        if (Map is not null)
        {
            return Output(Map.Equals("Ssim", StringComparison.OrdinalIgnoreCase) ? comparison.SsimMap() : comparison.IqiMap());
        }

        RasterImage? noisy = _noisy?.For(source) ?? (image.Truth is null ? null : new RasterImage(image.Truth.Noisy));
        return Output(new ImageQuality(image, comparison, noisy, IsWanted));
    });

    private bool IsWanted(string metric) => Metric?.Contains(metric, StringComparer.OrdinalIgnoreCase) ?? true;
}
