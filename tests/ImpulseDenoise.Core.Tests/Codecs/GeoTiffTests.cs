using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;
using static ImpulseDenoise.Tests.Codecs.TiffSpecimens;

namespace ImpulseDenoise.Tests.Codecs;

public class GeoTiffTests
{
    public static TheoryData<byte[]> SecondCellMissing =>
    [
        Files["tiff nodata"],
        Files["tiff doubles"],
        Specimens.Tiff(WithNoData(Row(SampleFormat.Float, 1, float.MinValue, 2), "-3.40282e+38")),
        Specimens.Tiff(WithNoData(Row<uint>(SampleFormat.Unsigned, 1, uint.MaxValue, 2), "4294967295")),
    ];

    [Theory]
    [MemberData(nameof(SecondCellMissing))]
    public void Cells_with_the_reserved_value_are_marked_and_written_back_as_they_were(byte[] file)
    {
        RasterImage image = Coding.Decode(file);
        Mask noData = image.Frames[0].NoData;
        Assert.Equal((1, 1), (noData.Count(), noData.NextFlag(0)));
        Assert.Equal(file, image.Save());
    }

    [Fact]
    public void The_reserved_value_is_no_part_of_a_float_range() => Assert.Equal(
        Coding.Decode(Specimens.Tiff(Row(SampleFormat.Float, 10f, 20f))).Frames[0].Range,
        Coding.Decode(Specimens.Tiff(WithNoData(Row(SampleFormat.Float, 10f, -9999f, 20f), "-9999"))).Frames[0].Range);

    [Fact]
    public void A_repaired_cell_never_becomes_a_missing_one()
    {
        byte[] file = Coding.Decode(Files["tiff nodata"]).WithPixel(0, 0, 32768 - 9999).Save();
        Assert.Equal(BytesOf<short>(-9998, -9999, 7, 8), ChunksOf(file)[0]);
    }

    [Fact]
    public void An_absent_tile_has_no_data_and_stays_absent()
    {
        RasterImage image = Coding.Decode(Files["tiff sparse"]);
        Assert.Equal((TileSide * TileSide, TileSide), (image.Frames[0].NoData.Count(), image.Frames[0].NoData.NextFlag(0)));
        Assert.Equal(255, image.GetSample(TileSide, 0));
        TiffDirectory tags = Specimens.TagsOf(image.WithPixel(0, 0, 9).Save());
        Assert.Equal((0, 0), (tags.Numbers(Tag.TileOffsets)[1], tags.Numbers(Tag.TileByteCounts)[1]));
    }

    [Fact]
    public void A_mask_page_is_no_picture_and_says_where_its_picture_has_no_data()
    {
        RasterImage image = Coding.Decode(Files["tiff mask"]);
        Assert.Equal([false, true], image.Frames.Select(frame => frame.IsAuxiliary));
        Assert.Equal([0, 4, 8, 12], Enumerable.Range(0, 16).Where(i => image.Frames[0].NoData.Flags[i] != 0));
        Assert.Equal(Files["tiff mask"], image.Save());
    }

    [Fact]
    public void Overviews_that_keep_their_noise_are_a_loss()
    {
        RasterImage image = Coding.Decode(Files["tiff overview"]);
        Assert.Equal([false, true], image.Frames.Select(frame => frame.IsAuxiliary));
        Assert.Contains("overviews", Assert.Single(image.WithPixel(0, 0, 9, onlyFrame: 0).Encode().Warnings));
    }

    [Fact]
    public void A_cloud_optimised_layout_is_kept_though_the_tiles_grow()
    {
        RasterImage repaired = Coding.Decode(Files["tiff cloud"]).Roughened();
        byte[] file = repaired.Save();
        byte[] framed = [.. ChunksOf(file).SelectMany(tile => (byte[])[.. Bytes.Little(tile.Length, 4), .. tile, .. tile[^4..]])];
        Assert.Equal(Specimens.TagsOf(Files["tiff cloud"]).Place, Specimens.TagsOf(file).Place);
        Assert.Equal(framed, file[^framed.Length..]);
        Assert.Equal(repaired.Values(), Coding.Decode(file).Values());
    }

    [Fact]
    public void A_layout_that_cannot_be_kept_is_a_loss()
    {
        (byte[] file, IReadOnlyList<string> warnings) = Coding.Decode([.. Files["tiff cloud"], .. "trailer"u8]).Roughened().Encode();
        Assert.Contains("cloud-optimised", Assert.Single(warnings));
        Assert.True(file.AsSpan().EndsWith("trailer"u8));
    }

    [Fact]
    public void Another_format_says_that_it_cannot_mark_the_cells() =>
        Assert.Contains(Coding.Decode(Files["tiff nodata"]).Encode(ImageFormat.Png).Warnings, warning => warning.Contains("no data"));
}
