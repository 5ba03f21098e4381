namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>
/// A whole file but for its pixels: every other byte at its offset, and the rooms that the pixels leave.
/// What is not understood can then stay where it was, which is the only place where it is sure to be valid.
/// </summary>
internal sealed class TiffSkeleton
{
    /// <summary>In a cloud-optimised file GDAL puts a tile's length before it, and repeats its last bytes after it.</summary>
    public const int TileFrame = 4;

    /// <summary>Leftovers are held in memory for as long as the image is.</summary>
    private const long MostLeftoverBytes = 256 << 20;

    /// <summary>GDAL's note of the layout follows the header, and is shorter than this.</summary>
    private const int LongestLayoutNote = 256;

    private TiffSkeleton()
    {
    }

    public required int PageCount { get; init; }

    public required long Length { get; init; }

    /// <summary>Where the pixels were, in order.</summary>
    public required List<ByteRange> Rooms { get; init; }

    /// <summary>Everything else.</summary>
    public required IReadOnlyList<FilePiece> Bones { get; init; }

    /// <summary>What no tag that is understood points at, unless it is blank.</summary>
    public required IReadOnlyList<FilePiece> Leftovers { get; init; }

    public required HashSet<long> SharedValues { get; init; }

    public required bool FramesTiles { get; init; }

    public required bool IsCloudOptimised { get; init; }

    public static bool HasTileFrames(Stream stream)
    {
        byte[] head = stream.ReadAt(0, Math.Min(stream.Length, LongestLayoutNote));
        return head.Includes("\nBLOCK_LEADER=SIZE_AS_UINT4\n"u8) && head.Includes("\nKNOWN_INCOMPATIBLE_EDITION=NO\n"u8);
    }

    /// <summary>Whether the file has more that is not understood than can be carried.</summary>
    public static bool IsTooLarge(Stream stream, DirectoryReader directories, ByteLedger pixels) =>
        Gaps(stream, directories, pixels).Sum(gap => gap.Length) > MostLeftoverBytes;

    /// <summary>Whether some bytes are both samples and part of a directory, so that a repair in place would change that too.</summary>
    public static bool IsEntangled(Stream stream, DirectoryReader directories, ByteRange[] samples)
    {
        long Covered(IEnumerable<ByteRange> ranges) =>
            stream.Length - new ByteLedger([.. ranges]).Unclaimed(stream.Length).Sum(gap => gap.Length);
        return Covered(directories.Ledger.Claims.Concat(samples)) < Covered(directories.Ledger.Claims) + Covered(samples);
    }

    public static bool HasLeftovers(Stream stream, DirectoryReader directories, ByteLedger pixels) =>
        Gaps(stream, directories, pixels).Exists(gap => !FilePiece.Read(stream, gap).Data.IsBlank());

    /// <summary>Null for a file that is better laid out afresh: all understood, and with holes to show if its pixels shrank.</summary>
    public static TiffSkeleton? Read(Stream stream, DirectoryReader directories, ByteLedger pixels, IReadOnlyList<TiffLayout> pages)
    {
        FilePiece[] gaps = [.. Gaps(stream, directories, pixels).Select(gap => FilePiece.Read(stream, gap))];
        FilePiece[] leftovers = [.. gaps.Where(gap => !gap.Data.IsBlank())];
        long firstPixel = pixels.Claims.Where(claim => claim.Length > 0).Select(claim => claim.Start).Append(stream.Length).Min();
        bool directoriesLead = directories.Ledger.Claims.All(claim => claim.Start < firstPixel);
        bool uncompressed = pages.Any(page => page.Compression == Compression.None);
        bool mayHoldOffsets = pages.Any(page => page.Tags.Entries.Keys.Any(MayHoldOffsets) || MakerNote.In(page.Tags) is not null);
        if (leftovers.Length == 0 && !directoriesLead && !uncompressed && !mayHoldOffsets && pages[^1].Tags.Link == 0)
        {
            return null;
        }

        // Compressed chunks change their lengths, so the padding between them is better used than kept.
        var free = new ByteLedger(pixels.Claims);
        HashSet<long> chunkEnds = [.. pixels.Claims.Select(claim => claim.End)];
        foreach (FilePiece gap in gaps.Where(gap => !uncompressed && chunkEnds.Contains(gap.Start) && gap.Data.IsBlank()))
        {
            free.Claim(gap.Start, gap.Data.Length);
        }

        List<ByteRange> rooms = new ByteLedger([.. directories.Ledger.Claims, .. free.Unclaimed(stream.Length)]).Unclaimed(stream.Length);
        bool framesTiles = HasTileFrames(stream);
        return new()
        {
            PageCount = pages.Count,
            Length = stream.Length,
            Rooms = rooms,
            Bones = [.. new ByteLedger(rooms).Unclaimed(stream.Length).Select(range => FilePiece.Read(stream, range))],
            Leftovers = leftovers,
            SharedValues = directories.Shared,
            FramesTiles = framesTiles,
            IsCloudOptimised = framesTiles || (directoriesLead && pages[0].IsTiled && pages[0].Tags.Entries.Keys.Any(IsGeographic)),
        };
    }

    private static List<ByteRange> Gaps(Stream stream, DirectoryReader directories, ByteLedger pixels) =>
        new ByteLedger([.. directories.Ledger.Claims, .. pixels.Claims]).Unclaimed(stream.Length);

    private static bool IsGeographic(int tag) =>
        tag is Tag.GeoPixelScale or Tag.GeoTiePoints or Tag.GeoTransformation or (>= Tag.GeoKeys and <= Tag.GeoTexts);

    private static bool MayHoldOffsets(int tag) => tag >= Tag.FirstPrivate && !IsGeographic(tag)
        && tag is not (Tag.Copyright or Tag.Iptc or Tag.Photoshop or Tag.Exif or Tag.Icc or Tag.Gps or Tag.GdalMetadata or Tag.GdalNoData);
}
