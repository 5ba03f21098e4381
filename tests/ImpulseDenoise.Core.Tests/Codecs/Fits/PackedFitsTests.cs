using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Fits.Tiles;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;
using static ImpulseDenoise.Tests.Codecs.FitsSpecimens;
using static ImpulseDenoise.Tests.Codecs.PackedFitsSpecimens;

namespace ImpulseDenoise.Tests.Codecs;

public class PackedFitsTests
{
    private static readonly byte[] Unpacked = Primary(16, [Width, Height], Ramp(Width * Height));

    public static TheoryData<string> Names => [.. PackedFitsSpecimens.Files.Keys];

    public static TheoryData<string> Lossless => [.. PackedFitsSpecimens.Files.Keys.Where(name => !name.Contains("dithered"))];

    [Theory]
    [MemberData(nameof(Lossless))]
    public void Packed_images_are_read_and_take_any_repair(string name)
    {
        RasterImage image = Coding.Decode(PackedFitsSpecimens.Files[name]);
        Assert.Equal(Coding.Decode(Unpacked).Values(), image.Values());
        RasterImage rough = image.Paint((plane, x, y) => x * x * 7919 * (y + 1) % Math.Min(plane.Range.Max, short.MaxValue));
        foreach (RasterImage repaired in new[] { image.WithPixel(39, 3, 200), rough, image.Paint((_, _, _) => 5) })
        {
            Assert.Equal(repaired.Values(), Coding.Decode(repaired.Save()).Values());
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void Rice_coding_survives_differences_of_every_size(int size)
    {
        var random = new Random(size);
        byte[] numbers = [.. Enumerable.Range(0, 3333).SelectMany(i => Bytes.Big(random.NextInt64(1L << (i / 100 % 33)), size))];
        var rice = new Rice(size, 32);
        Assert.Equal(numbers, rice.Decode(rice.Encode(numbers), 3333));
    }

    [Fact]
    public void A_quantised_repair_takes_the_nearest_step_and_moves_no_other_value()
    {
        RasterImage image = Coding.Decode(Quantized());
        Assert.Equal(Ramp(Width * Height).Select(number => (float)(10 + (number / 2))), image.Values());
        Assert.Equal(image.WithPixel(3, 1, 20.5f).Values(), Coding.Decode(image.WithPixel(3, 1, 20.4f).Save()).Values());
    }

    [Fact]
    public void Tiles_may_share_one_scale_in_the_header()
    {
        static byte[] Encode(double[] numbers) => Gzip([.. numbers.SelectMany(number => Number(32, number))]);
        byte[] file = Tiled(-32, "GZIP_1", Encode, Width, "ZSCALE=0.5", "ZZERO=10.0");
        Assert.Equal(Coding.Decode(Quantized()).Values(), Coding.Decode(file).Values());
    }

    [Fact]
    public void Dither_follows_the_standard_and_blanks_stay_undefined()
    {
        // The standard's sequence begins 16807 / 2147483647, and 16807 times that.
        RasterImage image = Coding.Decode(Quantized("ZQUANTIZ='SUBTRACTIVE_DITHER_1'", "ZDITHER0=1", "ZBLANK=7"));
        Assert.Equal(10 + ((0 - 0.0000078 + 0.5) / 2), image.GetSample(0, 0), 1e-5);
        Assert.Equal(10 + ((1 - 0.1315378 + 0.5) / 2), image.GetSample(1, 0), 1e-5);
        Assert.True(image.Frames[0].NoData[7, 0]);

        RasterImage back = Coding.Decode(image.WithPixel(3, 0, 30).Save());
        Assert.Equal(30, back.GetSample(3, 0), 0.25);
        Assert.Equal(image.WithPixel(3, 0, 0).Values(), back.WithPixel(3, 0, 0).Values());
    }

    [Fact]
    public void Gzip_keeps_the_name_inside_and_what_follows_and_may_have_several_members()
    {
        byte[] first = Gzip(Unpacked[..1000]), header = [.. first[..3], 8, .. first[4..10], .. "m31.fits\0"u8];
        byte[] written = Coding.Decode([.. header, .. first[10..], .. Gzip(Unpacked[1000..]), .. "tail"u8]).WithPixel(1, 1, 9).Save();
        Assert.True(written.Has(header) && written.Has("tail"u8, written.Length - 4));
        Assert.Equal(Coding.Decode(Unpacked).WithPixel(1, 1, 9).Save(), Gunzip(written[..^4]));
    }

    [Fact]
    public void Gzip_that_is_cut_short_or_altered_is_damaged()
    {
        byte[] file = Gzip(Unpacked);
        Assert.All(Enumerable.Range(1, 30), lost => Assert.Equal(ImageFault.CorruptImage, Coding.Refusal(file[..^lost]).Fault));
        file[^6] ^= 1;
        Assert.Contains("checksum", Coding.Refusal(file).Message);
    }

    [Fact]
    public void Limits_apply_before_gzip_is_unpacked()
    {
        byte[] huge = Gzip(Primary(8, [60000, 60000], [])), padded = Gzip([.. Unpacked, .. new byte[20 << 20]]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("MaxPixels", Coding.Refusal(huge).Message);
        Assert.Contains("MaxDecodedBytes", Coding.Refusal(padded, new() { MaxDecodedBytes = 1 << 16 }).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10 << 20);
    }

    [Fact]
    public void The_name_of_a_new_file_says_whether_it_is_packed()
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder["a.fits"], Unpacked);
        ImageFile.Save(ImageFile.Load(folder["a.fits"]), folder["b.fits.gz"]);
        ImageFile.Save(ImageFile.Load(folder["b.fits.gz"]), folder["c.fit"]);
        Assert.Equal(Unpacked, Gunzip(File.ReadAllBytes(folder["b.fits.gz"])));
        Assert.Equal(Unpacked, File.ReadAllBytes(folder["c.fit"]));
        Assert.Throws<ImageFileException>(() => ImageFile.Save(ImageFile.Load(folder["a.fits"]), folder["d.fits.fz"]));
    }

    [Fact]
    public void Another_coding_is_refused_by_name_unless_it_is_passed_over()
    {
        Assert.Matches("HCOMPRESS_1.*funpack", Coding.Refusal(Tiled(16, "HCOMPRESS_1", _ => [1], Width)).Message);
        byte[] mask = Tiled(16, "PLIO_1", _ => [1], Width, "EXTNAME='DQ'")[2880..];
        Assert.Equal(mask, Coding.Decode([.. Unpacked, .. mask]).WithPixel(0, 0, 9).Save()[Unpacked.Length..]);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Flipped_bytes_give_an_error_or_an_image_that_can_be_written(string name)
    {
        (byte[] sound, var random) = (PackedFitsSpecimens.Files[name], new Random(3));
        int[] filled = [.. Enumerable.Range(0, sound.Length).Where(at => sound[at] is not (0 or (byte)' '))];
        int read = Enumerable.Range(0, 100).Count(_ =>
        {
            byte[] file = [.. sound];
            file[filled[random.Next(filled.Length)]] ^= (byte)(1 << random.Next(8));
            return Ordeal.Undergo(file);
        });
        Assert.InRange(read, 0, 99);
    }
}
