using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>The tags and coded chunks of one page. A source page keeps its layout; a new one is Group 4 if bilevel, else Deflate.</summary>
internal sealed class PageEncoder
{
    private const int UsualStripBytes = 1 << 18;

    /// <summary>Inverted, signed and wide samples are copied to be stored, which can wait until the page's turn comes.</summary>
    private readonly Func<Plane[]> makePlanes;
    private readonly CancellationToken cancel;
    private Plane[]? planes;

    public PageEncoder(Page page, bool bigEndian, WriteJob job)
    {
        (Source, cancel) = (page.Container as TiffContainer, job.Cancel);
        Tags = Source is null ? TiffMetadata.TagsFor(page.Metadata, bigEndian, job) : KeptTags(Source.Layout);
        IReadOnlyList<Plane> extra = Source?.ExtraPlanes ?? [];

        // The planes of a stack share one colour map, which none of them may change.
        Palette? palette = Source is { InStack: true } && page.Palette is { } shared
            ? PaletteFitter.Nearest(page.Frame, shared, job, addColors: false)
            : PaletteFitter.Keep(page, job);
        if (Source is null || Source.Layout.IsLegacy)
        {
            SetNewLayout(Tags, page.Frame, palette is not null);
        }

        SetColors(page, palette, extra.Count);
        Layout = new(Tags);
        if (Source is null)
        {
            // Fax readers may insist on one strip.
            int rows = Layout.IsFax ? Layout.Height : Math.Clamp(UsualStripBytes / Layout.RowBytes, 1, Layout.Height);
            Tags.Set(Tag.RowsPerStrip, TiffEntry.Long, rows);
            Layout = new(Tags);
        }

        makePlanes = () => palette is null
            ? [.. TiffSamples.ToStored(Layout, TiffNoData.KeepValid(Layout, page.Frame), Source?.WidePlanes ?? []), .. extra]
            : [palette.Indices, .. extra];
    }

    public TiffContainer? Source { get; }

    public TiffDirectory Tags { get; }

    public TiffLayout Layout { get; }

    private Plane[] Planes => planes ??= makePlanes();

    private bool HasOldChunks => Source is { Layout.IsLegacy: false } && Source.Places.Count == Layout.ChunkCount;

    /// <summary>Where the source had this chunk; empty if it had none like it.</summary>
    public ByteRange OldPlace(TiffChunk chunk) => HasOldChunks ? Source!.Places[chunk.Index] : default;

    /// <summary>A chunk's length, and its bytes in pieces. Uncompressed ones are made only as they are asked for.</summary>
    public (long Length, IEnumerable<byte[]> Pieces) Encode(TiffChunk chunk)
    {
        if (HasOldChunks && Source!.IsAbsent(chunk) && Source.Layout.Samples == Layout.Samples)
        {
            return (0, []);
        }

        if (Layout.Compression == Compression.None)
        {
            return ((long)Layout.StoredRows(chunk) * Layout.RowBytes, Layout.Slices(chunk).Select(Compress));
        }

        byte[] coded = Layout.Compression == Compression.Jpeg
            ? TiffJpeg.Encode(Layout, chunk, Source!.JpegChunks[chunk.Index], chunk.Select(Planes), cancel)
            : Compress(chunk);
        return (coded.Length, [coded]);
    }

    /// <summary>Lets go of any copy of the samples.</summary>
    public void Release() => planes = null;

    /// <summary>Every JPEG chunk is written with tables of its own.</summary>
    private static TiffDirectory KeptTags(TiffLayout layout) => layout.Tags.Copy(tag => tag switch
    {
        Tag.JpegTables => false,
        >= Tag.OldJpegProcess and <= Tag.OldJpegAcTables => !layout.IsLegacy,
        >= Tag.YCbCrCoefficients and <= Tag.ReferenceBlackWhite => !layout.IsLegacy,
        _ => true,
    });

    private static Photometric PhotometricOf(Frame frame) => frame.Model switch
    {
        ColorModel.Cmyk => Photometric.Separated,
        ColorModel.Rgb => Photometric.Rgb,
        _ => frame.BitDepth == 1 ? Photometric.MinIsWhite : Photometric.MinIsBlack,
    };

    private static void SetNewLayout(TiffDirectory tags, Frame frame, bool indexed)
    {
        int samples = frame.Planes().Count;
        tags.Set(Tag.Width, TiffEntry.Long, frame.Width);
        tags.Set(Tag.Height, TiffEntry.Long, frame.Height);
        tags.SetShorts(Tag.Compression, (int)(frame.BitDepth == 1 ? Compression.Group4 : Compression.Deflate));
        tags.SetShorts(Tag.Photometric, (int)PhotometricOf(frame));
        tags.SetShorts(Tag.PlanarConfiguration, 1);
        SetSamples(tags, samples, frame.BitDepth);
        if (frame.Alpha is not null)
        {
            tags.SetShorts(Tag.ExtraSamples, TiffLayout.UnassociatedAlpha);
        }

        if (frame.Color[0].IsFloat)
        {
            tags.SetShorts(Tag.SampleFormat, [.. Enumerable.Repeat((long)SampleFormat.Float, samples)]);
        }
        else if (frame.BitDepth is 8 or 16 && !indexed)
        {
            tags.SetShorts(Tag.Predictor, TiffPredictor.BySample);
        }
    }

    private static void SetSamples(TiffDirectory tags, int samples, int bits)
    {
        tags.Remove(Tag.MinSampleValue, Tag.MaxSampleValue, Tag.SampleFormat, Tag.SMinSampleValue, Tag.SMaxSampleValue);
        tags.SetShorts(Tag.SamplesPerPixel, samples);
        tags.SetShorts(Tag.BitsPerSample, [.. Enumerable.Repeat((long)bits, samples)]);

        // A palette page that has grown can no longer use a coding made for its old samples.
        var coding = (Compression)tags.Number(Tag.Compression);
        if (coding == Compression.Jpeg || (bits > 1 && coding is >= Compression.ModifiedHuffman and <= Compression.Group4))
        {
            tags.Remove(Tag.T4Options, Tag.T6Options);
            tags.SetShorts(Tag.Compression, (int)Compression.Deflate);
        }
    }

    private void SetColors(Page page, Palette? palette, int extraSamples)
    {
        if (palette is not null)
        {
            TiffSamples.SetPalette(Tags, palette, Source is null ? null : page.Palette);
            if (palette.Bits != Source?.Layout.Bits)
            {
                SetSamples(Tags, 1 + extraSamples, palette.Bits);
            }
        }
        else if (Source?.Layout.Photometric == Photometric.Palette)
        {
            Tags.Remove(Tag.ColorMap, Tag.GdalNoData);
            Tags.SetShorts(Tag.Photometric, (int)PhotometricOf(page.Frame));
            SetSamples(Tags, page.Frame.Color.Count + extraSamples, 8);
        }
    }

    private byte[] Compress(TiffChunk chunk)
    {
        cancel.ThrowIfCancellationRequested();
        var predictor = new TiffPredictor(Layout);
        var samples = new SampleRows(chunk.Select(Planes), Layout.Bits, predictor.BigEndian);
        int rowBytes = Layout.RowBytes;
        var raw = new byte[checked(Layout.StoredRows(chunk) * rowBytes)];
        for (int y = 0; y < chunk.Area.Height; y++)
        {
            Span<byte> row = raw.AsSpan(y * rowBytes, rowBytes);
            samples.Pack(row, new PixelRun(chunk.Area.X, chunk.Area.Y + y, chunk.Area.Width));
            predictor.Apply(row);
        }

        return TiffCompression.Encode(Layout, raw);
    }
}
