using ImpulseDenoise.Auto;
using ImpulseDenoise.Auto.Spots.Series;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Methods;

/// <summary>Finds and repairs impulse noise. One instance can serve many threads.</summary>
public sealed class Denoiser
{
    private readonly IDetector _detector;
    private readonly IRestorer _restorer;

    /// <summary>A method of the catalogue, with any of its parameters set by name.</summary>
    /// <exception cref="ArgumentException">There is no such method or parameter, or a value is out of range.</exception>
    public Denoiser(string method = Catalogue.Default, IReadOnlyDictionary<string, object?>? parameters = null)
        : this(Catalogue.Find(method).NewDetector(), Catalogue.Find(method).NewRestorer(), parameters)
    {
    }

    private Denoiser(IDetector detector, IRestorer restorer, IReadOnlyDictionary<string, object?>? parameters)
    {
        (_detector, _restorer) = (detector, restorer);
        Tuning.Apply(parameters, detector, restorer);
    }

    /// <summary>Whether images are raw mosaics, in which each sample is to be compared with those of its own colour.</summary>
    public bool Bayer { get; set; }

    /// <summary>Any detector with any restorer. Each is given by its own name or by its method's.</summary>
    /// <exception cref="ArgumentException">There is no such detector, restorer or parameter, or a value is out of range.</exception>
    public static Denoiser Combine(string detector, string restorer, IReadOnlyDictionary<string, object?>? parameters = null) =>
        new(Catalogue.NewDetector(detector), Catalogue.NewRestorer(restorer), parameters);

    /// <summary>Flags the noisy samples.</summary>
    public NoiseMap Find(RasterImage image, CancellationToken cancellation = default) => Find(image, series: null, cancellation);

    /// <summary>Null unless the detector is Auto's or Fast's, which alone can hear other frames.</summary>
    internal SeriesSurvey? NewSeriesSurvey(CancellationToken cancellation) =>
        _detector is Overrides overrides ? new(overrides, Bayer, cancellation) : null;

    /// <summary>Flags the noisy samples, knowing what other frames say of each page.</summary>
    internal NoiseMap Find(RasterImage image, IReadOnlyList<SeriesEvidence?>? series, CancellationToken cancellation)
    {
        var work = new ParallelOptions { CancellationToken = cancellation };
        var adaptive = _detector as AdaptiveDetector;
        Frame[] pictures = [.. image.Frames.Where(page => !Subject.IsNoPicture(page))];
        Subject[] subjects = [.. pictures.Select(page => new Subject(page, Bayer, adaptive is not null))];
        Frame[] frames = [.. subjects.Select(subject => subject.Frame)];
        IEnumerable<Findings> answers = adaptive?.Detect(frames, work, SeriesSurvey.OnPictures(image, series))
            ?? frames.Select(frame => _detector.Detect(frame, work));
        var found = new Queue<Findings>(subjects.Zip(answers, (subject, findings) => subject.OfPage(findings)));
        Findings PassOver(Frame page) => Findings.None(page) with { Diagnosis = adaptive is null ? null : Subject.NoPicture };
        return new(image, [.. image.Frames.Select(page => Subject.IsNoPicture(page) ? PassOver(page) : found.Dequeue())]) { Bayer = Bayer };
    }

    /// <summary>Replaces the flagged samples of the map's image. With none flagged, that image itself is returned.</summary>
    public RasterImage Restore(NoiseMap map, CancellationToken cancellation = default)
    {
        var work = new ParallelOptions { CancellationToken = cancellation };
        Frame[] frames = [.. map.Image.Frames.Zip(map.Pages, (page, findings) => Restore(page, findings, Bayer || map.Bayer, work))];
        return frames.SequenceEqual(map.Image.Frames) ? map.Image : map.Image.With(frames);
    }

    /// <summary>Finds and restores.</summary>
    public RasterImage Repair(RasterImage image, CancellationToken cancellation = default) =>
        Restore(Find(image, cancellation), cancellation);

    /// <summary>For callers that only find, to whom a restorer's parameter would be a mistake.</summary>
    internal static Denoiser ForFinding(string detector, IReadOnlyDictionary<string, object?>? parameters)
    {
        Denoiser denoiser = Combine(detector, Catalogue.Default);
        Tuning.Apply(parameters, denoiser._detector);
        return denoiser;
    }

    private Frame Restore(Frame page, Findings findings, bool bayer, ParallelOptions work)
    {
        if (Subject.IsNoPicture(page) || !findings.Masks.Distinct().Any(mask => mask.Any()))
        {
            return page;
        }

        Buffers.ReclaimIfHuge(page.SampleCount * page.Color[0].BytesPerSample);
        return new Subject(page, bayer, isAdaptive: findings.Diagnosis is not null).Restore(_restorer, findings, work);
    }
}
