using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>
/// Codes a changed picture from the blocks of its source. In a sequential file only the bands near a change are even decoded,
/// and the bits of all others are copied. Otherwise every block is coded again, from its old coefficients unless it changed.
/// </summary>
internal static class JpegRevision
{
    /// <summary>A JPEG stream with no application segments. One longer than <paramref name="room"/> is tried with new tables.</summary>
    public static byte[] Code(JpegContainer source, IReadOnlyList<Plane> planes, long room, CancellationToken cancel)
    {
        bool[] changed = source.Prints.ChangedBands(planes);
        if (Splice(source, planes, changed, cancel) is { } spliced && spliced.Length <= room)
        {
            return spliced;
        }

        var coefficients = JpegCoefficients.Read(source.Data, source.File, cancel);
        JpegPatcher.Apply(coefficients, source.File.Colors, planes, 0, 0, cancel, changed);
        return coefficients.Write(cancel);
    }

    private static byte[]? Splice(JpegContainer source, IReadOnlyList<Plane> planes, bool[] changed, CancellationToken cancel)
    {
        // A band's chroma is interpolated from those on either side, and the band below predicts its first blocks from it.
        bool IsNearChange(ScanMark start, ScanMark end) =>
            Array.IndexOf(changed, true, Math.Max(0, start.Row - 1)) is >= 0 and int band && band <= end.Row;
        IReadOnlyList<ScanMark> marks = source.Marks ?? [];
        Stretch[] stretches = [.. marks.Zip(marks.Skip(1), (start, end) => new Stretch(start, end, IsNearChange(start, end)))];
        if (stretches.All(stretch => stretch.IsRecoded))
        {
            return null;
        }

        var coefficients = new JpegCoefficients(source.File);
        var decoder = new ScanDecoder(source.Data, source.File.Scans[0], progressive: false);
        foreach (Stretch stretch in stretches.Where(stretch => stretch.IsRecoded))
        {
            decoder.Decode(coefficients, stretch, cancel);
        }

        JpegPatcher.Apply(coefficients, source.File.Colors, planes, 0, 0, cancel, changed);
        return coefficients.TrySplice(source.Data, stretches, cancel);
    }
}
