using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>A strip or a tile: its place in the file's list, the pixels that it covers, and its planes.</summary>
internal readonly record struct TiffChunk(int Index, Area Area, int FirstPlane, int Planes)
{
    public T[] Select<T>(IEnumerable<T> planes) => [.. planes.Skip(FirstPlane).Take(Planes)];
}

/// <summary>How a page's samples are stored, according to its tags.</summary>
internal sealed class TiffLayout
{
    public const int AssociatedAlpha = 1, UnassociatedAlpha = 2;

    private const int SeparatePlanes = 2, ReducedFlag = 1, MaskFlag = 4, OldReducedType = 2;

    /// <summary>A small page may have a tile of this many samples, however little of it the page fills.</summary>
    private const int LargestSpareTile = 1 << 24;

    private const int MostSamples = 1024;

    public TiffLayout(TiffDirectory tags)
    {
        Tags = tags;
        (Width, Height) = (Field(Tag.Width, 0), Field(Tag.Height, 0));
        (Compression, Format) = ((Compression)Field(Tag.Compression, 1), (SampleFormat)Field(Tag.SampleFormat, 1));
        (Bits, Samples) = (Field(Tag.BitsPerSample, 1), Field(Tag.SamplesPerPixel, tags.Numbers(Tag.BitsPerSample).Length == 3 ? 3 : 1));
        Photometric usual = Samples >= 3 ? Photometric.Rgb : Photometric.MinIsBlack;
        Photometric = (Photometric)Field(Tag.Photometric, (int)(IsFax ? Photometric.MinIsWhite : usual));
        IsPlanar = Samples > 1 && Field(Tag.PlanarConfiguration, 1) == SeparatePlanes;
        IsTiled = tags.Has(Tag.TileWidth);
        ChunkWidth = IsTiled ? Field(Tag.TileWidth, 0) : Width;
        ChunkHeight = IsTiled ? Field(Tag.TileHeight, 0) : Math.Min(Field(Tag.RowsPerStrip, Height), Height);
        bool predicts = Compression is Compression.Lzw or Compression.Deflate or Compression.OldDeflate or Compression.Zstandard;
        Predictor = predicts ? Field(Tag.Predictor, 1) : 1;
        Model = ModelOfPhotometric();
        Faults.Require(
            Width > 0 && Height > 0 && ChunkWidth > 0 && ChunkHeight > 0 && Bits > 0 && Samples >= Colors && Samples <= MostSamples,
            "a page has no valid size");
        Faults.Require(
            (long)ChunkWidth * ChunkHeight <= Math.Max(LargestSpareTile / Samples, 4.0 * Width * Height),
            "its tiles are far larger than the page");
        if (UnsupportedFeature() is { } feature)
        {
            throw Faults.Unsupported(feature);
        }
    }

    public TiffDirectory Tags { get; }

    public int Width { get; }

    public int Height { get; }

    public int Bits { get; }

    public int Samples { get; }

    public Compression Compression { get; }

    public SampleFormat Format { get; }

    public Photometric Photometric { get; }

    public ColorModel Model { get; }

    public int Predictor { get; }

    public bool IsPlanar { get; }

    public bool IsTiled { get; }

    public int ChunkWidth { get; }

    public int ChunkHeight { get; }

    public int Colors => Model switch
    {
        ColorModel.Gray => 1,
        ColorModel.Rgb => 3,
        _ => 4,
    };

    /// <summary>An unnamed extra sample is alpha by custom; one named as unspecified is not.</summary>
    public bool HasAlpha => Samples > Colors && Photometric != Photometric.Palette
        && Tags.Number(Tag.ExtraSamples, Samples == Colors + 1 ? UnassociatedAlpha : 0) != 0;

    public bool IsPremultiplied => HasAlpha && Tags.Number(Tag.ExtraSamples) == AssociatedAlpha;

    /// <summary>Whether the page says which pixels of another are valid.</summary>
    public bool IsMask => Photometric == Photometric.Mask || (Tags.Number(Tag.SubfileType) & MaskFlag) != 0;

    /// <summary>Whether the page claims to be a smaller copy of another.</summary>
    public bool IsReduced => (Tags.Number(Tag.SubfileType) & ReducedFlag) != 0 || Tags.Number(Tag.OldSubfileType) == OldReducedType;

    public bool IsFax => Compression is Compression.ModifiedHuffman or Compression.Group3 or Compression.Group4;

    /// <summary>Forms that only LibTiff.NET's conversion to RGB reads, and that are not written back.</summary>
    public bool IsLegacy => Compression == Compression.OldJpeg
        || (Photometric == Photometric.YCbCr && Samples > 1 && (Compression != Compression.Jpeg || IsPlanar));

    /// <summary>32-bit integers and 64-bit floats, which planes hold only approximately.</summary>
    public bool IsWide => Bits == 64 || (Bits == 32 && Format != SampleFormat.Float);

    public int OffsetsTag => Tags.Has(Tag.TileOffsets) || (IsTiled && !Tags.Has(Tag.StripOffsets)) ? Tag.TileOffsets : Tag.StripOffsets;

    public int RowBytes => SampleRows.ByteCount(ChunkWidth, Bits * (IsPlanar ? 1 : Samples));

    public double ChunkCount =>
        Math.Ceiling((double)Width / ChunkWidth) * Math.Ceiling((double)Height / ChunkHeight) * (IsPlanar ? Samples : 1);

    public int DecodedBytesPerPixel =>
        Photometric == Photometric.Palette ? 4 + Samples : Samples * (((Bits + 7) / 8) + (IsWide ? 4 : 0));

    /// <summary>Tiles are stored whole, even where they overhang the page.</summary>
    public int StoredRows(TiffChunk chunk) => IsTiled ? ChunkHeight : chunk.Area.Height;

    public IEnumerable<TiffChunk> Chunks()
    {
        int index = 0, planes = IsPlanar ? 1 : Samples;
        for (int plane = 0; plane < Samples; plane += planes)
        {
            for (long top = 0; top < Height; top += ChunkHeight)
            {
                for (long left = 0; left < Width; left += ChunkWidth)
                {
                    int width = (int)Math.Min(ChunkWidth, Width - left), height = (int)Math.Min(ChunkHeight, Height - top);
                    yield return new(index++, new((int)left, (int)top, width, height), plane, planes);
                }
            }
        }
    }

    /// <summary>An uncompressed page is often one huge strip, which need not be in memory at once. Other chunks come whole.</summary>
    public IEnumerable<TiffChunk> Slices(TiffChunk chunk)
    {
        const int SliceBytes = 1 << 20;
        Area area = chunk.Area;
        int step = Compression == Compression.None && !IsTiled ? Math.Max(1, SliceBytes / RowBytes) : area.Height;
        for (long top = area.Y; top < area.Bottom; top += step)
        {
            yield return chunk with { Area = area with { Y = (int)top, Height = (int)Math.Min(step, area.Bottom - top) } };
        }
    }

    private ColorModel ModelOfPhotometric() => Photometric switch
    {
        Photometric.MinIsWhite or Photometric.MinIsBlack or Photometric.Palette => ColorModel.Gray,
        Photometric.Mask or Photometric.ColorFilterArray => ColorModel.Gray,
        Photometric.YCbCr when Samples == 1 => ColorModel.Gray,
        Photometric.Rgb or Photometric.YCbCr => ColorModel.Rgb,
        Photometric.Separated when Field(Tag.InkSet, 1) == 1 && Samples >= 4 => ColorModel.Cmyk,
        Photometric.Separated => throw Faults.Unsupported("TIFF with inks other than CMYK"),
        Photometric.CieLab or Photometric.IccLab or Photometric.ItuLab => throw Faults.Unsupported("TIFF in Lab colour"),
        _ => throw Faults.Unsupported($"TIFF with photometric interpretation {(int)Photometric}"),
    };

    private int Field(int tag, int fallback) => (int)Math.Min(Tags.Number(tag, fallback) & long.MaxValue, int.MaxValue);

    private bool VariesByChannel(int tag, int first) => Tags.Numbers(tag).Take(Samples).Any(value => value != first);

    private string? UnsupportedFeature() => this switch
    {
        _ when !Enum.GetNames(typeof(Compression)).Contains(Compression.ToString()) => $"TIFF compression {CompressionName()}",
        _ when VariesByChannel(Tag.BitsPerSample, Bits) => "TIFF with channels of different depths",
        _ when VariesByChannel(Tag.SampleFormat, (int)Format) => "TIFF with channels of different types",
        _ when Field(Tag.ImageDepth, 1) > 1 => "TIFF with three-dimensional pages",
        { Format: < SampleFormat.Unsigned or > SampleFormat.Undefined } => "TIFF with complex samples",
        { Format: SampleFormat.Float, Bits: not (32 or 64) } => $"TIFF with {Bits}-bit floating-point samples",
        { Format: not SampleFormat.Float, Bits: > 16 and not 32 } => $"TIFF with {Bits}-bit integer samples",
        { Photometric: Photometric.Palette, Bits: > 8 } => "TIFF with a palette of more than 256 colours",
        { Photometric: Photometric.MinIsWhite, Bits: > 16 } => $"TIFF with {Bits}-bit samples where zero is white",
        { Predictor: not 1 } and not ({ Predictor: 2, Bits: 8 or 16 or 32 or 64 } or { Predictor: 3, Bits: 32 or 64 }) =>
            $"TIFF predictor {Predictor} with {Bits}-bit samples",
        { IsFax: true } and not { Bits: 1, Samples: 1 } => "Fax compression of anything but one bilevel channel",
        { Compression: Compression.Jpeg, Bits: not 8 } => $"{Bits}-bit JPEG in TIFF",
        { IsLegacy: true } and not { Bits: 8, Samples: 1 or 3 } => "This form of old-style JPEG or YCbCr TIFF",
        _ => null,
    };

    private string CompressionName() => (int)Compression switch
    {
        33003 or 33005 or 34712 => "JPEG 2000",
        34661 => "JBIG",
        34887 => "LERC",
        34925 => "LZMA",
        50001 => "WebP",
        50002 or 52546 => "JPEG XL",
        int code => $"number {code}",
    };
}
