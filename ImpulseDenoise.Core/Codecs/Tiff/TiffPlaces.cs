namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>Where a page's strips or tiles lie.</summary>
internal static class TiffPlaces
{
    /// <summary>What a coding may add to a chunk of next to no pixels.</summary>
    private const int LargestOverhead = 1024;

    /// <summary>The most that a table of old-style JPEG takes: 16 counts and 256 symbols.</summary>
    private const int LongestHuffmanTable = 272;

    /// <summary>Checked against the file's length. A sparse file gives an empty range at 0 for a chunk that it leaves out.</summary>
    public static ByteRange[] Of(TiffLayout layout, Stream stream)
    {
        long[] offsets = layout.Tags.Numbers(layout.OffsetsTag);
        long[] lengths = layout.Tags.Numbers(TiffDirectory.LengthsTagOf(layout.OffsetsTag));
        if (layout.Compression == Compression.OldJpeg)
        {
            return [.. offsets.Zip(lengths, (offset, length) => new ByteRange(offset, length)), .. OldJpegTables(layout.Tags)];
        }

        Faults.Require(offsets.Length >= layout.ChunkCount, "it lacks some strips or tiles");
        Faults.Require(
            lengths.Length >= layout.ChunkCount || layout.Compression == Compression.None || offsets.Length == 1,
            "it lacks the lengths of its strips or tiles");

        // Chunks may share their data, but not so that reading it takes far longer than the pixels warrant.
        double allowance = stream.Length + (layout.ChunkCount * ((2.0 * layout.RowBytes * layout.ChunkHeight) + LargestOverhead));
        return [.. layout.Chunks().Select(chunk =>
        {
            long offset = offsets[chunk.Index], length = chunk.Index < lengths.Length ? lengths[chunk.Index] : stream.Length - offset;
            if (layout is { Compression: Compression.None, IsLegacy: false } && (offset != 0 || length != 0))
            {
                long needed = (long)chunk.Area.Height * layout.RowBytes;
                Faults.Require(length >= needed, "a strip or tile is too short for its pixels");
                long stored = Math.Min(length, (long)layout.StoredRows(chunk) * layout.RowBytes);
                length = stored <= stream.Length - offset ? stored : needed;
            }

            stream.SeekTo(offset, length);
            Faults.Require((offset != 0 || length == 0) && (allowance -= length) >= 0, "its strips or tiles are misplaced");
            return new ByteRange(offset, length);
        })];
    }

    private static IEnumerable<ByteRange> OldJpegTables(TiffDirectory tags) =>
    [
        new(tags.Number(Tag.OldJpegOffset), tags.Number(Tag.OldJpegLength)),
        .. tags.Numbers(Tag.OldJpegQuantizationTables).Select(offset => new ByteRange(offset, 64)),
        .. tags.Numbers(Tag.OldJpegDcTables).Select(offset => new ByteRange(offset, LongestHuffmanTable)),
        .. tags.Numbers(Tag.OldJpegAcTables).Select(offset => new ByteRange(offset, LongestHuffmanTable)),
    ];
}
