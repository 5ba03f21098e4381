using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Dng;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

public class DngTests
{
    public static TheoryData<string> Names => [.. DngSpecimen.Files.Keys];

    [Theory]
    [InlineData(8, false, null)]
    [InlineData(10, false, null)]
    [InlineData(12, true, 16)]
    [InlineData(14, false, 16)]
    [InlineData(16, false, null)]
    [InlineData(16, true, 16)]
    public void An_uncompressed_repair_changes_the_bits_of_one_sample_and_no_others(int bits, bool bigEndian, int? tileSide)
    {
        var specimen = new DngSpecimen(bits) { Width = 23, BigEndian = bigEndian, TileSide = tileSide };
        RasterImage image = Coding.Decode(specimen.ToFile());
        Assert.Equal((ImageFormat.Dng, bits, true), (ImageCodec.SourceFormat(image), image.BitDepth, image.Frames[0].IsMosaic));
        Assert.Equal(CodesOf(specimen), image.Values());
        Assert.Equal(With(specimen, 22, 17, 99).ToFile(), image.WithPixel(22, 17, 99).Save());
    }

    [Theory]
    [InlineData(1, 2, 1, 0)]
    [InlineData(2, 1, 1, 0)]
    [InlineData(3, 4, 2, 0)]
    [InlineData(4, 2, 1, 1)]
    [InlineData(5, 1, 1, 5)]
    [InlineData(6, 1, 2, 0)]
    [InlineData(7, 2, 2, 3)]
    public void Lossless_jpeg_is_read_and_written_in_each_of_its_shapes(int predictor, int components, int rowsPerLine, int restartLines)
    {
        var specimen = new DngSpecimen(16)
        {
            TileSide = 16,
            Predictor = predictor,
            Components = components,
            RowsPerLine = rowsPerLine,
            RestartLines = restartLines,
        };

        // A first sample of 0 is the largest difference, which has a coding of its own.
        specimen = With(specimen, 0, 0, 0);
        RasterImage image = Coding.Decode(specimen.ToFile());
        Assert.Equal(CodesOf(specimen), image.Values());
        Assert.Equal(CodesOf(With(specimen, 3, 2, 99)), Coding.Decode(image.WithPixel(3, 2, 99).Save()).Values());
    }

    [Fact]
    public void Only_the_active_area_is_in_the_page()
    {
        var specimen = new DngSpecimen { Tags = [(DngTag.ActiveArea, [2, 3, 20, 22])] };
        RasterImage image = Coding.Decode(specimen.ToFile());
        Assert.Equal((19, 18, specimen.CodeAt(3, 2)), (image.Width, image.Height, image.GetSample(0, 0)));
        Assert.Equal(With(specimen, 21, 19, 5).ToFile(), image.WithPixel(18, 17, 5).Save());
    }

    [Fact]
    public void Samples_are_linear_and_only_a_repaired_one_gets_another_code()
    {
        var specimen = new DngSpecimen(8) { Tags = [(DngTag.LinearizationTable, DngSpecimen.Squares)] };
        RasterImage image = Coding.Decode(specimen.ToFile());
        Assert.Equal(CodesOf(specimen).Select(code => (float)DngSpecimen.Squares[(int)code]), image.Values());

        // 100 is nearer than 121, and is what the codes 20 and 21 stand for.
        Assert.Equal(With(specimen, 1, 1, 20).ToFile(), image.WithPixel(1, 1, 108).Save());
        Assert.Equal(With(specimen, 1, 1, 254).ToFile(), image.WithPixel(1, 1, 60000).Save());
    }

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    public void Digests_are_renewed_and_one_that_was_wrong_is_reported(int bits)
    {
        var specimen = new DngSpecimen(bits) { HasDigests = true };
        byte[] file = specimen.ToFile();
        Assert.Equal(With(specimen, 5, 6, 7).ToFile(), Coding.Decode(file).WithPixel(5, 6, 7).Save());

        file[RawOf(file).Number(Tag.StripOffsets)] ^= 1;
        Assert.Contains("digest", Assert.Single(Coding.Decode(file).WithPixel(5, 6, 7).Encode().Warnings));
    }

    [Fact]
    public void A_tile_that_grows_moves_nothing_but_raw_data()
    {
        byte[] file = new DngSpecimen(16) { TileSide = 16, Predictor = 1, Level = (_, _) => 500 }.ToFile();
        RasterImage rough = Coding.Decode(file).Roughened();
        byte[] written = rough.Save();
        Assert.Equal(rough.Values(), Coding.Decode(written).Values());
        Assert.InRange(RawOf(written).Numbers(Tag.TileOffsets).Max(), file.Length, written.Length);
        Assert.All(
            new[] { DngSpecimen.Preview, DngSpecimen.MakerNote },
            kept => Assert.True(written.Has(kept, file.AsSpan().IndexOf(kept))));
    }

    [Fact]
    public void Tiles_without_a_repair_keep_their_bytes_and_the_file_its_length()
    {
        byte[] file = DngSpecimen.Files["dng jpeg tiles"], written = Coding.Decode(file).WithPixel(1, 1, 0).Save();
        Assert.Equal(file.Length, written.Length);
        Assert.Equal(TilesOf(file).Skip(1), TilesOf(written).Skip(1));
    }

    [Fact]
    public void Raw_data_at_the_end_of_a_padded_file_grows_where_it_lies()
    {
        // The first growth moves the strip to the end.
        RasterImage flat = Coding.Decode(new DngSpecimen { Predictor = 1, Level = (_, _) => 500 }.ToFile());
        byte[] file = [.. flat.Paint((_, x, y) => x * y % 2 * 1000).Save(), .. new byte[100]];
        RasterImage rough = Coding.Decode(file).Roughened();
        byte[] written = rough.Save();
        Assert.InRange(written.Length, file.Length + 1, int.MaxValue);
        Assert.Equal(RawOf(file).Number(Tag.StripOffsets), RawOf(written).Number(Tag.StripOffsets));
        Assert.Equal(rough.Values(), Coding.Decode(written).Values());
    }

    [Fact]
    public void A_length_that_outgrows_its_tag_gets_a_wider_one()
    {
        byte[] file = new DngSpecimen(16) { Width = 200, Height = 180, Predictor = 1, Level = (_, _) => 500 }.ToFile();
        byte[] entry = [.. Bytes.Little(Tag.StripByteCounts, 2), TiffEntry.Long, 0];
        int table = (int)RawOf(file).Place.Start;
        file[table + file.AsSpan(table).IndexOf(entry) + 2] = TiffEntry.Short;

        RasterImage rough = Coding.Decode(file).Roughened();
        byte[] written = rough.Save();
        Assert.InRange(RawOf(written).Number(Tag.StripByteCounts), ushort.MaxValue + 1, int.MaxValue);
        Assert.Equal(rough.Values(), Coding.Decode(written).Values());
    }

    [Theory]
    [InlineData(Tag.Photometric, new long[] { 34892 }, "linear")]
    [InlineData(Tag.Compression, new long[] { 34892 }, "lossy")]
    [InlineData(Tag.Compression, new long[] { 52546 }, "JPEG XL")]
    [InlineData(Tag.SampleFormat, new long[] { 3 }, "floating-point")]
    [InlineData(DngTag.PatternSize, new long[] { 6, 6 }, "X-Trans")]
    [InlineData(DngTag.PatternSize, new long[] { 4, 4 }, "2x2")]
    [InlineData(DngTag.RowInterleave, new long[] { 2 }, "interleaved")]
    public void Other_kinds_are_refused_by_name(int tag, long[] values, string name)
    {
        ImageFileException refusal = Coding.Refusal(new DngSpecimen { Tags = [(tag, values)] }.ToFile());
        Assert.Equal(ImageFault.UnsupportedImage, refusal.Fault);
        Assert.Contains(name, refusal.Message.Split(" is not supported")[0]);
    }

    [Fact]
    public void Limits_and_damage_are_named()
    {
        byte[] Declaring(params (int, long[])[] tags) => new DngSpecimen { Tags = tags }.ToFile();
        Assert.Contains("MaxPixels", Coding.Refusal(Declaring((Tag.Width, [60000]), (Tag.Height, [60000]))).Message);
        Assert.Contains("too short", Coding.Refusal(Declaring((Tag.Width, [60000]))).Message);
        Assert.Contains("active area", Coding.Refusal(Declaring((DngTag.ActiveArea, [0, 0, 25, 24]))).Message);

        byte[] file = DngSpecimen.Files["dng jpeg tiles"];
        int offsets = (int)RawOf(file).Entries[Tag.TileOffsets].At;
        file.Put(offsets + 4, 4, file.U32(offsets));
        Assert.Contains("overlaps", Coding.Refusal(file).Message);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Flipped_bytes_give_an_error_or_an_image_that_can_be_written(string name)
    {
        (byte[] sound, var random) = (DngSpecimen.Files[name], new Random(3));
        int read = Enumerable.Range(0, 150).Count(_ =>
        {
            byte[] file = [.. sound];
            file[random.Next(file.Length)] ^= (byte)random.Next(1, 256);
            return Ordeal.Undergo(file);
        });
        Assert.InRange(read, 1, 149);
    }

    [Fact]
    public void As_fits_the_counts_and_the_pattern_are_kept_but_nothing_else_becomes_a_dng()
    {
        RasterImage image = Coding.Decode(DngSpecimen.Files["dng packed strips"]);
        (byte[] file, IReadOnlyList<string> warnings) = image.Encode(ImageFormat.Fits);
        Assert.Equal(image.Values(), Coding.Decode(file).Values());
        Assert.True(file.Includes("BAYERPAT= 'GBRG"u8));
        Assert.Contains(warnings, warning => warning.Contains("active area"));
        Assert.Contains("read from a DNG", Assert.Throws<ImageFileException>(() => Coding.Decode(file).Encode(ImageFormat.Dng)).Message);
    }

    [Fact]
    public void The_camera_is_known() =>
        Assert.Equal("Test camera", CameraName.Of(Coding.Decode(DngSpecimen.Files["dng jpeg strip"]).Frames[0]));

    [SkippableTheory]
    [InlineData("magiclantern_550d.dng", 1734, 1156)]
    [InlineData("blackmagic_pocket.dng", 1952, 1112)]
    [InlineData("pi_imx296_dark.dng", 1456, 1088)]
    public void Cameras_files_take_a_repair_and_hardly_grow(string name, int width, int height)
    {
        byte[] file = File.ReadAllBytes(SharedData.PathOf($"field/raw/{name}"));
        RasterImage image = Coding.Decode(file), repaired = image.Paint((plane, x, y) => plane[x == y ? 0 : x, y]);
        byte[] written = repaired.Save();
        Assert.Equal((width, height), (image.Width, image.Height));
        Assert.InRange(written.Length, file.Length, file.Length * 1.01);
        ImageCodec.Verify(new MemoryStream(written), repaired, image, null, default);
    }

    private static DngSpecimen With(DngSpecimen specimen, int column, int row, int code) =>
        specimen with { Level = (x, y) => (x, y) == (column, row) ? code : specimen.CodeAt(x, y) };

    private static float[] CodesOf(DngSpecimen specimen) =>
        [.. Enumerable.Range(0, specimen.Width * specimen.Height).Select(i => specimen.CodeAt(i % specimen.Width, i / specimen.Width))];

    private static TiffDirectory RawOf(byte[] file) => Specimens.TagsOf(file).Child(Tag.SubDirectories);

    private static IEnumerable<byte[]> TilesOf(byte[] file) =>
        RawOf(file).Numbers(Tag.TileOffsets).Zip(RawOf(file).Numbers(Tag.TileByteCounts), (at, length) => file.Part((int)at, (int)length));
}
