using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

public class ConversionTests
{
    private static readonly Metadata Everything = new Metadata
    {
        Resolution = new(300, 150, IsAbsolute: true),
        Icc = [.. new byte[16], .. "RGB "u8, .. new byte[200]],
        Exif = ExifWith(1),
        Xmp = [.. "<x:xmpmeta/>"u8],
    }.WithText("Description", "Kiste 12, größer");

    [Theory]
    [InlineData(ImageFormat.Png, "")]
    [InlineData(ImageFormat.Jpeg, "")]
    [InlineData(ImageFormat.Tiff, "")]
    [InlineData(ImageFormat.WebP, "DPI description")]
    [InlineData(ImageFormat.Bmp, "EXIF XMP description")]
    [InlineData(ImageFormat.Gif, "DPI ICC EXIF XMP")]
    [InlineData(ImageFormat.Ppm, "DPI ICC EXIF XMP")]
    [InlineData(ImageFormat.Tga, "DPI ICC EXIF XMP description")]
    public void Each_piece_of_metadata_is_either_carried_or_named_in_a_warning(ImageFormat format, string lost)
    {
        (byte[] file, IReadOnlyList<string> warnings) = Pictures.Waves(4, 4, 3).Carrying(Everything).Encode(format);
        Metadata back = Coding.Decode(Coding.Decode(file).Save()).Described();
        (string Name, bool Kept)[] pieces =
        [
            ("DPI", back.Resolution?.Per(1) == (300, 150)),
            ("ICC", back.Icc?.SequenceEqual(Everything.Icc) == true),
            ("EXIF", Exif.Parse(back.Exif)?.BytesOf(Tag.Make)?.Text() == "Acme"),
            ("XMP", back.Xmp?.SequenceEqual(Everything.Xmp) == true),
            ("description", back.Comment == Everything.Comment),
        ];
        Assert.Equal(lost, string.Join(" ", pieces.Where(piece => !piece.Kept).Select(piece => piece.Name)));
        Assert.Equal(lost, string.Join(" ", warnings.Select(warning => pieces.Single(piece => warning.Contains(piece.Name)).Name)));
    }

    [Theory]
    [InlineData(2, "3 2 1 / 6 5 4")]
    [InlineData(3, "6 5 4 / 3 2 1")]
    [InlineData(4, "4 5 6 / 1 2 3")]
    [InlineData(5, "1 4 / 2 5 / 3 6")]
    [InlineData(6, "4 1 / 5 2 / 6 3")]
    [InlineData(7, "6 3 / 5 2 / 4 1")]
    [InlineData(8, "3 6 / 2 5 / 1 4")]
    public void Pixels_are_turned_only_where_viewers_would_ignore_the_tag(int orientation, string upright)
    {
        byte[] xmp = Bytes.Latin1.GetBytes($"tiff:Orientation=\"{orientation}\"");
        RasterImage stored = Pictures.Parse("1 2 3 / 4 5 6"), tagged = stored.Carrying(new() { Exif = ExifWith(orientation), Xmp = xmp });
        RasterImage tiff = Coding.Decode(tagged.Save(ImageFormat.Tiff)), png = Coding.Decode(tiff.Save(ImageFormat.Png));
        Assert.Equal(stored.Everything(), tiff.Everything());
        Assert.Equal(Pictures.Parse(upright).Everything(), png.Everything());
        Assert.Equal((1, "tiff:Orientation=\"1\""), (Exif.OrientationOf(png.Described().Exif), png.Described().Xmp.Text()));
    }

    [Theory]
    [InlineData(ImageFormat.Png)]
    [InlineData(ImageFormat.WebP)]
    public void A_sideways_jpeg_still_displays_upright(ImageFormat format)
    {
        RasterImage corner = Pictures.Draw(3, 2, (x, y, _) => x + y == 0 ? 250 : 20, 3);
        RasterImage jpeg = Coding.Decode(corner.Carrying(new() { Exif = ExifWith(6) }).Save(ImageFormat.Jpeg));
        RasterImage converted = Coding.Decode(jpeg.Save(format));
        Assert.Equal((3, 2, 2, 3), (jpeg.Width, jpeg.Height, converted.Width, converted.Height));
        Assert.Equal((jpeg.GetSample(0, 0), 1), (converted.GetSample(1, 0), Exif.OrientationOf(converted.Described().Exif)));
    }

    [Theory]
    [InlineData(ImageFormat.Bmp, 1, 16, "16-bit", 100)]
    [InlineData(ImageFormat.Png, 1, 32, "floating-point", 25700)]
    [InlineData(ImageFormat.Jpeg, 2, 8, "transparency", 194)]
    [InlineData(ImageFormat.Gif, 2, 8, "partial transparency", 0)]
    [InlineData(ImageFormat.Pgm, 3, 8, "colour", 100)]
    [InlineData(ImageFormat.WebP, 1, 8, "grey", 100)]
    [InlineData(ImageFormat.Pbm, 1, 8, "1 bit", 0)]
    public void What_a_format_cannot_hold_is_converted_with_a_warning(ImageFormat format, int channels, int depth, string cause, int sample)
    {
        (byte[] file, IReadOnlyList<string> warnings) = Pictures.Draw(2, 2, (_, _, _) => 100, channels, depth).Encode(format);
        Assert.Contains(cause, Assert.Single(warnings));
        Assert.Equal(sample, Coding.Decode(file).GetSample(0, 0));
    }

    [Fact]
    public void Pages_are_never_dropped()
    {
        RasterImage pages = Coding.Decode(Specimens.Files["tiff pages"]);
        Assert.All(
            Enum.GetValues<ImageFormat>().Except([ImageFormat.Tiff, ImageFormat.Pdf, ImageFormat.Fits]),
            format => Assert.Equal(ImageFault.UnsupportedImage, Assert.Throws<ImageFileException>(() => pages.Encode(format)).Fault));
    }

    [Fact]
    public void Cmyk_becomes_rgb_through_its_profile_which_is_then_left_behind()
    {
        // A table in which every mixture is the neutral grey of lightness 50.2.
        byte[] ramps = [.. Enumerable.Range(0, 1024).Select(i => (byte)i)];
        byte[] profile = [.. new byte[16], .. "CMYKLab "u8, .. new byte[104], 0, 0, 0, 1, .. "A2B0"u8, 0, 0, 0, 144, .. new byte[4],
            .. "mft1"u8, 0, 0, 0, 0, 4, 3, 2, .. new byte[37], .. ramps, .. Enumerable.Repeat((byte)128, 48), .. ramps[..768]];
        RasterImage inks = Specimens.Inks(1, ink => ink == 0 ? 255 : 0);

        (byte[] file, IReadOnlyList<string> warnings) = inks.Carrying(new() { Icc = profile }).Encode(ImageFormat.Png);

        Assert.Equal([119, 119, 119], Coding.Decode(file).Values());
        Assert.Null(Coding.Decode(file).Described().Icc);
        Assert.Contains("CMYK", Assert.Single(warnings));
        Assert.Equal([0, 255, 255], Coding.Decode(inks.Encode(ImageFormat.Png).File).Values());
    }

    [Theory]
    [InlineData("webp lossless", ImageFormat.WebP, null, false)]
    [InlineData("webp lossless", ImageFormat.WebP, 90, true)]
    [InlineData("webp lossy", ImageFormat.WebP, null, true)]
    [InlineData("tiff jpeg", ImageFormat.Tiff, null, true)]
    [InlineData("jpeg grey", ImageFormat.Tiff, null, false)]
    [InlineData("gif", ImageFormat.Gif, null, false)]
    [InlineData("ppm", ImageFormat.Gif, null, true)]
    public void Lossy_writing_is_known_beforehand(string name, ImageFormat format, int? quality, bool lossy)
    {
        RasterImage image = Coding.Decode(Specimens.Files[name]).Paint((plane, x, y) => plane[plane.Width - 1 - x, y]);
        Assert.Equal(lossy, ImageCodec.IsLossy(image, format, quality));
        Assert.Equal(lossy, !image.Values().SequenceEqual(Coding.Decode(image.Encode(format, quality).File).Values()));
    }

    private static byte[] ExifWith(int orientation)
    {
        var exif = new TiffDirectory(bigEndian: true);
        exif.SetText(Tag.Make, "Acme");
        exif.SetShorts(Tag.Orientation, orientation);
        return DirectoryWriter.ToBytes(exif);
    }
}
