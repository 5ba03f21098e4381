using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.WebP;

/// <summary>Writes WebP: lossless, unless the source was lossy or a quality is given. An animation is written as whole frames.</summary>
internal static class WebPWriter
{
    /// <summary>A lossy file does not record its quality, so the second generation is given a high one.</summary>
    private const int QualityForLossySource = 95;

    public static void Write(IReadOnlyList<Page> pages, WriteJob job)
    {
        (Frame first, Timing? timing) = (pages[0].Frame, pages[0].Timing);
        var source = pages[0].Container as WebPContainer;
        int? quality = job.Quality ?? (source?.WasLossy == true ? QualityForLossySource : null);
        if (job.Quality != quality)
        {
            job.Warn($"Lossy WebP cannot be changed in part, so the whole picture was compressed again, at quality {quality}.");
        }

        IReadOnlyList<RiffChunk> others = source?.Chunks ?? [.. ChunksFor(pages[0].Metadata, timing)];
        List<RiffChunk> pixels = timing is null
            ? WebPPixels.Encode(first, quality, job.Cancel)
            : [.. pages.Select(page => AnimationFrame(page, quality, job.Cancel))];
        static bool Leads(RiffChunk chunk) => chunk.Type is RiffChunk.Icc or RiffChunk.Animation;
        List<RiffChunk> chunks = [.. others.Where(Leads), .. pixels, .. others.Where(chunk => !Leads(chunk))];
        if (chunks.Count > 1)
        {
            chunks.Insert(0, RiffChunk.Announce(chunks, first.Width, first.Height, first.Alpha is not null));
        }

        job.Stream.Append(RiffChunk.ToFile(chunks));
        job.Stream.Append(source?.Trailer ?? []);
    }

    private static IEnumerable<RiffChunk> ChunksFor(Metadata metadata, Timing? timing)
    {
        (string Type, byte[]? Data)[] parts =
        [
            (RiffChunk.Icc, metadata.Icc),
            (RiffChunk.Animation, timing is null ? null : [0, 0, 0, 0, .. Bytes.Little(Math.Min(timing.Plays, ushort.MaxValue), 2)]),
            (RiffChunk.Exif, metadata.Exif),
            (RiffChunk.Xmp, metadata.Xmp),
        ];
        return parts.Where(part => part.Data is not null).Select(part => new RiffChunk(part.Type, part.Data!));
    }

    private static RiffChunk AnimationFrame(Page page, int? quality, CancellationToken cancel)
    {
        long[] numbers = [0, 0, page.Frame.Width - 1, page.Frame.Height - 1, Math.Min(page.Timing!.In(1000), 0xFFFFFF)];
        byte[] header = [.. numbers.SelectMany(number => Bytes.Little(number, 3)), RiffChunk.DoNotBlend];
        RiffChunk[] chunks = [.. WebPPixels.Encode(page.Frame, quality, cancel), .. (page.Container as WebPContainer)?.FrameChunks ?? []];
        return new(RiffChunk.AnimationFrame, [.. header, .. RiffChunk.Join(chunks)]);
    }
}
