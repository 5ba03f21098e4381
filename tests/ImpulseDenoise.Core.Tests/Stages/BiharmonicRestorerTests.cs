using CsCheck;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Stages;

[Trait("Category", "Vector")]
public class BiharmonicRestorerTests
{
    [Theory]
    [InlineData(8, 0.1, 0.5)]
    [InlineData(16, 0.5, 0.3)]
    [InlineData(32, 0.9, 2.5)]
    public void Smooth_pictures_come_back(int depth, double density, double allowedLevels)
    {
        RasterImage clean = Pictures.Waves(200, 150, depth: depth);
        Assert.InRange(Scenes.RmsLevels(clean.Frames[0], Restore(new NoiseRecipe(density).AddTo(clean))), 0, allowedLevels);
    }

    [Fact]
    public void Only_flagged_samples_change_at_any_size_and_thread_count() =>
        Seeded.Repeat(60, draw => Gen.Select(
            Gen.OneOf(Gen.Int[1, 9], Gen.Int[1, 270]), Gen.OneOf(Gen.Int[1, 9], Gen.Int[1, 140]),
            Gen.OneOf(1, 3), Gen.OneOf(8, 16, 32), Gen.OneOf(0.01, 0.5, 0.97, 1.0))
            .Sample((width, height, channels, depth, density) =>
            {
                RasterImage noisy = new NoiseRecipe(density).AddTo(Pictures.Waves(width, height, channels, depth));
                Frame restored = Restore(noisy), alone = Restore(noisy, threads: 1);
                for (int channel = 0; channel < channels; channel++)
                {
                    float[] before = noisy.Frames[0].Color[channel].Values(), after = restored.Color[channel].Values();
                    byte[] flags = noisy.Truth.Hits[0][channel].Flags;
                    Assert.True(after.SequenceEqual(alone.Color[channel].Values()));
                    Assert.DoesNotContain(
                        Enumerable.Range(0, flags.Length), i => flags[i] == 0 ? before[i] != after[i] : !float.IsFinite(after[i]));
                }
            }, seed: draw, iter: 1));

    [Fact]
    public void A_hole_wider_than_a_tile_is_bridged()
    {
        Frame ramp = Pictures.Draw(400, 380, (x, y, _) => 20 + (0.3 * x) + (0.2 * y)).Frames[0];
        Mask hole = Scenes.MaskOf(400, 380, (x, y) => x is > 50 and < 350 && y is > 41 and < 330);
        Frame restored = new BiharmonicRestorer().Restore(Scenes.Paint(ramp, hole, 0), new Findings([hole]), Pictures.Work);
        Assert.InRange(Scenes.RmsLevels(ramp, restored), 0, 2);
    }

    [Fact]
    public void Detail_is_taken_from_the_channels_that_survived()
    {
        RasterImage grain = Pictures.Draw(96, 96, (x, y, channel) => 60 + (20 * channel) + (100 * Scenes.Uniform(x, y)), channels: 3);
        RasterImage noisy = new NoiseRecipe(0.1).AddTo(grain);
        Frame apart = new BiharmonicRestorer()
            .Restore(noisy.Frames[0] with { Model = ColorModel.Mosaic }, new Findings(noisy.Truth.Hits[0]), Pictures.Work);
        Assert.True(Scenes.RmsLevels(grain.Frames[0], Restore(noisy)) < Scenes.RmsLevels(grain.Frames[0], apart) / 4);
    }

    [Fact]
    public void An_unflagged_NaN_stays_and_does_not_spread()
    {
        Frame frame = RasterImage.FromSamples(4, 1, 1, [0.25f, 1, float.NaN, 0.25f]).Frames[0];
        float[] restored = new BiharmonicRestorer()
            .Restore(frame, new Findings([Scenes.MaskOf(4, 1, (x, _) => x == 1)]), Pictures.Work).Color[0].Values();
        Assert.Equal(0.25, restored[1], 0.001);
        Assert.True(float.IsNaN(restored[2]));
    }

    private static Frame Restore(RasterImage noisy, int threads = -1) =>
        new BiharmonicRestorer()
            .Restore(noisy.Frames[0], new Findings(noisy.Truth.Hits[0]), new ParallelOptions { MaxDegreeOfParallelism = threads });
}
