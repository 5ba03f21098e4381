using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Jpeg;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

[Trait("Category", "Vector")]
public class JpegTests
{
    [Theory]
    [InlineData("jpeg 4:2:0")]
    [InlineData("jpeg rgb")]
    [InlineData("jpeg grey")]
    [InlineData("tiff jpeg")]
    public void Only_the_blocks_around_a_changed_pixel_change(string name)
    {
        RasterImage image = Coding.Decode(Specimens.Files[name]), back = Coding.Decode(image.WithPixel(3, 3, 0).Save());
        Assert.InRange(back.GetSample(3, 3), 0, image.GetSample(3, 3) / 2);

        // Interpolated chroma reaches one pixel beyond its 16x16 unit.
        static float Outside(Plane plane, int x, int y) => x > 16 || y > 16 ? plane[x, y] : 0;
        Assert.Equal(image.Paint(Outside).Values(), back.Paint(Outside).Values());
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(false, 2)]
    [InlineData(true, 2)]
    public void Every_block_without_a_changed_pixel_keeps_its_coefficients(bool progressive, int lumaFactor)
    {
        const int Width = 70, Height = 90;
        JpegComponent[] components = [new(1, lumaFactor, lumaFactor, 0), new(2, 1, 1, 1), new(3, 1, 1, 1)];
        var before = new JpegCoefficients(new(Width, Height, components, quality: 90, progressive));
        JpegPatcher.Apply(before, new(true, false), Pictures.Waves(Width, Height, 3).Roughened().Frames[0].Color, 0, 0, default);
        (int X, int Y)[] spots = [(0, 0), (33, 47), (34, 48), (Width - 1, Height - 1)];
        RasterImage image = Coding.Decode(before.Write(default));
        byte[] file = image.Paint((plane, x, y) => spots.Contains((x, y)) ? (plane[x, y] + 128) % 256 : plane[x, y]).Save();

        var after = JpegCoefficients.Read(file, JpegFile.Parse(file), default);
        for (int component = 0; component < components.Length; component++)
        {
            int side = component == 0 ? 8 : 8 * lumaFactor;
            IEnumerable<(int X, int Y)> blocks = Enumerable.Range(0, Width * Height).Select(i => (i % Width / side, i / Width / side));
            bool Differs((int X, int Y) block) =>
                !before.Block(component, 8 * block.X, 8 * block.Y).SequenceEqual(after.Block(component, 8 * block.X, 8 * block.Y));
            Assert.Subset(spots.Select(spot => (spot.X / side, spot.Y / side)).ToHashSet(), blocks.Distinct().Where(Differs).ToHashSet());
            Assert.True(component > 0 || blocks.Distinct().Count(Differs) == spots.Length);
        }
    }

    [Fact]
    public void Components_that_share_an_id_are_told_apart_when_written()
    {
        const int FirstId = 10, ComponentLength = 3;
        byte[] file = [.. CameraSpecimens.Files["jpeg progressive"]], startOfScan = [0xFF, 0xDA];
        int frame = file.AsSpan().IndexOf([(byte)0xFF, (byte)0xC2]), secondScan = file.AsSpan().IndexOf(startOfScan) + 2;
        secondScan += file.AsSpan(secondScan).IndexOf(startOfScan);
        file[frame + FirstId + ComponentLength] = file[frame + FirstId];

        // Only the first scan, which holds every component, can be read without their ids.
        Assert.True(Ordeal.Undergo([.. file[..secondScan], 0xFF, 0xD9]));
    }

    [Fact]
    public void A_frame_of_motion_jpeg_is_read_with_the_example_tables()
    {
        byte[] frame = CameraSpecimens.Files["jpeg without tables"];
        Assert.False(frame.Includes([0xFF, JpegFile.HuffmanTables]));
        Assert.Equal(Coding.Decode(Specimens.Files["jpeg 4:2:0"]).Values(), Coding.Decode(frame).Values());
    }

    [Fact]
    public void Tables_subsampling_and_segments_are_kept()
    {
        byte[] extra = [.. new JpegSegment(0xEB, [1, 2, 3]).ToBytes(), .. new JpegSegment(JpegSegment.Comment, [.. "box 12"u8]).ToBytes()];
        byte[] source = [0xFF, 0xD8, .. extra, .. Specimens.Files["jpeg 4:2:0"][2..]];
        byte[] file = Coding.Decode(source).WithPixel(3, 3, 0).Save();
        Assert.Equal(JpegFile.Parse(source).Tables, JpegFile.Parse(file).Tables);
        Assert.Equal(JpegFile.Parse(source).Components, JpegFile.Parse(file).Components);
        Assert.Equal(source[..(extra.Length + 20)], file[..(extra.Length + 20)]);
    }

    [Fact]
    public void A_table_that_no_component_uses_is_kept() =>
        Assert.NotNull(JpegFile.Parse(Coding.Decode(Specimens.Files["jpeg grey"]).Save()).Tables[1]);

    [Fact]
    public void A_second_picture_can_still_be_found_through_its_index()
    {
        byte[] main = Specimens.Files["jpeg grey"], second = Specimens.Files["jpeg rgb"];
        byte[] Index(long length)
        {
            var index = new TiffDirectory(bigEndian: false);
            byte[] mainEntry = [.. Bytes.Little(length << 32, 8), .. new byte[8]];
            byte[] secondEntry = [.. new byte[4], .. Bytes.Little(second.Length, 4), .. Bytes.Little(length - 10, 8)];
            index.Entries[0xB002] = new(TiffEntry.Undefined, [.. mainEntry, .. secondEntry]);
            return new JpegSegment(JpegSegment.App2, [.. "MPF\0"u8, .. DirectoryWriter.ToBytes(index)]).ToBytes();
        }

        byte[] source = [0xFF, 0xD8, .. Index(main.Length + Index(0).Length), .. main[2..], .. second];
        byte[] file = Coding.Decode(source).WithPixel(3, 3, 0).Save(quality: 100);
        Assert.NotEqual(source.Length, file.Length);
        Assert.Equal(second, file[^second.Length..]);
        Assert.True(file.Has(Index(file.Length - second.Length), 2));
    }

    [Theory]
    [InlineData(null, 1, 3)]
    [InlineData(80, 2, 9)]
    public void A_new_file_is_close_to_its_image(int? quality, int lumaFactor, int tolerance)
    {
        RasterImage image = Pictures.Waves(35, 19, 3);
        byte[] file = image.Save(ImageFormat.Jpeg, quality);
        Assert.Equal(lumaFactor, JpegFile.Parse(file).Components[0].Across);
        double meanSquare = image.Values().Zip(Coding.Decode(file).Values(), (a, b) => (a - b) * (a - b)).Average();
        Assert.InRange(Math.Sqrt(meanSquare), 0, tolerance / 3.0);
    }

    [Fact]
    public void Progressive_files_stay_progressive_and_another_decoder_agrees()
    {
        Frame frame = Pictures.Draw(50, 40, (x, y, channel) => y > 15 ? 90 : (x * y * (channel + 3)) % 256, 3).Frames[0];
        var blocks = new JpegCoefficients(new(50, 40, [new(1, 1, 1, 0), new(2, 1, 1, 1), new(3, 1, 1, 1)], quality: 80, progressive: true));
        JpegPatcher.Apply(blocks, new(IsLumaChroma: true, InvertsInk: false), frame.Color, 0, 0, default);
        RasterImage image = Coding.Decode(blocks.Write(default));
        byte[] file = image.Save();

        Assert.True(JpegFile.Parse(file).IsProgressive);
        using var other = SixLabors.ImageSharp.Image.Load<SixLabors.ImageSharp.PixelFormats.Rgb24>(file);
        Assert.All(Enumerable.Range(0, 2000), i => Assert.Equal(other[i % 50, i / 50].G, image.GetSample(i % 50, i / 50, 1), 2.0));
    }

    [SkippableFact]
    public void Successive_approximation_decodes_as_another_decoder_does()
    {
        byte[] file = File.ReadAllBytes(SharedData.PathOf("formats/jpeg/progressive_icc_profile_big.jpg"));
        Assert.Contains(JpegFile.Parse(file).Scans, scan => scan is { Refines: true, First: > 0 });
        using var other = SixLabors.ImageSharp.Image.Load<SixLabors.ImageSharp.PixelFormats.Rgb24>(file);
        float[] green = Coding.Decode(file).Frames[0].Color[1].Values();
        Assert.InRange(green.Select((level, i) => Math.Abs(level - other[i % other.Width, i / other.Width].G)).Average(), 0, 0.5);
    }

    [Fact]
    public void Huffman_codes_stay_within_sixteen_bits_and_are_never_all_ones()
    {
        long[] counts = [.. Enumerable.Range(0, 40).Select(symbol => 1L << symbol)];
        (int Symbol, int Code, int Length)[] codes = [.. HuffmanTable.Optimal(counts).Codes()];
        Assert.Equal((40, (39, 0, 1)), (codes.Length, codes[0]));
        Assert.DoesNotContain(codes, code => code.Code == (1 << code.Length) - 1);
    }

    [Fact]
    public void Cmyk_keeps_its_inks_and_its_profile()
    {
        byte[] profile = [.. new byte[16], .. "CMYK"u8, .. new byte[70_000]];
        RasterImage inks = Specimens.Inks(8, ink => 20 + (60 * ink));
        byte[] file = Coding.Decode(inks.Carrying(new() { Icc = profile }).Save(ImageFormat.Jpeg)).Save();

        Assert.Equal(inks.Everything(), Coding.Decode(file).Everything());
        Assert.Equal(profile, Coding.Decode(file).Described().Icc);
        using var other = SixLabors.ImageSharp.Image.Load<SixLabors.ImageSharp.PixelFormats.Rgb24>(file);
        Assert.Equal(235 * 55 / 255.0, other[0, 0].R, 1.0);
    }
}
