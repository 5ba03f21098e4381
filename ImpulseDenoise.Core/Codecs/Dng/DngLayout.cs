using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Dng;

/// <summary>A strip or tile: the part of the raw image that it holds, and where it lies in the file.</summary>
internal sealed record DngChunk(int Index, Area Area, ByteRange Place);

/// <summary>How the raw image is stored.</summary>
internal sealed class DngLayout
{
    /// <summary>DNG 1.1 changed how lossless JPEG codes its largest difference.</summary>
    private const int FirstVersionWithStandardJpeg = 0x0101;

    /// <summary>The size must have been checked against the limits.</summary>
    public DngLayout(TiffDirectory first, TiffDirectory raw, long fileLength)
    {
        Tags = raw;
        (Width, Height, Bits) = ((int)raw.Number(Tag.Width), (int)raw.Number(Tag.Height), (int)raw.Number(Tag.BitsPerSample));
        IsJpeg = (Compression)raw.Number(Tag.Compression) == Compression.Jpeg;
        HasEarlyJpeg = first.BytesOf(Tag.DngVersion) is { Length: 4 } version
            && version.U16(0, bigEndian: true) < FirstVersionWithStandardJpeg;
        bool isTiled = raw.Has(Tag.TileOffsets);
        OffsetsTag = isTiled ? Tag.TileOffsets : Tag.StripOffsets;
        long width = isTiled ? raw.Number(Tag.TileWidth) : Width;
        long height = isTiled ? raw.Number(Tag.TileHeight) : Math.Min(raw.Number(Tag.RowsPerStrip, Height), Height);
        Faults.Require(width is > 0 and <= int.MaxValue && height is > 0 and <= int.MaxValue, "its strips or tiles have no valid size");
        (ChunkWidth, ChunkHeight) = ((int)width, (int)height);
        Chunks = ListChunks(fileLength);
        Active = ActiveArea();
    }

    public TiffDirectory Tags { get; }

    public int Width { get; }

    public int Height { get; }

    public int Bits { get; }

    public bool IsJpeg { get; }

    /// <summary>See <see cref="LosslessJpeg"/>.</summary>
    public bool HasEarlyJpeg { get; }

    public int OffsetsTag { get; }

    public int LengthsTag => TiffDirectory.LengthsTagOf(OffsetsTag);

    /// <summary>Tiles at the right edge are stored this wide too.</summary>
    public int ChunkWidth { get; }

    public int ChunkHeight { get; }

    public IReadOnlyList<DngChunk> Chunks { get; }

    /// <summary>The part of the sensor that sees light.</summary>
    public Area Active { get; }

    /// <summary>The length of an uncompressed row of a chunk.</summary>
    public int RowBytes => SampleRows.ByteCount(ChunkWidth, Bits);

    private DngChunk[] ListChunks(long fileLength)
    {
        long[] offsets = Tags.Numbers(OffsetsTag), lengths = Tags.Numbers(LengthsTag);
        int across = ((Width - 1) / ChunkWidth) + 1, count = across * (((Height - 1) / ChunkHeight) + 1);
        Faults.Require(offsets.Length >= count && lengths.Length >= count, "it lacks some strips or tiles");
        return [.. Enumerable.Range(0, count).Select(index =>
        {
            (int x, int y) = (index % across * ChunkWidth, index / across * ChunkHeight);
            var area = new Area(x, y, Math.Min(ChunkWidth, Width - x), Math.Min(ChunkHeight, Height - y));

            // Even in lossless JPEG a sample takes a bit.
            long needed = IsJpeg ? (long)ChunkWidth * area.Height / 8 : (long)RowBytes * area.Height;
            Faults.Require(lengths[index] >= needed, "a strip or tile is too short for its pixels");
            var place = new ByteRange(offsets[index], IsJpeg ? lengths[index] : needed);
            bool isInFile = place.Start >= 0 && place.Length <= fileLength - place.Start;
            return isInFile ? new DngChunk(index, area, place) : throw Faults.CutShort();
        })];
    }

    private Area ActiveArea() => Tags.Numbers(DngTag.ActiveArea) switch
    {
        [] => new(0, 0, Width, Height),
        [>= 0 and long top, >= 0 and long left, long bottom, long right]
            when top < bottom && bottom <= Height && left < right && right <= Width =>
            new((int)left, (int)top, (int)(right - left), (int)(bottom - top)),
        _ => throw Faults.Damaged("its active area lies outside its image"),
    };
}
