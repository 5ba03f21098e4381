using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Codecs.WebP;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

public class DamageTests
{
    private static readonly ImageLimits Modest = new() { MaxPixels = 100_000 };

    public static TheoryData<string> Names => [.. Specimens.Files.Keys];

    public static TheoryData<byte[]> Bombs =>
    [
        Specimens.Png(new(60000, 60000, 8, 2, false), [0]),
        Specimens.Tiff(Specimens.TiffPage(60000, 60000, 8, 1, Photometric.MinIsBlack, [0])),
        Specimens.Bmp(60000, 60000, 24, 0, [], [0]),
        "P5 60000 60000 255\n0"u8.ToArray(),
        [.. "GIF89a"u8, 0x60, 0xEA, 0x60, 0xEA, 0, 0, 0],
        [0xFF, 0xD8, 0xFF, 0xC0, 0, 11, 8, 0xEA, 0x60, 0xEA, 0x60, 1, 1, 0x11, 0, 0xFF, 0xDA, 0, 8, 1, 1, 0, 0, 63, 0],
        [0, 0, 10, .. new byte[9], 0x60, 0xEA, 0x60, 0xEA, 24, 0],
        RiffChunk.ToFile([RiffChunk.Announce([], 60000, 60000, false)]),
    ];

    [Theory]
    [MemberData(nameof(Bombs))]
    public void A_tiny_file_that_declares_a_huge_image_is_refused_before_allocation(byte[] file)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        ImageFileException fromHeader = Assert.Throws<ImageFileException>(() => ImageCodec.Identify(new MemoryStream(file), new()));
        foreach (ImageFileException refusal in new[] { Coding.Refusal(file), fromHeader })
        {
            Assert.Equal(ImageFault.LimitExceeded, refusal.Fault);
            Assert.Contains("MaxPixels", refusal.Message);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void A_size_within_the_limits_that_the_data_cannot_fill_allocates_nothing()
    {
        byte[][] files =
        [
            Specimens.Png(new(20000, 20000, 8, 2, false), [0]),
            Specimens.Bmp(20000, 20000, 24, 0, [], [0]),
            Specimens.Tiff(Specimens.TiffPage(20000, 20000, 8, 1, Photometric.MinIsBlack, [0])),
        ];
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.All(files, file => Assert.Equal(ImageFault.CorruptImage, Coding.Refusal(file).Fault));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Theory]
    [InlineData("tiff pages")]
    [InlineData("gif animated")]
    [InlineData("png animated")]
    [InlineData("webp animated")]
    public void Limits_count_every_page_and_name_themselves(string name)
    {
        byte[] file = Specimens.Files[name];
        long bytes = ImageCodec.Identify(new MemoryStream(file), new()).DecodedBytes;
        Assert.Contains("MaxFrames", Coding.Refusal(file, new() { MaxFrames = 1 }).Message);
        Assert.Contains("MaxDecodedBytes", Coding.Refusal(file, new() { MaxDecodedBytes = bytes - 1 }).Message);
        RasterImage image = Coding.Decode(file, new() { MaxDecodedBytes = bytes });
        Assert.InRange(image.Frames.SelectMany(Frames.Planes).Sum(plane => plane.Length * plane.BytesPerSample), 1, bytes);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_file_cut_short_is_an_error_unless_no_pixel_is_missing(string name)
    {
        byte[] file = Specimens.Files[name];
        float[] whole = Coding.Decode(file).Everything();
        var random = new Random(1);

        // In a plain Netpbm file, nothing shows that the last number has lost a digit.
        for (int trial = 0, longest = file.Length - (name.Contains("pgm plain") ? 5 : 0); trial < 40; trial++)
        {
            if (Coding.TryDecode(file[..(trial < 8 ? longest - 1 - trial : random.Next(longest))], Modest) is { } image)
            {
                Assert.Equal(whole, image.Everything());
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Flipped_bytes_give_an_error_or_an_image_that_can_be_written(string name)
    {
        var random = new Random(2);
        for (int trial = 0; trial < 60; trial++)
        {
            byte[] file = [.. Specimens.Files[name]];
            int near = random.Next(Math.Min(file.Length, 150));
            file[(trial % 3) switch { 0 => near, 1 => file.Length - 1 - near, _ => random.Next(file.Length) }] ^= (byte)random.Next(1, 256);
            if (Coding.TryDecode(file, Modest) is { } image)
            {
                Assert.False(name.StartsWith("png", StringComparison.Ordinal), "Every byte of a PNG is under a checksum.");
                ImageFormat? quicker = name.StartsWith("webp", StringComparison.Ordinal) ? ImageFormat.Tiff : null;
                Assert.Equal(image.FrameCount, Coding.Decode(image.Encode(quicker).File).FrameCount);
            }
        }
    }

    [Fact]
    public void Every_seed_of_the_fuzzer_is_read_and_passes_its_check() =>
        Assert.All(AllSpecimens.Files, file => Assert.True(Ordeal.Undergo(file.Value), file.Key));

    [Fact]
    public void Jpeg_data_that_stops_early_is_an_error_even_with_an_end_marker()
    {
        byte[] file = Specimens.Files["jpeg grey"];
        Assert.Equal(ImageFault.CorruptImage, Coding.Refusal([.. file[..^40], 0xFF, 0xD9]).Fault);
    }

    [Fact]
    public void Zeros_before_the_end_of_a_jpeg_are_padding_but_other_bytes_are_damage()
    {
        byte[] file = Specimens.Files["jpeg grey"];
        Assert.Equal(Coding.Decode(file).Values(), Coding.Decode([.. file[..^2], .. new byte[30], 0xFF, 0xD9]).Values());
        Assert.Equal(ImageFault.CorruptImage, Coding.Refusal([.. file[..^2], .. Enumerable.Repeat((byte)7, 30), 0xFF, 0xD9]).Fault);
    }

    [Theory]
    [InlineData("tiff group 4")]
    [InlineData("tiff group 3")]
    [InlineData("tiff lzw")]
    [InlineData("tiff packbits")]
    [InlineData("tiff deflate palette")]
    public void A_tiff_strip_that_stops_early_is_an_error(string name)
    {
        TiffDirectory tags = Specimens.TagsOf(Specimens.Files[name]);
        byte[] half = Specimens.Files[name].Part((int)tags.Number(Tag.StripOffsets), (int)tags.Number(Tag.StripByteCounts) / 2);
        tags.Payloads[Tag.StripOffsets] = [half];
        Assert.Equal(ImageFault.CorruptImage, Coding.Refusal(Specimens.Tiff(tags)).Fault);
    }

    [Fact]
    public void Tiff_pages_that_form_a_loop_are_an_error()
    {
        byte[] file = Specimens.Tiff(Specimens.TiffPage(1, 1, 8, 1, Photometric.MinIsBlack, [0]));
        file.Put(file.Length - 4, 4, file.U32(4));
        Assert.Contains("loop", Coding.Refusal(file).Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("BMW service history, 2019 to 2024")]
    [InlineData("P1 priority notes for Monday")]
    [InlineData("\u00D0\u00CF\u0011\u00E0\u00A1\u00B1\u001A\u00E1\0\0\0\0\0\0\0\0\0\0\0\0")]
    [InlineData("\0\0\u0002\0\u0001\0  \0\0\0\0\0\0\u00A8\u0010\0\0\u0016\0")]
    public void Stray_files_are_no_images(string content) =>
        Assert.Equal(ImageFault.NotAnImage, Coding.Refusal(Bytes.Latin1.GetBytes(content)).Fault);

    [Theory]
    [MemberData(nameof(Names))]
    public void Cancellation_is_not_mistaken_for_damage(string name) => Assert.ThrowsAny<OperationCanceledException>(() =>
        ImageCodec.Decode(new MemoryStream(Specimens.Files[name]), new(), null, new CancellationToken(true)));
}
