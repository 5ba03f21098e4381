using System.Buffers;
using CsCheck;
using ImpulseDenoise.Auto.Dense.Finding;
using ImpulseDenoise.Auto.Filling;
using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto;

/// <summary>What holds whatever the weights are.</summary>
public class LearnedModelTests
{
    [Theory]
    [InlineData("known", 1, 0.9)]
    [InlineData("known", 1, 0.995)]
    [InlineData("known", 1, 0.0003)]
    [InlineData("known", 3, 0.2)]
    [InlineData("known", 3, 0.6)]
    [InlineData("blind", 1, 0.3)]
    [InlineData("smear", 3, 0.1)]
    [InlineData("sparse", 1, 0.03)]
    public void Threads_and_stale_buffers_change_no_bit(string model, int channels, double density)
    {
        RasterImage noisy = new NoiseRecipe(density).AddTo(Pictures.Waves(203, 190, channels, depth: 32));
        float[] first = Values(Repair(model, noisy, Pictures.Work, tileSide: 72));
        PoisonPool();

        Assert.Equal(first, Values(Repair(model, noisy, new ParallelOptions { MaxDegreeOfParallelism = 1 }, tileSide: 72)));
    }

    [Theory]
    [InlineData("known", 1, 0.9)]
    [InlineData("known", 1, 0.3)]
    [InlineData("known", 3, 0.6)]
    [InlineData("known", 3, 0.3)]
    [InlineData("blind", 1, 0.3)]
    [InlineData("smear", 3, 0.1)]
    public void Tiles_leave_no_seam(string model, int channels, double density)
    {
        RasterImage noisy = new NoiseRecipe(density).AddTo(Pictures.Waves(203, 190, channels, depth: 32));

        float[] whole = Values(Repair(model, noisy, Pictures.Work)), tiled = Values(Repair(model, noisy, Pictures.Work, tileSide: 72));

        Assert.InRange(255 * whole.Zip(tiled, (a, b) => Math.Abs(a - b)).Max(), 0, 0.5);
    }

    [Fact]
    public void Only_flagged_samples_change_at_any_size_and_depth() =>
        Seeded.Repeat(60, draw => Gen.Select(
            Gen.Int[1, 30], Gen.Int[1, 30], Gen.Int[1, 4],
            Gen.Int[0, 2].Select(power => 8 << power), Gen.Int[0, 4].Select(step => step * step / 16.0)).Sample(
            (width, height, channels, depth, density) =>
            {
                RasterImage noisy = new NoiseRecipe(density).AddTo(Pictures.Waves(width, height, channels, depth));
                float[] before = noisy.Values();
                Findings found = new LearnedDetector().Detect(noisy.Frames[0], Pictures.Work);
                Frame known = Repair("known", noisy, Pictures.Work);
                foreach ((Frame after, IReadOnlyList<Mask> masks) in new[] { (known, noisy.Truth.Hits[0]), (found.Proposal, found.Masks) })
                {
                    Assert.All(before.Zip(Values(after), masks.SelectMany(mask => mask.Flags)), sample =>
                        Assert.True(sample.Third == 0 ? sample.First == sample.Second : float.IsFinite(sample.Second)));
                    Assert.Same(noisy.Frames[0].Alpha, after.Alpha);
                }

                Assert.Equal(before, noisy.Values());
            },
            seed: draw, iter: 1));

    [Theory]
    [InlineData(0)]
    [InlineData(77)]
    [InlineData(255)]
    public void A_flat_area_is_restored_exactly(int level)
    {
        RasterImage noisy = new NoiseRecipe(0.7).AddTo(Pictures.Draw(40, 40, (_, _, _) => level, depth: 16));

        Assert.All(Values(Repair("known", noisy, Pictures.Work)), value => Assert.Equal(257 * level, value));
    }

    [Fact]
    public void A_wide_hole_continues_the_slope_around_it()
    {
        RasterImage clean = Pictures.Draw(120, 120, (x, y, _) => 40 + x + (y / 2.0));
        var hole = new Mask(120, 120);
        Frame holed = Pictures.Draw(120, 120, (x, y, _) =>
            (hole[x, y] = x is > 35 and < 85 && y is > 35 and < 85) ? 255 : clean.GetSample(x, y)).Frames[0];

        Frame restored = new LearnedRestorer().Restore(holed, new([hole]), Pictures.Work);

        Assert.All(clean.Values().Zip(Values(restored)), pair => Assert.InRange(pair.First - pair.Second, -4, 4));
    }

    [Fact]
    public void Samples_that_are_not_numbers_do_not_spread()
    {
        float[] samples = Pictures.Waves(40, 40, depth: 32).Values();
        float expected = samples[(20 * 40) + 20];
        (samples[(20 * 40) + 20], samples[(20 * 40) + 21], samples[(21 * 40) + 20]) = (float.NaN, float.NaN, float.PositiveInfinity);
        Frame frame = RasterImage.FromSamples(40, 40, 1, samples).Frames[0];

        Plane restored = new LearnedRestorer().Restore(frame, new([new Mask(40, 40) { [20, 20] = true }]), Pictures.Work).Color[0];

        Assert.Equal(expected, restored[20, 20], 0.01);
        Assert.Equal(2, restored.Values().Count(value => !float.IsFinite(value)));
        Assert.All(Values(new LearnedDetector().Detect(frame, Pictures.Work).Proposal), value => Assert.True(float.IsFinite(value)));
    }

    [Theory]
    [InlineData("known")]
    [InlineData("blind")]
    [InlineData("smear")]
    public void Grey_stored_as_colour_stays_grey(string model)
    {
        RasterImage noisy = new NoiseRecipe(0.2) { SharedChannels = true }
            .AddTo(Pictures.Draw(32, 32, (x, y, _) => 60 + (x * y % 90), channels: 3));

        Frame repaired = Repair(model, noisy, Pictures.Work);

        Assert.All(repaired.Color, plane => Assert.Equal(repaired.Color[0].Values(), plane.Values()));
    }

    [Theory]
    [InlineData("known")]
    [InlineData("blind")]
    [InlineData("smear")]
    public void Cancellation_stops_the_work(string model)
    {
        RasterImage noisy = new NoiseRecipe(0.2).AddTo(Pictures.Waves(32, 32));

        var cancelled = new ParallelOptions { CancellationToken = new(canceled: true) };
        Assert.ThrowsAny<OperationCanceledException>(() => Repair(model, noisy, cancelled));
    }

    [Theory]
    [InlineData(0.05, 200, true)]
    [InlineData(0.3, 200, true)]
    [InlineData(0.4, 200, false)]
    [InlineData(0.7, 64, false)]
    public void A_narrow_network_is_used_only_where_the_flags_lie_thinly(double density, int noisyWidth, bool isNarrow)
    {
        var random = new Random(1);
        var mask = new Mask(200, 150);
        for (int i = 0; i < noisyWidth * mask.Height; i++)
        {
            mask[i % noisyWidth, i / noisyWidth] = random.NextDouble() < density;
        }

        Assert.Same(isNarrow ? Networks.LightGrey : Networks.Grey, LearnedRestorer.NetworkFor([mask]));
        Assert.Same(isNarrow ? Networks.LightColor : Networks.Color, LearnedRestorer.NetworkFor([mask, mask, mask]));
    }

    [Theory]
    [InlineData(0.5, true)]
    [InlineData(0.6, false)]
    public void Channels_that_were_hit_independently_keep_the_narrow_network_for_longer(double density, bool isNarrow) => Assert.Same(
        isNarrow ? Networks.LightColor : Networks.Color,
        LearnedRestorer.NetworkFor([.. new NoiseRecipe(density).AddTo(Pictures.Waves(100, 100, channels: 3)).Truth.Hits[0]]));

    [Fact]
    public void The_multiply_adds_are_those_of_the_layers() =>
        Assert.Equal(
            (((36 * 3 * 48) + (8 * 9 * 48 * 48) + (9 * 48 * 4)) / 4) + (((2 * 192 * 64) + (4 * 9 * 64 * 64)) / 16),
            Networks.Grey.MultiplyAddsPerPixel);

    internal static Frame Repair(string model, RasterImage noisy, ParallelOptions work, int tileSide = TiledModel.DefaultTileSide) =>
        model switch
        {
            "known" => new LearnedRestorer { TileSide = tileSide }.Restore(noisy.Frames[0], new(noisy.Truth.Hits[0]), work),
            "sparse" => new SparseRestorer().Restore(noisy.Frames[0], new(noisy.Truth.Hits[0]), work),
            "blind" => new LearnedDetector { TileSide = tileSide }.Detect(noisy.Frames[0], work).Proposal,
            _ => new LearnedSmearRestorer { TileSide = tileSide }.Restore(noisy.Frames[0], new([]), work),
        };

    internal static float[] Values(Frame frame) => [.. frame.Color.SelectMany(Pictures.Values)];

    /// <summary>Leaves NaN in pooled arrays, so that reading anything that was not computed shows.</summary>
    private static void PoisonPool()
    {
        float[][] arrays = [.. Enumerable.Range(0, 40).Select(i => ArrayPool<float>.Shared.Rent(1 << (13 + (i % 8))))];
        foreach (float[] array in arrays)
        {
            Array.Fill(array, float.NaN);
            ArrayPool<float>.Shared.Return(array);
        }
    }
}
