using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

/// <summary>Files that other programs wrote, where the rest of these tests make their own.</summary>
public class FieldContainerTests
{
    [SkippableTheory]
    [InlineData("tifffile_one_ifd_stack.tif", 10)]
    [InlineData("trailer.tif", 1)]
    [InlineData("nodata_i16.tif", 1)]
    [InlineData("sparse_nodata.tif", 1)]
    [InlineData("gdal_mask.tif", 2)]
    [InlineData("pc260001.tif", 1)]
    [InlineData("olympus_trailing_preview.jpg", 1)]
    [InlineData("mjpeg_no_dht.jpg", 1)]
    [InlineData("no_palette.gif", 2)]
    public void A_changed_file_is_written_with_all_its_pages_and_no_loss(string name, int pages)
    {
        RasterImage image = Coding.Decode(Read(name)), repaired = Ordeal.Changed(image);
        ImageCodec.Verify(new MemoryStream(repaired.Save()), repaired, image, quality: null, default);
        Assert.Equal(pages, image.FrameCount);
    }

    [SkippableTheory]
    [InlineData("tifffile_one_ifd_stack.tif")]
    [InlineData("scanimage.tif")]
    [InlineData("trailer.tif")]
    [InlineData("nodata_i16.tif")]
    [InlineData("pc260001.tif")]
    public void An_uncompressed_tiff_is_encoded_to_the_same_bytes(string name) =>
        Assert.Equal(Read(name), Coding.Decode(Read(name)).Save());

    [SkippableFact]
    public void Absent_tiles_hold_no_data() => Assert.Equal(131_072, Coding.Decode(Read("sparse_nodata.tif")).Frames[0].NoData.Count());

    [SkippableFact]
    public void A_cloud_optimised_file_keeps_its_layout_and_warns_of_its_overviews()
    {
        (byte[] file, IReadOnlyList<string> warnings) = Ordeal.Changed(Coding.Decode(Read("cog.tif"))).Encode();
        Assert.Contains("overviews", Assert.Single(warnings));
        Assert.True(TiffSkeleton.HasTileFrames(new MemoryStream(file)));
    }

    [SkippableFact]
    public void Old_style_jpeg_without_a_count_of_samples_is_read_in_colour()
    {
        Frame page = Coding.Decode(Read("old-style-jpeg-compression-no-samplesperpixel.tif")).Frames[0];
        Assert.Equal((4160, 870, ColorModel.Rgb), (page.Width, page.Height, page.Model));
    }

    [SkippableFact]
    public void A_raw_file_of_Phase_One_is_refused() =>
        Assert.Equal(ForeignFormats.CameraRaw().Message, Coding.Refusal(Read("PhaseOne.iiq")).Message);

    private static byte[] Read(string name) => File.ReadAllBytes(SharedData.PathOf($"field/containers/{name}"));
}
