using ImpulseDenoise.Auto;
using ImpulseDenoise.Auto.Spots.Series;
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

    public SeriesSurvey NewSeriesSurvey(CancellationToken cancellation) => new(_detector, _bayer, cancellation);

    public Diagnosis Diagnose(RasterImage image, CancellationToken cancellation, IReadOnlyList<SeriesEvidence?>? series = null)
    {
        IEnumerable<Frame> pages = image.Frames.Where(page => !Subject.IsNoPicture(page));
        Frame[] pictures = [.. pages.Select(page => new Subject(page, _bayer, isAdaptive: true).Frame)];
        var work = new ParallelOptions { CancellationToken = cancellation };
        var found = new Queue<Diagnosis>(_detector.Diagnose(pictures, work, SeriesSurvey.OnPictures(image, series)));
        Diagnosis Of(Frame page) => Subject.IsNoPicture(page) ? Subject.NoPicture : found.Dequeue();
        return Diagnosis.OfPages([.. image.Frames.Select(Of)], image.Frames);
    }
}
