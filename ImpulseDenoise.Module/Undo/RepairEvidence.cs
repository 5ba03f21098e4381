using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Quality;
using ImpulseDenoise.Reporting;

namespace ImpulseDenoise.Undo;

/// <summary>
/// Where no checksum was kept, tells from the two files alone whether one is still a plain repair of the other. The repair may be that
/// of any release, so what Auto would do today is never asked.
/// </summary>
internal sealed class RepairEvidence(RasterImage original, RasterImage present, CancellationToken cancellation)
{
    private readonly ImageFormat _format = ImageCodec.SourceFormat(present)!.Value;

    private bool IsLossy => ImageCodec.IsLossy(present, _format, null);

    // A palette can round a repaired pixel back to what it was.
    private bool MayRound => present.Frames.Any(frame => frame.Traits is PageTraits { Container.RoundsSamples: true });

    /// <summary>What speaks of an edit, as the end of a sentence, or null.</summary>
    /// <param name="pixelsChanged">The count in the repair's row, if there is one.</param>
    public string? SignOfEdit(long? pixelsChanged)
    {
        if (!PageChange.HaveSameSizes(original, present))
        {
            return "its size or its number of pages differs";
        }

        bool isSameKind = HaveSameSamples(original, present);
        if (_format == ImageCodec.SourceFormat(original) && !(isSameKind && new Surroundings(original, present, cancellation).AreAlike()))
        {
            return "more than its pixels has changed, as when another program saves it";
        }

        RasterImage before = isSameKind ? original : AsWritten(original);
        if (!HaveSameSamples(before, present))
        {
            return "its colours are stored in another way";
        }

        if (pixelsChanged is not null && isSameKind && !IsLossy && ChangedPixels(before) is var count
            && (count >= pixelsChanged || !MayRound))
        {
            return count == pixelsChanged ? null : $"{PlainText.Count(count, "pixel")} differ, where the repair changed {pixelsChanged}";
        }

        string? sign = before.Frames.Zip(present.Frames, (old, now) => EditSigns.In(old, now, IsLossy, cancellation))
            .FirstOrDefault(found => found is not null);
        return sign is null || IsWorkOfFixedMethod() ? null : sign;
    }

    private static bool HaveSameSamples(RasterImage one, RasterImage other) =>
        one.Frames.Select(page => (page.Model, page.BitDepth)).SequenceEqual(other.Frames.Select(page => (page.Model, page.BitDepth)));

    // A plain median changes far more than the noise. But it and the published methods are fixed by their definitions.
    private bool IsWorkOfFixedMethod() => Catalogue.Methods
        .Where(method => method.Group != MethodKind.Adaptive)
        .Select(method => AsWritten(new Denoiser(method.Name).Repair(original, cancellation)))
        .Any(repair => HaveSameSamples(repair, present) && ChangedPixels(repair) == 0);

    private long ChangedPixels(RasterImage image) => Difference.ChangedPixels(image, present, new() { CancellationToken = cancellation });

    private RasterImage AsWritten(RasterImage image)
    {
        using var stream = new MemoryStream();
        ImageCodec.Encode(image, stream, _format, quality: null, cancellation);
        var unlimited = new ImageLimits { MaxPixels = long.MaxValue, MaxFrames = int.MaxValue, MaxDecodedBytes = long.MaxValue };
        return ImageCodec.Decode(stream, unlimited, null, cancellation);
    }
}
