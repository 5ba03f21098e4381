using CsCheck;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace ImpulseDenoise.Tests.Codecs;

public class RoundTripTests
{
    public static TheoryData<string> WrittenByImageSharp => [.. Specimens.Encoders.Keys];

    public static TheoryData<string> Lossless => [.. Specimens.Files.Keys.Where(name => !name.Contains("jpeg") && !name.Contains("lossy"))];

    [Theory]
    [MemberData(nameof(WrittenByImageSharp))]
    public void Another_decoder_sees_the_same_picture_before_and_after(string name)
    {
        RasterImage image = Coding.Decode(Specimens.Files[name]);
        double tolerance = name switch { "jpeg 4:2:0" or "webp lossy" => 12, "bmp 16-bit" => 1, _ => name.Contains("jpeg") ? 2 : 0.001 };
        foreach (byte[] file in new[] { Specimens.Files[name], image.Encode().File })
        {
            using var other = Image.Load<Rgba32>(file);
            Frame frame = image.Frames[0];
            Assert.Equal((other.Width, other.Height), (frame.Width, frame.Height));
            for (int i = 0; i < 3 * frame.PixelCount; i++)
            {
                (int x, int y) = (i / 3 % frame.Width, i / 3 / frame.Width);
                double level = frame.Color[i % frame.Color.Count][x, y] * 255.0 / frame.Range.Max;
                Assert.Equal(Rgba.Channel(other[x, y].PackedValue, i % 3), level, tolerance);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Lossless))]
    public void Changed_pixels_come_back_exactly_in_the_same_form(string name)
    {
        RasterImage changed = Coding.Decode(Specimens.Files[name])
            .Paint((plane, x, y) => plane[(x + y) % 5 == 0 ? plane.Width - 1 - x : x, y]);
        Assert.Equal(changed.Everything(), Coding.Decode(changed.Save()).Everything());
    }

    [Theory]
    [InlineData(ImageFormat.Png, new[] { 1, 2, 3, 4 }, new[] { 8, 16 })]
    [InlineData(ImageFormat.Tiff, new[] { 1, 2, 3, 4 }, new[] { 8, 16, 32 })]
    [InlineData(ImageFormat.Bmp, new[] { 1, 3, 4 }, new[] { 8 })]
    [InlineData(ImageFormat.Gif, new[] { 1 }, new[] { 8 })]
    [InlineData(ImageFormat.WebP, new[] { 3, 4 }, new[] { 8 })]
    [InlineData(ImageFormat.Tga, new[] { 1, 2, 3, 4 }, new[] { 8 })]
    [InlineData(ImageFormat.Pgm, new[] { 1 }, new[] { 8, 16 })]
    [InlineData(ImageFormat.Ppm, new[] { 3 }, new[] { 8, 16 })]
    public void An_image_from_no_file_survives_any_format_that_can_hold_it(ImageFormat format, int[] channels, int[] depths) =>
        Gen.Select(Gen.Int[1, 70], Gen.Int[1, 9], OneOf(channels), OneOf(depths), Gen.Int).Sample(
            (width, height, count, depth, seed) =>
            {
                var random = new Random(seed);
                double Level(int x, int y, int _) => seed % 2 == 0 ? random.NextDouble() * 255 : (3 * x) + y + random.Next(3);
                RasterImage image = Pictures.Draw(width, height, Level, count, depth);
                byte[] file = image.Save(format);
                Assert.Equal(format, ImageCodec.Sniff(new MemoryStream(file)));
                Assert.Equal(image.Everything(), Coding.Decode(file).Everything());
            },
            seed: "0000000000001",
            iter: 20,
            threads: 1);

    [Theory]
    [InlineData(2)]
    [InlineData(256)]
    public void Lzw_survives_a_full_table_in_both_dialects(int symbols)
    {
        byte[] data = new Random(1).GetItems([.. Enumerable.Range(0, symbols).Select(symbol => (byte)symbol)], 90_000);
        var back = new byte[data.Length];
        foreach (Lzw lzw in new[] { Lzw.Tiff, Lzw.Gif(symbols == 2 ? 2 : 8) })
        {
            lzw.Decode(lzw.Encode(data), back);
            Assert.Equal(data, back);
        }
    }

    [SkippableFact]
    public void Every_public_sample_file_comes_back_with_its_samples_and_no_warning()
    {
        // The sixteen large photographs differ only in their orientation tag.
        string[] paths = [.. Directory.GetFiles(SharedData.PathOf("formats"), "*", SearchOption.AllDirectories)
            .Where(path => !path.Contains("Portrait_") && (!path.Contains("Landscape_") || path.Contains("_6")))];
        Assert.NotEmpty(paths);
        Assert.All(paths, path =>
        {
            RasterImage image = Coding.Decode(File.ReadAllBytes(path)), back = Coding.Decode(image.Save());
            Assert.Equal(image.Frames.Select(ShapeOf), back.Frames.Select(ShapeOf));
            Assert.All(
                image.Frames.SelectMany(Frames.Planes).Zip(back.Frames.SelectMany(Frames.Planes)),
                pair => Assert.True(AreEqual(pair.First, pair.Second)));
        });
    }

    private static Gen<int> OneOf(int[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    private static (int, int, int, int) ShapeOf(Frame frame) => (frame.Width, frame.Height, frame.BitDepth, frame.Planes().Count);

    private static bool AreEqual(Plane first, Plane second) =>
        Enumerable.Range(0, first.Height).All(y => first.RowBytes(y).SequenceEqual(second.RowBytes(y)));
}
