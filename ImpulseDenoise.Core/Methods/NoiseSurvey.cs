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
        IEnumerable<Frame> pages = image.Frames.Where(page => !Subject.IsNoPicture(page));
        Frame[] pictures = [.. pages.Select(page => new Subject(page, _bayer, isAdaptive: true).Frame)];
        var found = new Queue<Diagnosis>(_detector.Diagnose(pictures, new() { CancellationToken = cancellation }));
        Diagnosis Of(Frame page) => Subject.IsNoPicture(page) ? Subject.NoPicture : found.Dequeue();
        return Diagnosis.OfPages([.. image.Frames.Select(Of)], image.Frames);
    }
}
