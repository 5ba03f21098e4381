using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "ImpulseNoise")]
[OutputType(typeof(NoiseEstimate))]
public sealed class MeasureImpulseNoiseCommand : DetectingCmdlet
{
    private NoiseSurvey _survey = null!;

    [Parameter]
    public SwitchParameter Together { get; set; }

    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    private protected override bool CanCompareFrames => true;

    private protected override int Parallelism => ThrottleLimit;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _survey = Prepare(() => new NoiseSurvey(Settings(), Bayer));
        if (Together)
        {
            CompareFramesWith(_survey.NewSeriesSurvey(Cancellation));
        }
    }

    private protected override void Examine(ImageSource source)
    {
        Diagnosis Diagnose(RasterImage image) => _survey.Diagnose(image, Cancellation, EvidenceOn(source));
        Run(source, image => Report(source, Diagnose(image)), file => Report(source, file.Diagnose(Diagnose)));
    }

    private Action Report(ImageSource source, Diagnosis diagnosis) => () =>
    {
        Note(source, diagnosis);
        WriteObject(new NoiseEstimate(source, diagnosis));
    };
}
