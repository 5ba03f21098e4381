using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Tests.Codecs.CameraSpecimens;

namespace ImpulseDenoise.Tests.Codecs;

public class MakerNoteTests
{
    private static readonly byte[] LensData = [.. "lens data"u8];

    [Fact]
    public void In_a_tiff_the_note_and_what_it_points_at_stay_where_they_were()
    {
        byte[] source = Tiff(LensData);
        RasterImage repaired = Coding.Decode(source).Roughened();
        byte[] file = repaired.Save();
        Assert.True(file.Length > source.Length);
        Assert.Equal(NoteIn(source), NoteIn(file));
        Assert.True(file.Has(LensData, NoteIn(file).Offset));
        Assert.Equal(repaired.Everything(), Coding.Decode(file).Everything());
    }

    [Fact]
    public void They_keep_their_offsets_from_tiff_to_jpeg_and_back()
    {
        byte[] source = Tiff(LensData);
        RasterImage jpeg = Coding.Decode(Coding.Decode(source).Save(ImageFormat.Jpeg));
        foreach (byte[] block in new[] { jpeg.Described().Exif, jpeg.Save(ImageFormat.Tiff) })
        {
            Assert.Equal(NoteIn(source), NoteIn(block));
            Assert.True(block.Has(LensData, NoteIn(block).Offset));
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData(5)]
    [InlineData(100)]
    public void A_preview_after_a_jpeg_is_still_found_through_the_note(int? quality)
    {
        byte[] source = Jpeg(Preview), file = Coding.Decode(source).Roughened().Save(quality: quality);
        Assert.NotEqual(source.Length, file.Length);
        Assert.Equal(Preview, file[(ExifAt + NoteIn(file[ExifAt..]).Offset)..]);
    }

    [Fact]
    public void Other_data_after_a_jpeg_keeps_its_place_or_else_there_is_a_warning()
    {
        byte[] source = Jpeg(LensData);
        RasterImage image = Coding.Decode(source);
        Assert.True(image.Paint((_, _, _) => 90).Save().Has(LensData, source.Length - LensData.Length));
        Assert.Contains("had to move", Assert.Single(image.Roughened().Encode().Warnings));
    }
}
