using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;
using static ImpulseDenoise.Tests.Codecs.TiffSpecimens;

namespace ImpulseDenoise.Tests.Codecs;

public class StackTests
{
    [Theory]
    [InlineData("ImageJ=1.54\nimages=3\nslices=3")]
    [InlineData("{\"shape\": [3, 4, 4], \"truncated\": true}")]
    [InlineData("shape=(1,3,4,4)")]
    public void A_stack_with_one_directory_is_read_whole_and_changes_only_in_its_samples(string description)
    {
        byte[] source = Stack(description, planes: 3), expected = [.. source];
        RasterImage stack = Coding.Decode(source);
        Assert.Equal(Ramp(48), stack.Values().Select(level => (byte)level));
        expected[8 + 32 + 1] = 200;
        Assert.Equal(expected, stack.WithPixel(1, 0, 200, onlyFrame: 2).Save());
    }

    [Fact]
    public void A_stack_whose_samples_overlap_its_header_keeps_every_plane()
    {
        byte[] file = Stack("ImageJ=1.54\nimages=3\n", planes: 3);
        ReadOnlySpan<byte> stripOffsets = [0x11, 1, 4, 0, 1, 0, 0, 0];
        file[file.AsSpan().IndexOf(stripOffsets) + stripOffsets.Length] = 7;

        RasterImage repaired = Ordeal.Changed(Coding.Decode(file));

        Assert.Equal(3, repaired.FrameCount);
        Assert.Equal(repaired.Values(), Coding.Decode(repaired.Encode().File).Values());
        Assert.Contains("written without", Assert.Single(repaired.Encode().Warnings));
    }

    [Fact]
    public void A_plane_that_was_taken_out_with_its_description_is_one_page() =>
        Assert.Equal(1, Coding.Decode(Stack("ImageJ=1.54\nimages=3\n", planes: 1)).FrameCount);

    [Fact]
    public void Unlisted_planes_count_towards_the_limits() =>
        Assert.Equal(ImageFault.LimitExceeded, Coding.Refusal(Files["tiff stack"], new() { MaxFrames = 2 }).Fault);

    [Fact]
    public void The_block_after_the_header_stays_there_as_ScanImage_needs()
    {
        const int BigTiffHeader = 16;
        byte[] file = Coding.Decode(Files["tiff scanimage"]).Roughened().Save();
        Assert.True(file.Has("SI.VERSION_MAJOR = 2020\n"u8, BigTiffHeader));
    }
}
