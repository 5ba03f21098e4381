using System.Diagnostics;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Quality;

namespace ImpulseDenoise.Batch;

/// <summary>What was found in one input.</summary>
/// <param name="Diagnosis">The detector's own, or Auto's where the detector gives none.</param>
/// <param name="IsDetectorsOwn">Whether the diagnosis decided the repair. Only then can a doubt have held one back.</param>
/// <param name="Changes">Whether anything is to be repaired.</param>
internal sealed record Finding(Diagnosis Diagnosis, bool IsDetectorsOwn, bool Changes)
{
    /// <summary>What the user should know of the file, though nothing is lost by it.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The time that it took to examine a file which was not repaired.</summary>
    public TimeSpan Elapsed { get; init; }
}

/// <summary>Reads and repairs one input at a time, on any thread.</summary>
internal sealed class Repairer(Denoiser denoiser, Func<ImageSource, RasterImage, NoiseMap> find, ImageLimits limits)
{
    /// <summary>Whether a PDF may be read one picture at a time. A mask, a quality or another format needs it whole.</summary>
    public bool IsPagewise { get; init; }

    public long DecodedBytes(ImageSource source, CancellationToken cancellation) => source.DecodedBytes(limits, IsPagewise, cancellation);

    public RasterImage Load(ImageSource source, CancellationToken cancellation) => source.Load(limits, cancellation);

    public Finding Examine(ImageSource source, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        using PagewiseFile? file = IsPagewise ? source.OpenPagewise(limits, cancellation) : null;
        Finding finding = file is null
            ? Find(source, source.Load(limits, cancellation), cancellation).Finding
            : WorkThrough(file, source, map => map.Image, cancellation).Finding;
        return finding with { Elapsed = clock.Elapsed };
    }

    public Repair Repair(ImageSource source, CancellationToken cancellation)
    {
        if (IsPagewise && source.OpenPagewise(limits, cancellation) is PagewiseFile file)
        {
            return RepairPagewise(file, source, cancellation);
        }

        RasterImage image = source.Load(limits, cancellation);
        (NoiseMap map, Finding finding) = Find(source, image, cancellation);
        RasterImage repaired = denoiser.Restore(map, cancellation);
        long changed = Difference.ChangedPixels(image, repaired, new() { CancellationToken = cancellation });
        return new WholeRepair(finding with { Changes = changed > 0 }, changed, image, changed == 0 ? image : repaired);
    }

    private PagewiseRepair RepairPagewise(PagewiseFile file, ImageSource source, CancellationToken cancellation)
    {
        try
        {
            (Finding finding, long changed) = WorkThrough(file, source, map => denoiser.Restore(map, cancellation), cancellation);
            return new(finding with { Changes = changed > 0 }, changed, file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private (Finding Finding, long Changed) WorkThrough(
        PagewiseFile file, ImageSource source, Func<NoiseMap, RasterImage> restore, CancellationToken cancellation)
    {
        List<Finding> pages = [];
        (Diagnosis diagnosis, long changed) = file.Repair(page =>
        {
            (NoiseMap map, Finding finding) = Find(source, page, cancellation);
            pages.Add(finding);
            return (restore(map), finding.Diagnosis);
        });
        return (new(diagnosis, pages.All(page => page.IsDetectorsOwn), pages.Any(page => page.Changes)) { Notes = file.Warnings }, changed);
    }

    private (NoiseMap Map, Finding Finding) Find(ImageSource source, RasterImage image, CancellationToken cancellation)
    {
        NoiseMap map = find(source, image);
        Diagnosis? own = map.Diagnosis;
        Diagnosis diagnosis = own ?? new NoiseSurvey(null, denoiser.Bayer).Diagnose(map.Image, cancellation);
        return (map, new(diagnosis, own is not null, map.Count > 0) { Notes = source.NotesOn(image) });
    }
}
