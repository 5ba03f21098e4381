using ImpulseDenoise.Codecs.Tiff;

namespace ImpulseDenoise.Codecs.Dng;

/// <summary>Tells a DNG from other TIFF files, and refuses by name the kinds that are not a plain 2x2 mosaic.</summary>
internal static class DngSupport
{
    private const int LossyJpeg = 34892;
    private const int JpegXl = 52546;

    /// <summary>Whether a file with a TIFF header has DNGVersion among the tags of its first directory.</summary>
    public static bool IsDng(Stream stream, byte[] head)
    {
        bool bigEndian = head[0] == 'M';
        int word = head.U16(2, bigEndian) == DirectoryWriter.BigTiffVersion ? 8 : 4;
        int countSize = TiffDirectory.CountSize(word), entrySize = TiffDirectory.EntrySize(word);
        long start = head.Length < 2 * word ? -1 : head.Number(word, word, bigEndian);
        if (start < 0 || start > stream.Length - countSize)
        {
            return false;
        }

        long declared = stream.ReadAt(start, countSize).Number(0, countSize, bigEndian) & ushort.MaxValue;
        int count = (int)Math.Min(declared, (stream.Length - stream.Position) / entrySize);
        byte[] table = stream.Next(count * entrySize);
        return Enumerable.Range(0, count).Any(entry => table.U16(entry * entrySize, bigEndian) == Tag.DngVersion);
    }

    public static ImageFileException Unsupported(string kind) => new(
        ImageFault.UnsupportedImage, $"{kind} is not supported. Only a DNG with a 2x2 mosaic, uncompressed or in lossless JPEG, is read.");

    /// <summary>The directory of the raw image, among all of a file.</summary>
    public static TiffDirectory RawOf(IReadOnlyList<TiffDirectory> directories)
    {
        TiffDirectory[] raws = [.. directories.Where(tags => Is(tags, DngImageKind.Raw)
            && (Photometric)tags.Number(Tag.Photometric) is Photometric.ColorFilterArray or Photometric.LinearRaw)];
        bool isTransparent = directories.Any(tags => Is(tags, DngImageKind.TransparencyMask));
        string? refused = raws switch
        {
            [] => "A DNG without a raw image",
            [{ } raw] => KindRefused(raw) ?? (isTransparent ? "A DNG with transparency" : null),
            _ => "A DNG with several raw images",
        };
        return refused is null ? raws[0] : throw Unsupported(refused);
    }

    public static bool Is(TiffDirectory tags, DngImageKind kind) => tags.Has(Tag.Width) && tags.Number(Tag.SubfileType) == (long)kind;

    private static string? KindRefused(TiffDirectory raw)
    {
        long compression = raw.Number(Tag.Compression, (long)Compression.None), bits = raw.Number(Tag.BitsPerSample);
        long[] pattern = raw.Numbers(DngTag.PatternSize);
        int[] shuffles = [DngTag.SubTileBlockSize, DngTag.RowInterleave, DngTag.ColumnInterleave];
        return raw switch
        {
            _ when compression == LossyJpeg => "A lossy DNG",
            _ when (SampleFormat)raw.Number(Tag.SampleFormat) == SampleFormat.Float => "A floating-point DNG",
            _ when (Photometric)raw.Number(Tag.Photometric) == Photometric.LinearRaw => "A linear DNG, which holds no mosaic,",
            _ when pattern is [6, 6] => "An X-Trans (6x6) DNG",
            _ when pattern is not [2, 2] || raw.Number(DngTag.PatternLayout, 1) != 1 => "A DNG whose pattern is not a 2x2 square",
            _ when compression == JpegXl => "A DNG in JPEG XL",
            _ when (Compression)compression is not (Compression.None or Compression.Jpeg) => $"A DNG with compression {compression}",
            _ when bits is < 8 or > 16 => $"A DNG with {bits}-bit samples",
            _ when raw.Number(Tag.SampleFormat, 1) != (long)SampleFormat.Unsigned => "A DNG with signed samples",
            _ when raw.Number(Tag.SamplesPerPixel, 1) != 1 => "A DNG with several samples at each site",
            _ when shuffles.SelectMany(raw.Numbers).Any(factor => factor != 1) => "A DNG with interleaved rows or columns",
            _ => null,
        };
    }
}
