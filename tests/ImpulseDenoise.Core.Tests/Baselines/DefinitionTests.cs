using ImpulseDenoise.Baselines;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Quality;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Baselines;

public class DefinitionTests
{
    /// <summary>One image is narrower than any vector, so both forms of each kernel run.</summary>
    private static readonly RasterImage[] Noisy =
    [
        new NoiseRecipe(0.15).AddTo(Pictures.Waves(70, 12)),
        new NoiseRecipe(0.8).AddTo(Pictures.Waves(70, 12)),
        new NoiseRecipe(0.4) { Model = NoiseModel.RandomValued }.AddTo(Pictures.Waves(70, 12)),
        new NoiseRecipe(0.4) { Model = NoiseModel.RandomValued }.AddTo(Pictures.Waves(7, 40)),
        new NoiseRecipe(0.3) { Model = NoiseModel.Ranged }.AddTo(Pictures.Draw(70, 12, (x, _, _) => x < 30 ? 90 : 200)),
    ];

    [Fact]
    public void Amf_is_its_definition() => AssertRepairs("Amf", PlainBaselines.Amf);

    [Fact]
    public void Acwmf_is_its_definition() => AssertRepairs("Acwmf", PlainBaselines.Acwmf);

    [Fact]
    public void Dwmf_is_its_definition() => AssertRepairs("Dwmf", PlainBaselines.Dwmf);

    [Fact]
    public void Psmf_flags_by_its_definition() => AssertFlags(new PsmfDetector(), PlainBaselines.PsmfFlags);

    [Fact]
    public void Bdnd_flags_by_its_definition() => AssertFlags(new BdndDetector(), PlainBaselines.BdndFlags);

    [Theory]
    [InlineData(3, 15)]
    [InlineData(5, 20)]
    [InlineData(3, 5)]
    public void Road_and_Rold_flag_by_their_statistics(int window, double threshold)
    {
        static double Logarithm(double difference) => 1 + (Math.Max(Math.Log2(difference / 255), -5) / 5);

        AssertFlags(new RoadDetector { Passes = 1, Window = window, Threshold = threshold },
            noisy => PlainBaselines.RankOrderFlags(noisy, window / 2, threshold, difference => difference));
        AssertFlags(new RoldDetector { Passes = 1, Window = window, Threshold = threshold + 5 },
            noisy => PlainBaselines.RankOrderFlags(noisy, window / 2, threshold + 5, Logarithm));
    }

    [Fact]
    public void Psmf_fills_a_clump_from_its_rim()
    {
        Frame frame = Pictures.Parse("100 0 255 0 200").Frames[0];

        Frame filled = new PsmfRestorer().Restore(frame, new ExtremeDetector().Detect(frame, Pictures.Work), Pictures.Work);

        Assert.Equal([100, 100, 150, 200, 200], filled.Color[0].Values());
    }

    [Fact]
    public void Dba_repeats_the_sample_before_where_the_median_is_noise() =>
        Assert.Equal([90, 90, 90, 90, 70, 70, 60], new Denoiser("Dba").Repair(Pictures.Parse("90 255 255 255 70 255 60")).Values());

    [Fact]
    public void Nafsm_gives_no_extra_weight_to_values_near_the_impulse()
    {
        RasterImage noisy = Pictures.Parse("2 2 2 / 100 0 100 / 100 100 100");

        Assert.Equal(100, new Denoiser("Nafsm").Repair(noisy).GetSample(1, 1));
        Assert.Equal(2, Denoiser.Combine("Extreme", "Fswm").Repair(noisy).GetSample(1, 1));
    }

    [Theory]
    [InlineData("Amf")]
    [InlineData("Psmf")]
    [InlineData("Dba")]
    [InlineData("Nafsm")]
    [InlineData("Bdnd")]
    [InlineData("Acwmf")]
    [InlineData("Dwmf")]
    [InlineData("Road")]
    [InlineData("Rold")]
    public void Deep_images_are_repaired_as_well_as_8_bit_ones(string method)
    {
        double Psnr(int depth)
        {
            RasterImage clean = Pictures.Waves(96, 96, depth: depth);
            return new ImageComparison(new Denoiser(method).Repair(new NoiseRecipe(0.2).AddTo(clean)), clean).Psnr();
        }

        Assert.All([Psnr(16), Psnr(32)], psnr => Assert.InRange(psnr, Math.Max(28, Psnr(8) - 1), Psnr(8) + 1));
    }

    private static void AssertRepairs(string method, Func<Plane, Plane> definition) => Assert.All(Noisy, noisy =>
        Assert.Equal(definition(noisy.Frames[0].Color[0]).Values(), new Denoiser(method).Repair(noisy).Values()));

    private static void AssertFlags(IDetector detector, Func<Plane, Plane> definition) => Assert.All(Noisy, noisy =>
    {
        Mask flagged = detector.Detect(noisy.Frames[0], Pictures.Work).Masks[0];
        Assert.Equal(definition(noisy.Frames[0].Color[0]).Values(), flagged.AsPlane().Values());
    });
}
