using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Noise;

public class NoiseRecipeTests
{
    private static readonly RasterImage Grey = Pictures.Draw(200, 200, (_, _, _) => 100);

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.3)]
    [InlineData(1.0)]
    public void Hits_the_share_asked_for_and_remembers_where(double density)
    {
        RasterImage noisy = new NoiseRecipe(density).AddTo(Grey);

        Assert.Equal(density, noisy.Truth.Hits[0][0].Count() / 40000.0, 0.01);
        Assert.Equal(noisy.Values().Select(value => value != 100), noisy.Truth.Hits[0][0].Flags.Select(flag => flag != 0));
        Assert.All(Grey.Values(), value => Assert.Equal(100, value));
    }

    [Fact]
    public void Each_model_takes_exactly_its_own_values()
    {
        static IEnumerable<float> ValuesOf(NoiseModel model) =>
            new NoiseRecipe(1) { Model = model }.AddTo(Grey).Values().Distinct().Order();

        Assert.Equal([0f, 255], ValuesOf(NoiseModel.SaltAndPepper));
        Assert.Equal([0f, 1, 2, 3, 252, 253, 254, 255], ValuesOf(NoiseModel.Ranged));
        Assert.Equal(Enumerable.Range(0, 256).Select(value => (float)value), ValuesOf(NoiseModel.RandomValued));
    }

    [Theory]
    [InlineData(NoiseModel.HotPixels, 163, 255, 0, 0.1)]
    [InlineData(NoiseModel.Speckle, 0, 0, 0.4, 0.7)]
    [InlineData(NoiseModel.Mixed, 0, 255, 0.15, 0.4)]
    public void Real_kinds_have_their_density_values_and_clumps(NoiseModel model, int least, int most, double fewest, double mostJoined)
    {
        RasterImage noisy = new NoiseRecipe(0.05) { Model = model }.AddTo(Grey);
        (float[] values, byte[] flags) = (noisy.Values(), noisy.Truth.Hits[0][0].Flags);
        int[] hits = [.. Enumerable.Range(0, flags.Length - 1).Where(i => flags[i] != 0)];

        Assert.Equal(0.05, hits.Length / 40000.0, 0.006);
        Assert.All(hits, i => Assert.InRange(values[i], least, most));
        Assert.InRange(hits.Average(i => flags[i + 1] & 1), fewest, mostJoined);
        Assert.DoesNotContain(values.Zip(flags), sample => sample is { First: not 100, Second: 0 });
    }

    [Fact]
    public void SaltRatio_sets_the_share_of_white() =>
        Assert.Equal(0.8, new NoiseRecipe(1) { SaltRatio = 0.8 }.AddTo(Grey).Values().Average() / 255, 0.01);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Channels_share_hits_only_when_asked_and_alpha_is_spared(bool shared)
    {
        RasterImage clean = Pictures.Waves(20, 20, channels: 4);
        RasterImage noisy = new NoiseRecipe(0.5) { SharedChannels = shared }.AddTo(clean);

        Assert.Equal(shared, noisy.Truth.Hits[0][0].Flags.SequenceEqual(noisy.Truth.Hits[0][2].Flags));
        Assert.Equal(clean.Frames[0].Alpha.Values(), noisy.Frames[0].Alpha.Values());
    }

    [Fact]
    public void Noise_added_twice_keeps_the_first_clean_image_and_both_sets_of_hits()
    {
        RasterImage twice = new NoiseRecipe(0.5) { Seed = 2 }.AddTo(new NoiseRecipe(0.5) { Seed = 1 }.AddTo(Grey));

        Assert.Same(Grey.Frames, twice.Truth.Clean);
        Assert.Equal(0.75, twice.Truth.Hits[0][0].Count() / 40000.0, 0.01);
    }

    [Fact]
    public void Settings_out_of_range_are_refused()
    {
        Assert.Throws<ArgumentException>(() => new NoiseRecipe(double.NaN).AddTo(Grey));
        Assert.Throws<ArgumentException>(() => new NoiseRecipe(0.1) { Model = NoiseModel.JpegSmear }.AddTo(Grey));
    }
}
