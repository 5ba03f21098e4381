using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Gif;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

public class AnimationTests
{
    /// <summary>A row of three grey pixels, then two patches: the first undone afterwards, the second partly clear.</summary>
    private static readonly byte[] Patches =
    [
        .. "GIF89a"u8, 3, 0, 1, 0, 0x81, 0, 0, 10, 10, 10, 20, 20, 20, 30, 30, 30, 0, 0, 0,
        .. Patch(left: 0, flags: 1 << 2, [0, 0, 0]),
        .. Patch(left: 1, flags: 3 << 2, [1]),
        .. Patch(left: 1, flags: (1 << 2) | 1, [3, 2]), 0x3B,
    ];

    [Fact]
    public void Frames_are_what_a_viewer_shows() => Assert.Equal([10, 10, 10, 10, 20, 10, 10, 10, 30], Coding.Decode(Patches).Values());

    [Fact]
    public void A_repair_that_all_frames_share_leaves_the_patches_as_they_were()
    {
        RasterImage repaired = Coding.Decode(Patches).WithPixel(0, 0, 20), back = Coding.Decode(repaired.Save());
        Assert.Equal(repaired.Values(), back.Values());
        Assert.Equal(Layout(repaired), Layout(back));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_change_to_one_frame_does_not_leak_into_the_others(int frame)
    {
        RasterImage repaired = Coding.Decode(Patches).WithPixel(0, 0, 99, frame);
        Assert.Equal(repaired.Everything(), Coding.Decode(repaired.Save()).Everything());
    }

    [Theory]
    [InlineData("gif animated", ImageFormat.Gif)]
    [InlineData("gif animated", ImageFormat.WebP)]
    [InlineData("webp animated", ImageFormat.Png)]
    [InlineData("png animated", ImageFormat.Gif)]
    public void Timing_and_looping_are_kept(string name, ImageFormat format)
    {
        RasterImage image = Coding.Decode(Specimens.Files[name]), back = Coding.Decode(image.Save(format));
        Assert.Equal(image.Everything(), back.Everything());
        IEnumerable<Timing> timings = back.Frames.Select(frame => ((PageTraits)frame.Traits).Timing);
        Assert.Equal([(70L, 3), (70L, 3), (70L, 3)], timings.Select(timing => (timing.In(1000), timing.Plays)));
    }

    private static IEnumerable<(Area, Disposal)> Layout(RasterImage image) =>
        image.Frames.Select(frame => (GifContainer)((PageTraits)frame.Traits).Container).Select(patch => (patch.Area, patch.Disposal));

    private static byte[] Patch(byte left, byte flags, byte[] indices)
    {
        byte[] coded = Lzw.Gif(2).Encode(indices);
        byte[] control = [0x21, 0xF9, 4, flags, 5, 0, 3, 0];
        return [.. control, 0x2C, left, 0, 0, 0, (byte)indices.Length, 0, 1, 0, 0, 2, (byte)coded.Length, .. coded, 0];
    }
}
