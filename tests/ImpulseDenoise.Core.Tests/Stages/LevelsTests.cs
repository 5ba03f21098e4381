using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Stages;

[Trait("Category", "Vector")]
public class LevelsTests
{
    [Theory]
    [InlineData(float.NaN, 0)]
    [InlineData(float.NegativeInfinity, 0)]
    [InlineData(9, 0)]
    [InlineData(11, 1)]
    [InlineData(266.9f, 128)]
    [InlineData(1e30f, 255)]
    public void A_whole_row_is_rounded_and_clamped_alike(float sample, int level)
    {
        const int Width = 70;
        var plane = new Plane<float>(Width, 1, new(0, 1), [.. Enumerable.Repeat(sample, Width)]);

        Assert.All(plane.ToLevels(new(10, 520), new(0, 0, Width, 1)).Values(), value => Assert.Equal(level, value));
    }
}
