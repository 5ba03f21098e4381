using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Pdf;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Quality;

namespace ImpulseDenoise.Methods;

/// <summary>Examines or repairs a PDF one picture at a time, so that memory follows its largest picture and not their number.</summary>
internal sealed class PagewiseFile : IDisposable
{
    private readonly FileStream _source;
    private readonly PdfReader _reader;
    private readonly WriteJob _job;
    private readonly NoiseSurvey _judge = new(null, bayer: false);
    private FileStream? _store;
    private PdfRevision? _revision;

    private PagewiseFile(string path, FileStream source, ImageLimits limits, CancellationToken cancellation)
    {
        _source = source;
        _job = new(Stream.Null, ImageFormat.Pdf, null, cancellation);
        (long, DateTime) stamp = (source.Length, File.GetLastWriteTimeUtc(Storage.RealPath.Of(path)));
        Outline = new([]) { Name = Path.GetFileName(path), Path = path, Traits = ImageFormat.Pdf, FileStamp = stamp };
        _reader = new(source, limits, oneAtATime: true, cancellation);
    }

    /// <summary>The file's name, format and stamp, with no pages.</summary>
    public RasterImage Outline { get; }

    public long LargestPageBytes => _reader.Pictures.Select(picture => picture.DecodedBytes).DefaultIfEmpty().Max();

    /// <summary>What has been met so far that the user should know, though nothing is lost by it.</summary>
    public IReadOnlyList<string> Warnings => _reader.Notes.Sentences;

    /// <summary>Null unless the file is a PDF.</summary>
    public static PagewiseFile? TryOpen(string path, ImageLimits limits, CancellationToken cancellation)
    {
        path = Path.GetFullPath(path);
        FileStream source = ImageFile.Open(path);
        PagewiseFile? file = null;
        try
        {
            return file = ImageCodec.Sniff(source) == ImageFormat.Pdf ? new(path, source, limits, cancellation) : null;
        }
        finally
        {
            if (file is null)
            {
                source.Dispose();
            }
        }
    }

    public Diagnosis Diagnose(Func<RasterImage, Diagnosis> diagnose) => Repair(page => (page, diagnose(page))).Diagnosis;

    /// <summary>Hands each picture over as an image of one page. Logos and layers need Auto to be sure of their noise.</summary>
    public (Diagnosis Diagnosis, long ChangedPixels) Repair(Func<RasterImage, (RasterImage Repaired, Diagnosis Diagnosis)> repair)
    {
        List<(Frame Shape, Diagnosis Diagnosis, long Changed)> pages = [];
        foreach (PdfPicture picture in _reader.Pictures)
        {
            if (Repair(picture, repair) is { } page)
            {
                pages.Add(page);
            }
        }

        Diagnosis diagnosis = pages.Count == 0
            ? new(NoiseModel.None, 0, PdfReader.NoPictures)
            : Diagnosis.OfPages([.. pages.Select(page => page.Diagnosis)], [.. pages.Select(page => page.Shape)]);
        return (diagnosis, pages.Sum(page => page.Changed));
    }

    /// <summary>Writes the repaired file and reads it back, closes the source, and returns a sentence for each loss.</summary>
    public IReadOnlyList<string> Write(Stream output)
    {
        PdfRevision revision = _revision ?? new(_reader.File, _reader.Notes, Stream.Null);
        revision.Write(output);
        revision.Verify(output);
        Dispose();
        return _job.Warnings;
    }

    public void Dispose()
    {
        _source.Dispose();
        _store?.Dispose();
    }

    /// <summary>The size of a frame without its samples, which is all that a verdict on several pages needs.</summary>
    private static Frame ShapeOf(Frame frame) =>
        new(frame.Model, [.. frame.Color.Select(_ => new Plane<byte>(frame.Width, frame.Height, frame.Range, []))], frame.BitDepth);

    private (Frame, Diagnosis, long)? Repair(PdfPicture picture, Func<RasterImage, (RasterImage, Diagnosis)> repair)
    {
        if (PictureDecoder.Read(_reader.File, picture, _reader.Notes) is not { } frame)
        {
            return null;
        }

        RasterImage page = Outline.With([frame]);
        if (picture.IsIncidental && _judge.Diagnose(page, _job.Cancel).Model == NoiseModel.None)
        {
            return (ShapeOf(frame), new(NoiseModel.None, 0, "It is a logo or a layer, with no noise that is beyond doubt."), 0);
        }

        (RasterImage repaired, Diagnosis diagnosis) = repair(page);
        long changed = Difference.ChangedPixels(page, repaired, new() { CancellationToken = _job.Cancel });
        if (changed > 0)
        {
            // Coded pictures would still add up in memory. This file is its owner's alone, and goes when it is closed.
            _store ??= new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 12, FileOptions.DeleteOnClose);
            _revision ??= new(_reader.File, _reader.Notes, _store);
            _revision.Replace(repaired.Frames[0] with { Traits = frame.Traits }, _job);
        }

        return (ShapeOf(frame), diagnosis, changed);
    }
}
