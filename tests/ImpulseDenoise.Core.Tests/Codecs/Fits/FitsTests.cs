using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;
using static ImpulseDenoise.Tests.Codecs.FitsSpecimens;

namespace ImpulseDenoise.Tests.Codecs;

public class FitsTests
{
    private const int Block = 2880;

    [Theory]
    [InlineData(8, "0", "1", 200, 200, 8)]
    [InlineData(8, "-128", "1", 28, -100, 32)]
    [InlineData(16, "32768", "1.0", -32768, 0, 16)]
    [InlineData(16, "0", "1", 1234, 1234, 16)]
    [InlineData(16, "0", "1", -5, -5, 32)]
    [InlineData(16, "1.0D2", "0.25", 10, 102.5, 32)]
    [InlineData(32, "2147483648", "1", -2147483641, 7, 32)]
    [InlineData(64, "0", "1", -70000, -70000, 32)]
    [InlineData(64, "9223372036854775808", "1", -9223372036854773760.0, 2048, 32)]
    [InlineData(-32, "0", "1", -0.5, -0.5, 32)]
    [InlineData(-64, "1", "2", 0.25, 1.5, 32)]
    public void Samples_are_the_values_that_the_numbers_stand_for(
        int bitpix, string zero, string scale, double stored, double value, int depth)
    {
        double other = bitpix == 64 ? stored + 4096 : stored + 4;
        byte[] file = Primary(bitpix, [2, 2], [stored, other, other, other], $"BZERO={zero}", $"BSCALE={scale}");
        RasterImage image = Coding.Decode(file);
        Assert.Equal((value, depth), (image.GetSample(0, 0), image.BitDepth));

        byte[] expected = Primary(bitpix, [2, 2], [stored, other, other, stored]);
        Assert.Equal(expected[Block..], image.WithPixel(1, 1, (float)value).Save()[Block..]);
    }

    [Fact]
    public void A_file_whose_last_negative_integer_is_repaired_passes_its_check()
    {
        RasterImage image = Coding.Decode(Primary(16, [2, 2], [-900, 7, 4, 9], "BLANK=4")), repaired = image.WithPixel(0, 0, 8);
        byte[] file = repaired.Save();
        Assert.Equal((32, 16), (image.BitDepth, Coding.Decode(file).BitDepth));

        ImageCodec.Verify(new MemoryStream(file), repaired, image, null, default);
        byte[] wrong = repaired.WithPixel(1, 0, 6).Save();
        Assert.Throws<ImageFileException>(() => ImageCodec.Verify(new MemoryStream(wrong), repaired, image, null, default));
    }

    [Fact]
    public void Wide_samples_that_were_not_repaired_keep_every_digit()
    {
        double[] stored = [Math.PI, 1e300, 1e-300, 2];
        RasterImage image = Coding.Decode(Primary(-64, [2, 2], stored));
        Assert.True(image.Frames[0].NoData[1, 0]);
        Assert.Equal(Primary(-64, [2, 2], [.. stored[..3], 1])[Block..], image.WithPixel(1, 1, 1).Save()[Block..]);
    }

    [Theory]
    [InlineData(16, 5)]
    [InlineData(32, 5)]
    [InlineData(-32, double.NaN)]
    public void Undefined_pixels_are_flagged_never_changed_and_never_made(int bitpix, double undefined)
    {
        RasterImage image = Coding.Decode(Primary(bitpix, [2, 2], [1, undefined, 2, 9], "BLANK=5"));
        Assert.Equal([0, Mask.Set, 0, 0], image.Frames[0].NoData.Flags);
        Assert.Equal([0, Mask.Set, 0, 0], Coding.Decode(image.Paint((_, _, _) => 5).Save()).Frames[0].NoData.Flags);
    }

    [Fact]
    public void A_repair_adds_one_card_and_keeps_every_other_byte()
    {
        byte[] file = [.. Files["fits extensions"], .. "trailing"u8];
        RasterImage image = Coding.Decode(file);
        Assert.Equal(file, image.Paint((plane, x, y) => plane[x, y]).Save());

        byte[] written = image.WithPixel(0, 0, 3).Save();
        int end = Block + Cards(file[Block..]).IndexOf("END") * 80;
        Assert.Matches(@"^HISTORY ImpulseDenoise [\d.]+: replaced 1 pixel", Cards(written[end..])[0]);
        Assert.Equal("END", Cards(written[end..])[1]);
        Assert.Equal(file[..end], written[..end]);
        Assert.Equal([.. Number(-64, 3), .. file[((2 * Block) + 8)..]], written[(2 * Block)..]);
    }

    [Fact]
    public void A_full_header_grows_by_a_block()
    {
        byte[] file = [.. Primary(8, [2, 2], Ramp(4), [.. Enumerable.Range(0, 30).Select(i => $"KEY{i}=1")]), .. Table];
        byte[] written = Coding.Decode(file).WithPixel(0, 0, 3).Save();
        Assert.Equal(file[(Block + 1)..], written[((2 * Block) + 1)..]);
        Assert.Equal([3, 1, 2, 3], Coding.Decode(written).Values());
    }

    [Fact]
    public void Checksums_are_renewed_and_one_that_was_wrong_is_reported()
    {
        static long Sum(byte[] bytes) => bytes.Chunk(4).Sum(word => word.U32(0, bigEndian: true)) % uint.MaxValue;
        byte[] file = Primary(16, [3, 2], Ramp(6), "DATASUM=''", "CHECKSUM=''");
        for (int level = 100; level < 30000; level += 997)
        {
            file = Coding.Decode(file).WithPixel(1, 1, level).Save();
            Assert.Equal(0, Sum(file));
            Assert.Matches($"^DATASUM = '{Sum(file[^Block..])} *' +/ a note$", Cards(file)[5]);
            Assert.Matches("^CHECKSUM= '[0-9A-Za-z]{16}' +/ a note$", Cards(file)[6]);
        }

        file[^Block] ^= 1;
        Assert.Contains("checksum", Assert.Single(Coding.Decode(file).WithPixel(1, 1, 0).Encode().Warnings));
    }

    [Fact]
    public void Each_plane_of_each_image_is_a_page()
    {
        RasterImage image = Coding.Decode([.. Primary(8, [2, 2, 3, 2], Ramp(24)), .. Table, .. Image(16, [3, 2], Ramp(6))]);
        Assert.Equal((7, 20, 5), (image.FrameCount, image.GetSample(0, 0, frame: 5), image.GetSample(2, 1, frame: 6)));
        RasterImage changed = image.WithPixel(1, 0, 99, onlyFrame: 4);
        Assert.Equal(changed.Everything(), Coding.Decode(changed.Save()).Everything());
    }

    [Theory]
    [InlineData(16, "DATAMIN=-8.0", "DATAMAX=1.800000E+03", "DATAMIN = +4.0 ", "DATAMAX = +12.0 ")]
    [InlineData(-32, "DATAMIN=-8", "DATAMAX=1800", "DATAMIN = +4 ", "DATAMAX = +12 ")]
    [InlineData(16, "DATAMIN=-32768", "DATAMAX=32767", "DATAMIN = +-32768 ", "DATAMAX = +32767 ")]
    public void Extremes_are_renewed_but_a_sensors_range_is_kept(int bitpix, string least, string most, string newLeast, string newMost)
    {
        RasterImage image = Coding.Decode(Primary(bitpix, [2, 2], [-4, 900, 2, 6], "BSCALE=2", least, most));
        List<string> cards = Cards(image.WithPixel(0, 0, 8).WithPixel(1, 0, 8).Save());
        Assert.Matches($"^{newLeast}/ a note$", cards[6]);
        Assert.Matches($"^{newMost}/ a note$", cards[7]);
    }

    [Theory]
    [InlineData(1, 8)]
    [InlineData(3, 16)]
    [InlineData(3, 32)]
    public void Pages_of_another_format_become_extensions(int channels, int depth)
    {
        var image = new RasterImage([.. Pictures.Waves(9, 7, channels, depth).Frames, .. Pictures.Waves(4, 5).Frames]);
        Assert.Equal(image.Everything(), Coding.Decode(image.Save(ImageFormat.Fits)).Everything());
    }

    [Fact]
    public void Another_format_warns_of_the_header() =>
        Assert.Contains("FITS header", Assert.Single(Coding.Decode(Files["fits bytes"]).Encode(ImageFormat.Png).Warnings));

    [Fact]
    public void What_cannot_be_read_is_refused_by_name()
    {
        byte[] empty = Primary(8, [], []);
        Assert.Contains("no image", Coding.Refusal([.. empty, .. Table]).Message);
        Assert.Contains("no image", Coding.Refusal(Primary(8, [9, 1], Ramp(9))).Message);
        Assert.Contains("cut short", Coding.Refusal(Primary(8, [900, 900], Ramp(9))).Message);
        Assert.Contains("BITPIX", Coding.Refusal(Primary(24, [], [])).Message);
        Assert.Contains("MaxPixels", Coding.Refusal(Primary(8, [60000, 60000], [])).Message);
        Assert.Contains("MaxFrames", Coding.Refusal(Primary(8, [2, 2, int.MaxValue, int.MaxValue], [])).Message);
    }

    [Fact]
    public void A_last_block_without_its_padding_is_read() =>
        Assert.Equal(12, Coding.Decode(Files["fits bytes"][..(Block + 12)]).Values().Length);

    private static List<string> Cards(byte[] bytes) => [.. bytes.Chunk(80).Select(card => Bytes.Latin1.GetString(card).TrimEnd())];
}
