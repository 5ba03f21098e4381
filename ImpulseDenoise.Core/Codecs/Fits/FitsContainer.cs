using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>A page's place in the whole source file.</summary>
internal sealed record FitsContainer(byte[] File, FitsUnit Unit, FitsSamples Samples, int FirstPlane, Frame Decoded) : Container
{
    /// <summary>Integers and scaled numbers that were read as floats round a repair to their own steps.</summary>
    public override bool RoundsSamples =>
        Samples.BitDepth == 32 && (Unit.Bitpix > 0 || Unit.Header.Has("BSCALE") || Unit.Header.Has("BZERO"));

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
