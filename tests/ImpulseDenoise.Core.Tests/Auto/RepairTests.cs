using CsCheck;
using ImpulseDenoise.Auto;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto;

/// <summary>What both adaptive methods must do, told nothing.</summary>
public abstract class RepairTests(bool learned)
{
    [Theory]
    [InlineData(3, 3, 1, 1, 1, 255)]
    [InlineData(5, 5, 2, 2, 1, 255)]
    [InlineData(5, 5, 0, 0, 1, 0)]
    [InlineData(5, 5, 1, 1, 2, 255)]
    [InlineData(16, 16, 7, 7, 2, 255)]
    [InlineData(16, 16, 14, 0, 2, 255)]
    [InlineData(16, 16, 3, 9, 1, 200)]
    [InlineData(64, 64, 30, 30, 2, 255)]
    [InlineData(64, 64, 63, 63, 1, 0)]
    [InlineData(300, 200, 0, 0, 2, 255)]
    [InlineData(300, 200, 150, 1, 3, 255)]
    [InlineData(9, 1, 4, 0, 1, 255)]
    [InlineData(1, 2000, 0, 700, 1, 0)]
    public void One_impulse_or_cluster_on_grey_is_removed(int width, int height, int left, int top, int side, int value)
    {
        foreach ((int channels, int depth, int grain) in new[] { (1, 8, 0), (3, 8, 0), (1, 16, 0), (1, 32, 0), (1, 8, 3) })
        {
            double Grey(int x, int y) => 110 + Math.Floor(grain * Scenes.Uniform(x, y));
            Frame clean = Pictures.Draw(width, height, (x, y, _) => Grey(x, y), channels, depth).Frames[0];
            double Struck(int x, int y) => x >= left && x < left + side && y >= top && y < top + side ? value : Grey(x, y);
            Frame noisy = Pictures.Draw(width, height, (x, y, _) => Struck(x, y), channels, depth).Frames[0];
            Frame repaired = Repair(noisy);
            Assert.Equal(side * side * channels, Scenes.Changed(noisy, repaired));
            Assert.InRange(Scenes.RmsLevels(clean, repaired), 0, (grain / 3.0) + 0.001);
        }
    }

    [Fact]
    public void A_textbook_window_loses_its_impulses_only()
    {
        Frame noisy = Pictures.Parse(
            "0 104 108 255 111 / 101 255 107 109 112 / 103 105 0 110 113 / 255 106 108 0 115 / 104 107 255 112 116").Frames[0];
        Frame repaired = Repair(noisy);
        Assert.Equal(7, Scenes.Changed(noisy, repaired));
        Assert.All(repaired.Color[0].Values(), value => Assert.InRange(value, 98, 118));
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void The_mask_of_salt_and_pepper_on_a_photograph_is_exact(double density)
    {
        RasterImage noisy = new NoiseRecipe(density).AddTo(Pictures.Draw(256, 256, (x, y, _) => Scenes.Photo(x, y)));
        Assert.Equal(noisy.Truth.Hits[0][0].Flags, NewDetector().Detect(noisy.Frames[0], Pictures.Work).Masks[0].Flags);
    }

    [Theory]
    [InlineData(0.01, 0)]
    [InlineData(0.2, 0.02)]
    [InlineData(0.5, 0)]
    [InlineData(0.8, 0.002)]
    public void Noise_in_white_and_black_areas_becomes_that_white_or_black(double density, double allowedShare)
    {
        RasterImage clean = Pictures.Draw(300, 200, (x, y, _) => x < 80 ? 255 : x >= 220 ? 0 : Scenes.Photo(x, y));
        float[] expected = clean.Values(), repaired = Repair(new NoiseRecipe(density).AddTo(clean).Frames[0]).Color[0].Values();
        int[] inside = [.. Enumerable.Range(0, expected.Length).Where(i => i % 300 is < 70 or >= 230)];
        Assert.InRange(inside.Count(i => expected[i] != repaired[i]), 0, allowedShare * inside.Length);
    }

    [Fact]
    public void A_black_hairline_along_the_edge_survives()
    {
        RasterImage noisy = new NoiseRecipe(0.3).AddTo(Pictures.Draw(200, 200, (x, y, _) => y == 0 ? 0 : Scenes.Photo(x, y)));
        Mask mask = NewDetector().Detect(noisy.Frames[0], Pictures.Work).Masks[0];
        Assert.DoesNotContain(Enumerable.Range(0, 200), x => mask[x, 0] != (noisy.Frames[0].Color[0][x, 0] == 255));
    }

    [Theory]
    [InlineData(NoiseModel.SaltAndPepper, 1, 255, 0, false, 0.2)]
    [InlineData(NoiseModel.SaltAndPepper, 3, 255, 0, false, 0.1)]
    [InlineData(NoiseModel.SaltAndPepper, 3, 255, 0, true, 0.2)]
    [InlineData(NoiseModel.SaltAndPepper, 1, 240, 0, false, 0.25)]
    [InlineData(NoiseModel.Ranged, 1, 225, 40, false, 0.25)]
    public void Text_comes_back_with_its_strokes(NoiseModel model, int channels, int paper, int ink, bool shared, double allowedShare)
    {
        RasterImage clean = Pictures.Draw(400, 320, (x, y, _) => Scenes.IsInk(x, y) ? ink : paper, channels);
        Frame noisy = new NoiseRecipe(0.05) { Model = model, SharedChannels = shared }.AddTo(clean).Frames[0];
        double errorLeft = Scenes.RmsLevels(clean.Frames[0], Repair(noisy)) / Scenes.RmsLevels(clean.Frames[0], noisy);
        Assert.InRange(errorLeft * errorLeft, 0, allowedShare);
    }

    [Fact]
    public void A_one_bit_page_is_despeckled_and_stays_one_bit()
    {
        byte[] bits = [.. Enumerable.Range(0, 400 * 320).Select(i => Scenes.IsInk(i % 400, i / 400) ? (byte)0 : (byte)1)];
        var clean = new Frame(ColorModel.Gray, [new Plane<byte>(400, 320, SampleRange.OfBits(1), bits)], 1);
        Frame noisy = new NoiseRecipe(0.05).AddTo(new RasterImage([clean])).Frames[0];
        Assert.Equal(NoiseModel.Speckle, NewDetector().Diagnose(noisy, Pictures.Work).Model);
        Assert.InRange(Scenes.Changed(clean, Repair(noisy)), 0, Scenes.Changed(clean, noisy) / 5);
    }

    [Theory]
    [InlineData(1, 8, false)]
    [InlineData(3, 16, false)]
    [InlineData(3, 32, true)]
    public void Random_valued_noise_is_cut_tenfold(int channels, int depth, bool shared)
    {
        RasterImage clean = Pictures.Draw(150, 120, (x, y, channel) => Scenes.Photo(x, y) + (15 * channel), channels, depth);
        Frame noisy = new NoiseRecipe(0.2) { Model = NoiseModel.RandomValued, SharedChannels = shared }.AddTo(clean).Frames[0];
        Assert.InRange(Math.Pow(Scenes.RmsLevels(clean.Frames[0], Repair(noisy)) / Scenes.RmsLevels(clean.Frames[0], noisy), 2), 0, 0.1);
    }

    [Fact]
    public void Salt_and_pepper_is_removed_after_JPEG()
    {
        RasterImage clean = Pictures.Draw(160, 160, (x, y, _) => Scenes.Photo(x, y));
        Frame noisy = Scenes.ThroughJpeg(new NoiseRecipe(0.05).AddTo(clean)).Frames[0];
        Assert.Equal(NoiseModel.JpegSmear, NewDetector().Diagnose(noisy, Pictures.Work).Model);
        Assert.InRange(Scenes.RmsLevels(clean.Frames[0], Repair(noisy)), 0, 7);
    }

    [Fact]
    public void Hits_of_radiation_go_while_stars_and_a_trail_stay()
    {
        static double Sky(int x, int y) => 1000 + (20 * Scenes.Normal(x, y)) + (y == 100 + (x / 9) && x is > 20 and < 180 ? 3000 : 0)
            + (9000 * Math.Exp(-(Math.Pow((x % 50) - 25, 2) + Math.Pow(y - 40, 2)) / 4));
        static bool IsHit(int x, int y) => y is (> 50 and < 90) or > 130 or < 30 && Scenes.Uniform(x / 2, y / 2, 7) < 0.003;
        Frame clean = Scenes.Sensor(200, Sky);
        Frame noisy = Scenes.Sensor(200, (x, y) => Sky(x, y) + (IsHit(x, y) ? 400 + (8000 * Scenes.Uniform(x, y)) : 0));
        Assert.Equal(NoiseModel.HotPixels, NewDetector().Diagnose(noisy, Pictures.Work).Model);
        Assert.InRange(Repair(noisy).Color[0].Values().Zip(clean.Color[0].Values(), (a, b) => Math.Abs(a - b)).Max(), 0, 150);
    }

    [Fact]
    public void Many_white_clusters_on_a_photograph_go()
    {
        Frame clean = Pictures.Draw(200, 200, (x, y, _) => 0.7 * Scenes.Photo(x, y)).Frames[0];
        Frame noisy = Scenes.Paint(clean, Scenes.MaskOf(200, 200, (x, y) => Scenes.Uniform(x / 2, y / 2, 4) < 0.01), 255);
        Assert.InRange(Repair(noisy).Color[0].Values().Count(value => value == 255), 0, Scenes.Changed(clean, noisy) / 10);
    }

    [Fact]
    public void Grey_impulses_are_removed_after_JPEG()
    {
        RasterImage clean = Pictures.Draw(160, 160, (x, y, _) => Scenes.Photo(x, y) / 4);
        Mask hits = Scenes.MaskOf(160, 160, (x, y) => Scenes.Uniform(x, y, 8) < 0.08);
        Frame noisy = Scenes.ThroughJpeg(new([Scenes.Paint(clean.Frames[0], hits, 150)])).Frames[0];
        Assert.InRange(Scenes.RmsLevels(clean.Frames[0], Repair(noisy)), 0, 6);
    }

    [Fact]
    public void Demosaiced_hot_pixels_go()
    {
        static double Night(int x, int y, int channel) => 30 + (2 * Scenes.Normal(x, y, channel));
        static double Blob(int x, int y, int channel) =>
            ((x / 40) + (y / 40)) % 3 == channel ? 120 * Math.Exp(-(Math.Pow((x % 40) - 20, 2) + Math.Pow((y % 40) - 20, 2)) / 4) : 0;
        Frame repaired = Repair(Pictures.Draw(200, 160, (x, y, channel) => Night(x, y, channel) + Blob(x, y, channel), 3).Frames[0]);
        Assert.InRange(repaired.Color.SelectMany(Pictures.Values).Max(), 0, 48);
    }

    [Fact]
    public void Scattered_NaNs_are_filled_and_a_masked_area_stays()
    {
        static bool IsMasked(int i) => i % 64 < 20 && i / 64 < 20;
        float[] clean = Pictures.Waves(64, 64, depth: 32).Values();
        float[] samples =
            [.. clean.Select((value, i) => IsMasked(i) || i % 197 == 30 ? float.NaN : i == 4000 ? float.PositiveInfinity : value)];
        float[] repaired = Repair(RasterImage.FromSamples(64, 64, 1, samples).Frames[0]).Color[0].Values();
        Assert.DoesNotContain(
            Enumerable.Range(0, clean.Length),
            i => IsMasked(i) ? !float.IsNaN(repaired[i]) : !(Math.Abs(repaired[i] - clean[i]) < 0.02));
    }

    [Fact]
    public void Any_size_model_and_override_keeps_unflagged_samples_whatever_the_threads() =>
        Seeded.Repeat(100, draw => Gen.Select(
            Gen.OneOf(Gen.Int[1, 6], Gen.Int[1, 150]), Gen.OneOf(Gen.Int[1, 6], Gen.Int[1, 80]), Gen.OneOf(1, 3), Gen.OneOf(8, 16, 32),
            Gen.OneOf(0, 0.02, 0.5, 1.0), Gen.Int[1, 3], Gen.Int[-5, 6], Gen.Double[0, 1])
            .Sample((width, height, channels, depth, density, added, assumed, sensitivity) =>
            {
                Frame noisy = new NoiseRecipe(density) { Model = (NoiseModel)added }
                    .AddTo(Pictures.Waves(width, height, channels, depth)).Frames[0];
                AdaptiveDetector detector = NewDetector();
                (detector.Model, detector.Sensitivity) = (assumed < 0 ? null : (NoiseModel)assumed, sensitivity);
                Findings findings = detector.Detect(noisy, Pictures.Work);
                Frame repaired = NewRestorer().Restore(noisy, findings, Pictures.Work);
                Assert.Equal(findings.Diagnosis, detector.Diagnose(noisy, Pictures.Work));
                Assert.InRange(findings.Diagnosis.Density, 0, 1);
                Assert.Equal(0, Scenes.Changed(repaired, Repair(noisy, detector, threads: 1)));
                Assert.True(findings.Diagnosis.Model == NoiseModel.JpegSmear
                    || Scenes.Changed(repaired, Patch.Flagged(noisy, repaired, findings.Masks)) == 0);
            }, seed: draw, iter: 1));

    private AdaptiveDetector NewDetector() => learned ? new AutoDetector() : new FastDetector();

    private AdaptiveRestorer NewRestorer() => learned ? new AutoRestorer() : new FastRestorer();

    private Frame Repair(Frame frame, AdaptiveDetector detector = null, int threads = -1)
    {
        var work = new ParallelOptions { MaxDegreeOfParallelism = threads };
        return NewRestorer().Restore(frame, (detector ?? NewDetector()).Detect(frame, work), work);
    }
}

public class FastRepairTests() : RepairTests(learned: false);

public class AutoRepairTests() : RepairTests(learned: true);
