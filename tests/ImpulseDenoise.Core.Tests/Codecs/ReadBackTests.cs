using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

public class ReadBackTests
{
    public static TheoryData<string> Names => [.. Specimens.Files.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void What_the_writer_wrote_passes_and_another_picture_does_not(string name)
    {
        RasterImage original = Coding.Decode(Specimens.Files[name]);
        RasterImage repaired = original.Paint((plane, x, y) => (x + y) % 7 == 1 ? plane.Range.Max * 0.4f : plane[x, y]);
        foreach (int? quality in new int?[] { null, 1, 90 })
        {
            Verify(repaired.Encode(quality: quality).File, repaired, original, quality);
        }

        byte[] black = original.Paint((_, _, _) => 0).Encode().File;
        Assert.Throws<ImageFileException>(() => Verify(black, repaired, original));
    }

    [Theory]
    [InlineData(ImageFormat.Png)]
    [InlineData(ImageFormat.Jpeg)]
    [InlineData(ImageFormat.Gif)]
    public void One_wrong_pixel_far_from_any_repair_is_noticed(ImageFormat format)
    {
        RasterImage original = Coding.Decode(Pictures.Waves(100, 20).Save(format)), repaired = original.WithPixel(1, 1, 0);
        byte[] file = repaired.WithPixel(99, 19, 255).Save();
        Assert.Contains("page 1", Assert.Throws<ImageFileException>(() => Verify(file, repaired, original)).Message);
    }

    [Fact]
    public void A_missing_page_and_a_file_cut_short_are_noticed()
    {
        RasterImage image = Coding.Decode(Specimens.Files["tiff pages"]);
        byte[] onePage = image.With([image.Frames[0]]).Save();
        Assert.Contains("1 of 2 pages", Assert.Throws<ImageFileException>(() => Verify(onePage, image, image)).Message);
        Assert.Contains("read back", Assert.Throws<ImageFileException>(() => Verify(image.Save()[..^30], image, image)).Message);
    }

    private static void Verify(byte[] file, RasterImage expected, RasterImage original, int? quality = null) =>
        ImageCodec.Verify(new MemoryStream(file), expected, original, quality, default);
}
