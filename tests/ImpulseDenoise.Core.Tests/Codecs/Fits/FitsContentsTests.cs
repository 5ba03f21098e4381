using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Tests.Codecs.FitsSpecimens;

namespace ImpulseDenoise.Tests.Codecs;

/// <summary>Which arrays are taken as pictures, and as mosaics. Several cards are parted by a semicolon.</summary>
public class FitsContentsTests
{
    private const string XTrans = "GGRGGBGGBGGRBRGRBGGGBGGRGGRGGBRBGBRG";

    [Theory]
    [InlineData("OBJECT='M31'", true)]
    [InlineData("EXTNAME='sci'", true)]
    [InlineData("EXTNAME='im4'", true)]
    [InlineData("EXTNAME='WIN1.CHIP1.OUT1'", true)]
    [InlineData("EXTNAME='S29';DETPOS='S29'", true)]
    [InlineData("EXTNAME='TERRA';EXTTYPE='IMAGE'", true)]
    [InlineData("EXTNAME='TERRA'", false)]
    [InlineData("EXTNAME='ANDMASK'", false)]
    [InlineData("EXTNAME='SCI_MODEL'", false)]
    [InlineData("EXTNAME='CHIP1.ERR'", false)]
    [InlineData("HDUCLAS2='QUALITY'", false)]
    [InlineData("EXTNAME='SCI';CTYPE1='WAVE'", false)]
    public void An_extension_is_a_page_only_if_it_is_known_to_be_a_picture(string cards, bool isPicture)
    {
        RasterImage image = Coding.Decode([.. Primary(8, [2, 2], Ramp(4)), .. Image(8, [2, 2], Ramp(4), cards.Split(';'))]);
        Assert.Equal(isPicture ? (2, 0) : (1, 1), (image.FrameCount, ReadWarnings.Of(image).Count));
    }

    [Theory]
    [InlineData("BUNIT='counts'")]
    [InlineData("BUNIT='ADU';IMAGETYP='Light Frame';OBSTYPE='STD'")]
    [InlineData("BUNIT='ELECTRONS/S';OBJECT='Sigma Ori mask test'")]
    [InlineData("CTYPE1='RA---TAN';CTYPE3='FREQ'")]
    [InlineData("CUNIT1='nm';CUNIT2='nm'")]
    [InlineData("EXTNAME='TERRA';DC-FLAG=-1")]
    public void A_cameras_frame_is_a_picture(string cards)
    {
        RasterImage image = Coding.Decode(Primary(8, [2, 2, 1], Ramp(4), cards.Split(';')));
        Assert.False(image.Frames[0].IsAuxiliary);
        Assert.Empty(ReadWarnings.Of(image));
    }

    [Theory]
    [InlineData("CTYPE1='MULTISPE'", "spectra")]
    [InlineData("CTYPE3='VELO-LSR'", "spectra")]
    [InlineData("CTYPE1='LINEAR';CUNIT1='Angstrom'", "spectra")]
    [InlineData("DC-FLAG=1", "spectra")]
    [InlineData("TELESCOP='CHANDRA'", "event counts")]
    [InlineData("DSTYP1='TIME'", "event counts")]
    [InlineData("BUNIT='cm**2 s'", "exposure")]
    [InlineData("EXTNAME='MASK'", "masks")]
    [InlineData("IMAGETYP='Bad pixel map'", "masks")]
    public void A_primary_array_that_is_no_picture_is_read_but_passed_over(string cards, string kind)
    {
        byte[] file = Primary(8, [2, 2, 2], Ramp(8), cards.Split(';'));
        RasterImage image = Coding.Decode(file), asked = Coding.Decode(file, new() { FitsExtensions = ["0"] });
        Assert.Equal((true, false), (image.Frames[0].IsAuxiliary, asked.Frames[0].IsAuxiliary));
        Assert.Matches($"primary array.*{kind}.*-FitsExtension", Assert.Single(ReadWarnings.Of(image)));
        Assert.Empty(ReadWarnings.Of(asked));
    }

    [Fact]
    public void A_few_long_rows_are_spectra() => Assert.True(Coding.Decode(Primary(8, [400, 5], Ramp(2000))).Frames[0].IsAuxiliary);

    [Theory]
    [InlineData("skyfit", 2, "extension 2 'DQ'")]
    [InlineData(" 2 ", 2, "extension 1 'SKYFIT'")]
    [InlineData("sk?f*", 2, "extension 2 'DQ'")]
    [InlineData("SKY", 1, "extension 1 'SKYFIT'")]
    public void Extensions_can_be_asked_for_and_the_check_reads_them_too(string request, int pages, string passedOver)
    {
        static byte[] Named(string name) => Image(8, [2, 2], Ramp(4), $"EXTNAME='{name}'");
        byte[] file = [.. Primary(8, [2, 2], Ramp(4)), .. Named("SKYFIT"), .. Named("DQ")];
        RasterImage image = Coding.Decode(file, new() { FitsExtensions = [request] }), repaired = image.WithPixel(0, 0, 9);
        Assert.Equal(pages, image.FrameCount);
        Assert.Contains(passedOver, Assert.Single(ReadWarnings.Of(image)));
        ImageCodec.Verify(new MemoryStream(repaired.Save()), repaired, image, null, default);
    }

    [Theory]
    [InlineData("BAYERPAT='RGGB'", 1, true)]
    [InlineData("BAYERPAT='RGGB'", 3, false)]
    [InlineData("BAYERPAT='RGRGGBGBRGRGGBGB'", 1, true)]
    [InlineData("BAYERPAT='NONE'", 1, false)]
    [InlineData("COLORTYP='GRBG'", 1, true)]
    [InlineData("COLORTYP=2;BAYERPAT='INVALID'", 1, true)]
    [InlineData("COLORTYP='MONO'", 1, false)]
    [InlineData("COLORTYP=0", 1, false)]
    [InlineData("XBAYROFF=1;YBAYROFF=0", 1, true)]
    [InlineData("XBAYROFF=0;YBAYROFF=0", 1, false)]
    [InlineData("OBJECT='M31'", 1, false)]
    public void Cards_mark_a_mosaic(string cards, int planes, bool isMosaic) =>
        Assert.Equal(isMosaic, Coding.Decode(Primary(8, [2, 2, planes], Ramp(4 * planes), cards.Split(';'))).Frames[0].IsMosaic);

    [Theory]
    [InlineData($"BAYERPAT='{XTrans}'", "X-Trans")]
    [InlineData($"COLORTYP='{XTrans}'", "X-Trans")]
    [InlineData("BAYERPAT='XTRANS'", "X-Trans")]
    [InlineData("BAYERPAT='RRGGRRGGGGBBGGBB'", "RRGGRRGGGGBBGGBB")]
    public void A_larger_pattern_is_refused_by_name(string card, string name) =>
        Assert.Contains(name, Coding.Refusal(Primary(8, [6, 6], Ramp(36), card)).Message);
}
