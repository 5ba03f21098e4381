using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;
using static ImpulseDenoise.Tests.Codecs.Specimens;
using static ImpulseDenoise.Tests.Codecs.TiffSpecimens;
using Lib = BitMiracle.LibTiff.Classic;

namespace ImpulseDenoise.Tests.Codecs;

public class TiffTests
{
    [Fact]
    public void Pages_of_different_sizes_are_all_kept()
    {
        RasterImage image = Coding.Decode(Coding.Decode(Tiff(Gray(8), Gray(4))).Save());
        Assert.Equal([(8, 8), (4, 4)], image.Frames.Select(frame => (frame.Width, frame.Height)));
        Assert.Equal([.. Enumerable.Range(0, 64), .. Enumerable.Range(0, 16)], image.Values().Select(value => (int)value));
    }

    [Fact]
    public void Cmyk_stays_cmyk()
    {
        byte[] inks = [.. Enumerable.Range(0, 64).Select(i => (byte)(3 * i))];
        RasterImage image = Coding.Decode(Tiff(TiffPage(4, 4, 8, 4, Photometric.Separated, inks)));
        Assert.Equal((ColorModel.Cmyk, 21), (image.Frames[0].Model, image.GetSample(1, 0, 3)));
        Assert.Equal(inks, Strip(image.Save()));
    }

    [Theory]
    [InlineData(0, new float[] { 0, 1, 1, 0 })]
    [InlineData(1, new float[] { 1, 0, 0, 1 })]
    public void A_bilevel_checkerboard_keeps_its_bits_and_their_meaning(int photometric, float[] expected)
    {
        RasterImage image = Coding.Decode(Tiff(TiffPage(2, 2, 1, 1, (Photometric)photometric, [0x80, 0x40])));
        Assert.Equal(expected, image.Values());
        Assert.Equal([0x80, 0x40], Strip(image.Save()));
        Assert.Equal(photometric, TagsOf(image.Save()).Number(Tag.Photometric));
    }

    [Fact]
    public void Group_4_stays_group_4() =>
        Assert.Equal(4, TagsOf(Coding.Decode(Specimens.Files["tiff group 4"]).WithPixel(1, 1, 0).Save()).Number(Tag.Compression));

    [Fact]
    public void Twelve_bit_samples_are_packed()
    {
        RasterImage image = Coding.Decode(Tiff(TiffPage(3, 1, 12, 1, Photometric.MinIsBlack, [0xAB, 0xC1, 0x23, 0xFF, 0xF0])));
        Assert.Equal([0xABC, 0x123, 0xFFF], image.Values());
        Assert.Equal([0xAB, 0xC4, 0x56, 0xFF, 0xF0], Strip(image.WithPixel(1, 0, 0x456).Save()));
    }

    [Fact]
    public void Signed_samples_keep_their_order_and_come_back_signed()
    {
        byte[] stored = BytesOf<short>(-32768, -1, 0, 32767);
        RasterImage image = Coding.Decode(Tiff(TiffPage(4, 1, 16, 1, Photometric.MinIsBlack, stored, (Tag.SampleFormat, 2))));
        Assert.Equal([0, 32767, 32768, 65535], image.Values());
        Assert.Equal(stored, Strip(image.Save()));
    }

    [Fact]
    public void Wide_samples_keep_every_digit_unless_repaired()
    {
        RasterImage doubles = Coding.Decode(Tiff(Row(SampleFormat.Float, Math.PI, 9.0, double.NaN)));
        RasterImage integers = Coding.Decode(Tiff(Row(SampleFormat.Signed, -123456789, 9)));
        Assert.Equal(BytesOf(Math.PI, 0.5, double.NaN), Strip(doubles.WithPixel(1, 0, 0.5f).Save()));
        Assert.Equal(BytesOf(-123456789, -3), Strip(integers.WithPixel(1, 0, -3.2f).Save()));
    }

    [Fact]
    public void Private_tags_exif_thumbnails_and_extra_channels_are_carried()
    {
        TiffDirectory page = TiffPage(2, 1, 8, 2, Photometric.MinIsBlack, [1, 2, 3, 4], (Tag.ExtraSamples, 0), (65000, 77));
        TiffDirectory exif = new(bigEndian: false);
        page.SetText(Tag.Description, "Box 12");
        exif.SetText(36867, "2020:01:02 03:04:05");
        page.Entries[Tag.Exif] = new(TiffEntry.Long, []) { Children = [exif] };
        page.Entries[Tag.SubDirectories] = new(TiffEntry.Directory, []) { Children = [Gray(3)] };

        (byte[] file, IReadOnlyList<string> warnings) = Coding.Decode(Tiff(page)).WithPixel(0, 0, 9).Encode();

        TiffDirectory tags = TagsOf(file), thumbnail = tags.Entries[Tag.SubDirectories].Children[0];
        Assert.Equal([9, 2, 3, 4], Strip(file));
        Assert.Equal((77, "Box 12"), (tags.Number(65000), tags.BytesOf(Tag.Description).Text()));
        Assert.Equal("2020:01:02 03:04:05", tags.Entries[Tag.Exif].Children[0].BytesOf(36867).Text());
        Assert.Equal(Gray(3).Payloads[Tag.StripOffsets][0], file.Part((int)thumbnail.Number(Tag.StripOffsets), 9));
        Assert.Contains("thumbnails", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("wl", Lib.Compression.LZW, Lib.PlanarConfig.CONTIG)]
    [InlineData("wb", Lib.Compression.ADOBE_DEFLATE, Lib.PlanarConfig.SEPARATE)]
    [InlineData("w8", Lib.Compression.PACKBITS, Lib.PlanarConfig.CONTIG)]
    public void Overhanging_tiles_pass_to_and_from_libtiff(string mode, Lib.Compression compression, Lib.PlanarConfig planar)
    {
        var source = new MemoryStream();
        var random = new Random(3);
        byte[][] tiles;
        using (var tiff = Lib.Tiff.ClientOpen("source", mode, source, new Lib.TiffStream()))
        {
            (Lib.TiffTag, int)[] fields =
            [
                (Lib.TiffTag.IMAGEWIDTH, 20), (Lib.TiffTag.IMAGELENGTH, 18), (Lib.TiffTag.TILEWIDTH, 16), (Lib.TiffTag.TILELENGTH, 16),
                (Lib.TiffTag.BITSPERSAMPLE, 16), (Lib.TiffTag.SAMPLESPERPIXEL, 3), (Lib.TiffTag.PHOTOMETRIC, 2),
                (Lib.TiffTag.PLANARCONFIG, (int)planar), (Lib.TiffTag.COMPRESSION, (int)compression),
            ];
            Array.ForEach(fields, field => tiff.SetField(field.Item1, field.Item2));
            if (compression == Lib.Compression.LZW)
            {
                tiff.SetField(Lib.TiffTag.PREDICTOR, 2);
            }

            tiles = [.. Enumerable.Range(0, tiff.NumberOfTiles()).Select(_ => random.GetItems<byte>([1, 2, 250], tiff.TileSize()))];
            Assert.All(tiles, (tile, index) => Assert.Equal(tile.Length, tiff.WriteEncodedTile(index, [.. tile], tile.Length)));
        }

        RasterImage image = Coding.Decode(source.ToArray());
        Assert.Equal(BitConverter.ToUInt16(tiles[3]), image.GetSample(16, 16));
        byte[] file = image.Save(), first = new byte[tiles[0].Length];
        using var back = Lib.Tiff.ClientOpen("back", "r", new MemoryStream(file), new Lib.TiffStream());
        back.ReadEncodedTile(0, first, 0, first.Length);
        Assert.Equal(tiles[0], first);
        Assert.Equal(source.ToArray()[..4], file[..4]);
        Assert.Equal(image.Everything(), Coding.Decode(file).Everything());
    }

    [Theory]
    [InlineData(Tag.Compression, 34712, "JPEG 2000")]
    [InlineData(Tag.Photometric, 8, "Lab")]
    [InlineData(Tag.Cr2Slices, 1, "Convert it to DNG")]
    [InlineData(Tag.SampleFormat, 6, "complex")]
    public void Exotic_kinds_are_refused_by_name(int tag, int value, string cause)
    {
        ImageFileException refusal = Coding.Refusal(Tiff(TiffPage(1, 1, 8, 1, Photometric.MinIsBlack, [0], (tag, value))));
        Assert.Equal(ImageFault.UnsupportedImage, refusal.Fault);
        Assert.Contains(cause, refusal.Message);
    }

    [Theory]
    [InlineData("IIII\u0001waR")]
    [InlineData("CR\u0002\0")]
    public void Raw_files_that_sign_themselves_after_the_header_are_refused(string signature) =>
        Assert.Contains("camera raw", Coding.Refusal(Lay(Gray(2), Bytes.Latin1.GetBytes(signature), [Ramp(4)], [])).Message);

    [Fact]
    public void Old_style_jpeg_is_read_without_a_count_of_samples()
    {
        RasterImage image = Coding.Decode(TiffSpecimens.Files["tiff old jpeg"]);
        Assert.InRange(image.Values().Zip(Pictures.Waves(16, 16, 3).Values(), (read, drawn) => Math.Abs(read - drawn)).Average(), 0, 4);
        Assert.Contains("Old-style", Assert.Single(image.Encode().Warnings));
    }

    [Theory]
    [InlineData(TiffLayout.AssociatedAlpha, true)]
    [InlineData(TiffLayout.UnassociatedAlpha, false)]
    public void Associated_alpha_is_marked(int kind, bool premultiplied)
    {
        byte[] file = Tiff(TiffPage(1, 1, 8, 2, Photometric.MinIsBlack, [40, 80], (Tag.ExtraSamples, kind)));
        Assert.Equal(premultiplied, Coding.Decode(file).Frames[0].IsPremultiplied);
    }

    private static byte[] Strip(byte[] file) => ChunksOf(file)[0];
}
