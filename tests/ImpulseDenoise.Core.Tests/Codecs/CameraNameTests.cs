using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

public class CameraNameTests
{
    [Theory]
    [InlineData(ImageFormat.Jpeg)]
    [InlineData(ImageFormat.Tiff)]
    public void The_make_and_model_are_read(ImageFormat format)
    {
        byte[] file = Pictures.Waves(8, 8).Carrying(new() { Exif = NightShot() }).Save(format);
        Assert.Equal("Acme Z9", CameraName.Of(Coding.Decode(file).Frames[0]));
    }

    [Fact]
    public void A_picture_from_no_file_names_none() => Assert.Null(CameraName.Of(Pictures.Waves(2, 2).Frames[0]));

    [Fact]
    public void Damaged_metadata_never_throws()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            byte[] exif = NightShot();
            exif[random.Next(exif.Length)] = (byte)random.Next(256);
            Assert.Null(Record.Exception(() => CameraName.Of(Pictures.Waves(2, 2).Carrying(new() { Exif = exif }).Frames[0])));
        }
    }

    private static byte[] NightShot()
    {
        TiffDirectory exif = new(bigEndian: false), shot = new(bigEndian: false);
        exif.SetText(Tag.Make, "Acme");
        exif.SetText(Tag.Model, "Z9");
        exif.SetShorts(Tag.Orientation, 6);
        shot.Set(Tag.ExposureTime, TiffEntry.Rational, 5, 2);
        shot.SetShorts(Tag.Iso, 6400);
        exif.Entries[Tag.Exif] = new(TiffEntry.Long, []) { Children = [shot] };
        return DirectoryWriter.ToBytes(exif);
    }
}
