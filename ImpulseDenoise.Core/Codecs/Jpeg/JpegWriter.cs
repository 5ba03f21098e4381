using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>Writes JPEG. A source keeps its segments and subsampling and, without a quality, its tables and unchanged blocks.</summary>
internal static class JpegWriter
{
    private const int DefaultQuality = 95, LeastQualityWithFullChroma = 90, MarkerLength = 2;

    public static void Write(IReadOnlyList<Page> pages, WriteJob job)
    {
        Frame frame = pages[0].Frame;
        var source = pages[0].Container as JpegContainer;
        JpegColors colors = source?.File.Colors ?? new(frame.Model == ColorModel.Rgb, frame.Model == ColorModel.Cmyk);
        List<JpegSegment> segments = source?.File.Segments ?? JpegContainer.SegmentsFor(pages[0].Metadata, frame.Model, job);
        JpegTrailer? trailer = source is null ? null : new(source);
        long segmentBytes = segments.Sum(segment => (long)JpegSegment.HeaderLength + segment.Data.Length);
        long room = trailer is { IsTiedToItsPlace: true } ? trailer.Start - segmentBytes : long.MaxValue;
        byte[] coded = source is not null && job.Quality is null
            ? JpegRevision.Code(source, frame.Color, room, job.Cancel)
            : CodeAfresh(frame, NewLayout(frame, source?.File, colors, job.Quality ?? DefaultQuality), colors, job.Cancel);
        long length = coded.Length + segmentBytes;

        // A trailer is safest where it was. But whoever asks for a quality expects the size that goes with it.
        bool holdPlace = trailer is not null && !trailer.Data.IsBlank() && (job.Quality is null || trailer.IsTiedToItsPlace);
        long end = holdPlace ? Math.Max(length, source!.File.Length) : length;
        job.Stream.Write(coded, 0, MarkerLength);
        WriteSegments(segments, trailer, end, job);
        job.Stream.Write(coded, MarkerLength, coded.Length - (2 * MarkerLength));

        // Any marker may be preceded by bytes of ones.
        job.Stream.Append([.. Enumerable.Repeat((byte)0xFF, (int)(end - length)), 0xFF, JpegFile.EndOfImage]);
        job.Stream.Append(trailer?.Data ?? []);
    }

    private static byte[] CodeAfresh(Frame frame, JpegFile layout, JpegColors colors, CancellationToken cancel)
    {
        var coefficients = new JpegCoefficients(layout);
        JpegPatcher.Apply(coefficients, colors, frame.Color, 0, 0, cancel);
        return coefficients.Write(cancel);
    }

    private static void WriteSegments(List<JpegSegment> segments, JpegTrailer? trailer, long end, WriteJob job)
    {
        long at = MarkerLength;
        bool moved = trailer?.Start != end;
        foreach (JpegSegment segment in segments)
        {
            at += JpegSegment.HeaderLength;
            job.Stream.Append((trailer?.Corrected(segment, at, end) ?? segment).ToBytes());
            moved |= segment.Marker == JpegSegment.App1 && at != segment.At;
            at += segment.Data.Length;
        }

        if (moved && trailer is { IsTiedToItsPlace: true })
        {
            job.Warn("The data that follows the picture had to move, so offsets that point at it, as in a maker note, may no longer hold.");
        }
    }

    private static JpegFile NewLayout(Frame frame, JpegFile? source, JpegColors colors, int quality)
    {
        JpegComponent[] components = [.. Enumerable.Range(0, frame.Color.Count).Select(index =>
        {
            int factor = index == 0 && colors.IsLumaChroma && quality < LeastQualityWithFullChroma ? 2 : 1;
            JpegComponent component = source?.Components[index] ?? new(index + 1, factor, factor, 0);
            return component with { Table = colors.IsLumaChroma && index is 1 or 2 ? 1 : 0 };
        })];
        return new(frame.Width, frame.Height, components, quality, source?.IsProgressive == true);
    }
}
