using ImpulseDenoise.Auto;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Methods;

/// <summary>Says which noise an image has, as Auto sees it, without the cost of finding every noisy sample.</summary>
internal sealed class NoiseSurvey
{
    private readonly AutoDetector _detector = new();
    private readonly bool _bayer;

    public NoiseSurvey(IReadOnlyDictionary<string, object?>? parameters, bool bayer)
    {
        Tuning.Apply(parameters, _detector);
        _bayer = bayer;
    }

    public Diagnosis Diagnose(RasterImage image, CancellationToken cancellation)
    {
        var work = new ParallelOptions { CancellationToken = cancellation };
        return Diagnosis.OfPages([.. image.Frames.Select(frame => _detector.Diagnose(_bayer ? BayerMosaic.Split(frame) : frame, work))], image.Frames);
    }
}
