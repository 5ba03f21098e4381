using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Papers.FonSon;
using ImpulseDenoise.Parameters;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "FonSonThreshold")]
[OutputType(typeof(FonSonThreshold))]
public sealed class MeasureFonSonThresholdCommand : ImagePathCmdlet
{
    private readonly FonSonTrainer _trainer = new();

    [Parameter]
    [Share]
    [ValidateRange(0.0, 1.0)]
    public double DifferenceShare { get; set; } = 0.06;

    [Parameter]
    [Share]
    [ValidateRange(0.0, 1.0)]
    public double MeanShare { get; set; } = 0.02;

    protected override void EndProcessing()
    {
        base.EndProcessing();
        Attempt(null, () => _trainer.ExtremeSamples == 0
            ? throw new Failure(ErrorId.InvalidInput, "The images have no black or white samples to learn from.")
            : Output(new FonSonThreshold(_trainer.Thresholds(DifferenceShare, MeanShare))))();
    }

    private protected override void Process(ImageSource source) => Run(source, image =>
    {
        foreach (Frame frame in image.Frames)
        {
            _trainer.Add(frame, Cancellation);
        }

        return () => Explain(source.Label, $"{_trainer.ExtremeSamples} black or white samples so far.");
    });
}
