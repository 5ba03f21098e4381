using ImpulseDenoise.Codecs.Fits.Tiles;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>A whole FITS file, without any gzip around it.</summary>
internal sealed record FitsFile(byte[] Content)
{
    /// <summary>Null unless the file was packed with gzip.</summary>
    public byte[]? GzipHeader { get; init; }

    /// <summary>What followed the gzip data.</summary>
    public byte[] GzipTrailer { get; init; } = [];

    /// <summary>The <see cref="ImageLimits.FitsExtensions"/> that it was read with.</summary>
    public IReadOnlyList<string> AskedFor { get; init; } = [];

    /// <summary>Tells the user which arrays were passed over.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>A page's place in the whole source file.</summary>
internal sealed record FitsContainer(FitsFile File, FitsUnit Unit, FitsSamples Samples, int FirstPlane, Frame Decoded) : Container
{
    /// <summary>Null unless the image is tile-compressed.</summary>
    public TiledImage? Tiles { get; init; }

    /// <summary>Integers, scaled numbers and quantised tiles that were read as floats round a repair to their own steps.</summary>
    public override bool RoundsSamples => Samples.BitDepth == 32
        && (Unit.Bitpix > 0 || Unit.Header.Has("BSCALE") || Unit.Header.Has("BZERO") || Tiles?.IsQuantized == true);

    public override Metadata Describe()
    {
        Metadata metadata = Metadata.None.WithUntranslatable("the FITS header cards, tables and quality planes");
        if (Unit.Bitpix is 32 or 64 or -64)
        {
            metadata = metadata.WithUntranslatable("the digits that a 32-bit float cannot hold");
        }

        return Decoded.NoData is null ? metadata : metadata.WithUntranslatable("the marking of undefined pixels");
    }
}
