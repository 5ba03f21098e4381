namespace ImpulseDenoise.Codecs.WebP;

/// <summary>The chunks that hold no pixels, and whether the pixels were lossy.</summary>
internal sealed record WebPContainer(IReadOnlyList<RiffChunk> Chunks, bool WasLossy) : Container
{
    /// <summary>Chunks of no known kind within this frame of an animation.</summary>
    public IReadOnlyList<RiffChunk> FrameChunks { get; init; } = [];

    /// <summary>Whatever follows the length that the header declares.</summary>
    public byte[] Trailer { get; init; } = [];

    public override bool IsLossy => WasLossy;

    public override bool IsSigned =>
        Chunks.Any(chunk => chunk.Type == RiffChunk.Manifest || (chunk.Type == RiffChunk.Xmp && Signatures.AreNamedIn(chunk.Data)));

    public override Metadata Describe() => Chunks.Concat(FrameChunks).Aggregate(Metadata.None.WithTrailer(Trailer), Add);

    private static Metadata Add(Metadata metadata, RiffChunk chunk) => chunk.Type switch
    {
        RiffChunk.Icc => metadata with { Icc = chunk.Data },
        RiffChunk.Exif when Tiff.Exif.WithoutPrefix(chunk.Data) is { } exif =>
            metadata with { Exif = exif, Resolution = Tiff.Exif.Parse(exif)?.Resolution },
        RiffChunk.Xmp => metadata with { Xmp = chunk.Data },
        RiffChunk.Animation => metadata,
        _ => metadata.WithUntranslatable($"the WebP {Faults.Printable(chunk.Type)} chunk"),
    };
}
