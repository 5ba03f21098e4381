using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Quality;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "NoiseDetection")]
[OutputType(typeof(DetectionQuality))]
public sealed class MeasureNoiseDetectionCommand : ImagePathCmdlet
{
    private Counterparts? _truths;

    [Parameter(Position = 2)]
    [ValidateNotNull]
    public object? Truth { get; set; }

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _truths = Truth is null ? null : Prepare(() => new Counterparts(this, "true mask", Truth, Limits, Cancellation));
    }

    private protected override void Process(ImageSource source) => Run(source, image =>
    {
        NoiseMap found = source.Map ?? SavedMap(image);
        NoiseMap truth = MaskPicture.Apply(TrueMasks(source, image), image);
        return Output(new DetectionQuality(image, DetectionScore.Of(MasksOf(found), MasksOf(truth))));
    });

    private static IEnumerable<Mask> MasksOf(NoiseMap map) => map.Pages.SelectMany(page => page.Masks);

    private static NoiseMap SavedMap(RasterImage image) => image.Truth is null && MaskPicture.IsTwoTone(image)
        ? NoiseMap.FromMask(image, image)
        : throw new Failure(
            ErrorId.InvalidInput, "This is a picture, not a noise map or a saved mask. Pipe it through Find-NoisyPixel first.");

    private IReadOnlyList<IReadOnlyList<Mask>> TrueMasks(ImageSource source, RasterImage image) => _truths?.For(source) switch
    {
        null => image.Truth?.Hits
            ?? throw new Failure(ErrorId.ReferenceNotFound, "The true mask is unknown. Give -Truth, or start from Add-ImpulseNoise."),
        { Truth: GroundTruth remembered } => remembered.Hits,
        RasterImage mask when MaskPicture.IsTwoTone(mask) => MaskPicture.Read(mask),
        _ => throw new Failure(
            ErrorId.InvalidInput, "-Truth must be a black and white mask, a noise map, or an image from Add-ImpulseNoise."),
    };
}
