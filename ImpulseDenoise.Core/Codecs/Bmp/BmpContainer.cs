namespace ImpulseDenoise.Codecs.Bmp;

/// <summary>A bitmap's headers, with any masks that follow them.</summary>
internal sealed record BmpContainer(byte[] Header) : Container
{
    /// <summary>Offsets from the start of the file.</summary>
    public const int FileSizeAt = 2, PixelsAt = 10, InfoAt = 14, WidthAt = 18, HeightAt = 22, BitsAt = 28, CompressionAt = 30,
        ImageSizeAt = 34, ResolutionAt = 38, ColorCountAt = 46, MasksAt = 54, ColorSpaceAt = 70, IntentAt = 122, ProfileAt = 126;

    public const int CoreSize = 12, InfoSize = 40, Os2Size = 64, V5Size = 124;
    public const int Plain = 0, Rle8 = 1, Rle4 = 2, Masked = 3, Jpeg = 4, Png = 5, MaskedWithAlpha = 6;

    /// <summary>The palette as stored; for a picture without one, the optional table of suggested colours.</summary>
    public byte[] Table { get; init; } = [];

    /// <summary>Whatever lies between the table and the pixels.</summary>
    public byte[] Gap { get; init; } = [];

    /// <summary>Whatever follows the pixels, but for the profile.</summary>
    public byte[] Trailer { get; init; } = [];

    /// <summary>How much of the trailer the header's file size takes in.</summary>
    public long CountedTrailer { get; init; }

    /// <summary>An embedded profile, or the name of a linked one.</summary>
    public byte[] Profile { get; init; } = [];

    public BitFields? Fields { get; init; }

    public static ReadOnlySpan<byte> EmbeddedProfile => "DEBM"u8;

    public static ReadOnlySpan<byte> LinkedProfile => "KNIL"u8;

    public override bool RoundsSamples => Fields?.IsStretched == true;

    public int HeaderSize => (int)Header.U32(InfoAt);

    /// <summary>The OS/2 header, whose numbers are 16-bit and whose palette entries are 3 bytes.</summary>
    public bool IsCore => HeaderSize == CoreSize;

    public int Width => IsCore ? Header.U16(WidthAt) : (int)Header.U32(WidthAt);

    public long Height => Math.Abs(SignedHeight);

    public int BitsOffset => IsCore ? 24 : BitsAt;

    public int Bits => Header.U16(BitsOffset);

    public int Compression => (int)Field(CompressionAt);

    public bool IsRunLength => Compression is Rle8 or Rle4;

    public int EntrySize => IsCore ? 3 : 4;

    public int Stride => checked((SampleRows.ByteCount(Width, Bits) + 3) & ~3);

    private long SignedHeight => IsCore ? Header.U16(WidthAt + 2) : (int)Header.U32(HeightAt);

    /// <summary>0 if the header is too short to have it.</summary>
    public long Field(int at) => at + 4 <= Header.Length ? Header.U32(at) : 0;

    /// <summary>The picture's row for a row of the file.</summary>
    public int RowAt(int index) => SignedHeight < 0 ? index : (int)Height - 1 - index;

    public override Metadata Describe()
    {
        var metadata = new Metadata
        {
            Resolution = Resolution.Of(Field(ResolutionAt), Field(ResolutionAt + 4), Resolution.InchesPerMetre),
            Icc = Profile.Length > 0 && Header.Has(EmbeddedProfile, ColorSpaceAt) ? Profile : null,
        };
        metadata = Header.Has(LinkedProfile, ColorSpaceAt) ? metadata.WithUntranslatable("the link to a colour profile") : metadata;
        if (Fields?.HasSpareBits == true)
        {
            metadata = metadata.WithUntranslatable("the undeclared bits of each pixel, which some programs take for alpha");
        }

        return (Gap.IsBlank() ? metadata : metadata.WithUntranslatable("the data between the header and the pixels")).WithTrailer(Trailer);
    }
}
