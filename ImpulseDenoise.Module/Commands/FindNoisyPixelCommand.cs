using ImpulseDenoise.Inputs;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Parameters;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Commands;

[Cmdlet(VerbsCommon.Find, "NoisyPixel")]
[OutputType(typeof(NoiseMap), typeof(NoisyPixel))]
public sealed class FindNoisyPixelCommand : DetectingCmdlet
{
    private Denoiser _denoiser = null!;

    [Parameter]
    [Alias("Method")]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(CatalogueNames))]
    public string Detector { get; set; } = Catalogue.Default;

    [Parameter]
    [ValidateNotNull]
    public object? Parameter { get; set; }

    [Parameter]
    public SwitchParameter AsPixel { get; set; }

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _denoiser = Prepare(() => Denoiser.ForFinding(Detector, Settings(Parameter)));
        _denoiser.Bayer = Bayer;
    }

    private protected override void Examine(ImageSource source) => Run(source, image =>
    {
        NoiseMap map = _denoiser.Find(image, Cancellation);
        return () =>
        {
            Note(source, map.Diagnosis);
            WriteObject(AsPixel ? NoisyPixel.In(map) : map, enumerateCollection: AsPixel);
        };
    });
}
