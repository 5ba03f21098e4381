using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>A page's tags, and the stored data that its frame does not show.</summary>
internal sealed record TiffContainer(TiffLayout Layout, bool IsBigTiff) : Container
{
    public const string Leftovers = "the data that no standard tag of the TIFF points at";

    /// <summary>Which page of its file this is.</summary>
    public int Index { get; init; }

    /// <summary>Where each strip or tile was.</summary>
    public IReadOnlyList<ByteRange> Places { get; init; } = [];

    /// <summary>False for the later planes of a stack, which have no directory.</summary>
    public bool IsListed { get; init; }

    /// <summary>Whether other planes share this one's tags.</summary>
    public bool InStack { get; init; }

    public bool HasManifest { get; init; }

    public TiffSkeleton? Skeleton { get; init; }

    /// <summary>Channels beyond colour and alpha.</summary>
    public IReadOnlyList<Plane> ExtraPlanes { get; init; } = [];

    /// <summary>The exact samples of a page that is <see cref="TiffLayout.IsWide"/>.</summary>
    public IReadOnlyList<Plane> WidePlanes { get; init; } = [];

    /// <summary>Each strip or tile of a JPEG-compressed page, as a whole JPEG stream.</summary>
    public IReadOnlyList<byte[]> JpegChunks { get; init; } = [];

    public override bool IsLossy => JpegChunks.Count > 0;

    public override bool RoundsSamples => Layout.IsWide || Layout.Tags.Has(Tag.GdalNoData);

    public override bool IsSigned => HasManifest || Signatures.AreNamedIn(Layout.Tags.BytesOf(Tag.Xmp));

    /// <summary>Whether a sparse file leaves the chunk out.</summary>
    public bool IsAbsent(TiffChunk chunk) => Places[chunk.Index] == default;

    public override Metadata Describe() => TiffMetadata.Describe(this);
}
