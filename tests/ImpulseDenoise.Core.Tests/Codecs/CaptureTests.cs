using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

public class CaptureTests
{
    [Theory]
    [InlineData(ImageFormat.Jpeg, true)]
    [InlineData(ImageFormat.Tiff, false)]
    public void The_camera_and_its_settings_are_read(ImageFormat format, bool lossy)
    {
        var metadata = new Metadata { Exif = NightShot(), Resolution = new(204, 98, IsAbsolute: true) };
        var capture = Capture.Of(Coding.Decode(Pictures.Waves(8, 8).Carrying(metadata).Save(format)).Frames[0]);
        Assert.Equal(("Acme Z9", 2.5, 6400, 6), (capture.Camera, capture.ExposureSeconds, capture.Iso, capture.Orientation));
        Assert.Equal((204, 98, lossy), (capture.DotsPerInch, capture.DotsPerInchDown, capture.IsLossy));
    }

    [Fact]
    public void A_picture_from_no_file_says_nothing() => Assert.Equal(Capture.Unknown, Capture.Of(Pictures.Waves(2, 2).Frames[0]));

    [Fact]
    public void Damaged_metadata_never_throws()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            byte[] exif = NightShot();
            exif[random.Next(exif.Length)] = (byte)random.Next(256);
            Assert.False(Capture.Of(Pictures.Waves(2, 2).Carrying(new() { Exif = exif }).Frames[0]).IsLossy);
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
