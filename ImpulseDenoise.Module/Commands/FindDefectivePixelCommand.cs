using ImpulseDenoise.Auto.Spots.Series;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Parameters;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Commands;

[Cmdlet(VerbsCommon.Find, "DefectivePixel")]
[OutputType(typeof(NoiseMap))]
public sealed class FindDefectivePixelCommand : ImagePathCmdlet
{
    private readonly DefectFinder _finder = new();
    private Frame? _last;

    [Parameter]
    [Share]
    [ValidateRange(0.0, 1.0)]
    public double MinimumShare { get => _finder.MinimumShare; set => _finder.MinimumShare = value; }

    [Parameter]
    [Share]
    [ValidateRange(0.0, 1.0)]
    public double Sensitivity { get => _finder.Sensitivity; set => _finder.Sensitivity = value; }

    [Parameter]
    public Polarity Polarity { get => _finder.Polarity; set => _finder.Polarity = value; }

    [Parameter]
    public SwitchParameter Bayer { get; set; }

    protected override void EndProcessing()
    {
        base.EndProcessing();
        Attempt(null, () =>
        {
            Frame last = _last ?? throw new Failure(ErrorId.InvalidInput, "There were no frames to look at.");
            Findings found = _finder.Result();
            bool isMosaic = Bayer || last.IsMosaic;
            found = isMosaic ? found with { Masks = [BayerMosaic.Join(found.Masks, last)] } : found;
            var map = new NoiseMap(new RasterImage([last]) { Name = "defects" }, [found]) { Bayer = isMosaic };
            return () =>
            {
                WriteVerbose($"{map.Count} defective samples in {_finder.FrameCount} frames.");
                WriteObject(map);
            };
        })();
    }

    private protected override void Process(ImageSource source) => Run(source, image =>
    {
        foreach (Frame frame in image.Frames.Where(frame => !frame.IsAuxiliary))
        {
            _finder.Add(Bayer || frame.IsMosaic ? BayerMosaic.Split(frame) : frame, new() { CancellationToken = Cancellation });
            _last = frame;
        }

        return () => Explain(source.Label, $"{_finder.FrameCount} frames so far.");
    });
}
