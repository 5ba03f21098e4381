using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

public class NetpbmTests
{
    [Theory]
    [InlineData("P5 1 1 65535\n\u0001\0", 16, new float[] { 256 })]
    [InlineData("P5 2 1 255\n\u0020\u0080", 8, new float[] { 32, 128 })]
    [InlineData("P5 2 1 255\n#\n", 8, new float[] { 35, 10 })]
    [InlineData("P4 3 2\n\u00A0\u0040", 1, new float[] { 0, 1, 0, 1, 0, 1 })]
    [InlineData("P1 3 1 101", 1, new float[] { 0, 1, 0 })]
    [InlineData("P2 # a note\n2 1 1000 999\n7", 10, new float[] { 999, 7 })]
    [InlineData("P6 1 1 4095\n\u000F\u00FF\0\u0001\u0001\0", 12, new float[] { 4095, 1, 256 })]
    [InlineData("P5 1 1 255\nAP5 2 1 255\nBC", 8, new float[] { 65, 66, 67 })]
    public void Samples_keep_their_values(string file, int depth, float[] samples)
    {
        RasterImage image = Coding.Decode(file);
        Assert.Equal(samples, image.Values());
        Assert.Equal(depth, image.BitDepth);
        Assert.Equal(image.Everything(), Coding.Decode(image.Save()).Everything());
    }

    [Theory]
    [InlineData("P5\n# scanner 4\n1 1\n1000\n\u0001\0")]
    [InlineData("P2\n2 1\n15\n3 15\n")]
    [InlineData("P4\n3 1\n\u00A0")]
    [InlineData("P6\n1 1\n255\nRGBP5\n1 1\n255\nG")]
    public void Comments_maximum_and_spelling_are_written_back(string file) =>
        Assert.Equal(file, Bytes.Latin1.GetString(Coding.Decode(file).Save()));

    [Fact]
    public void A_sample_above_the_maximum_is_damage() =>
        Assert.Equal(ImageFault.CorruptImage, Coding.Refusal("P5 1 1 64\nZ"u8.ToArray()).Fault);
}
