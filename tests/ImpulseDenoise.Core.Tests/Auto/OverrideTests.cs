using ImpulseDenoise.Auto;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto;

public class OverrideTests
{
    private static readonly RasterImage Photo = Pictures.Draw(128, 128, (x, y, _) => Scenes.Photo(x, y));

    [Theory]
    [InlineData(Polarity.Bright, false, 0)]
    [InlineData(Polarity.Dark, false, 255)]
    [InlineData(Polarity.Bright, true, 255)]
    public void Polarity_leaves_the_other_impulses(Polarity polarity, bool isInk, int left)
    {
        Frame noisy = new NoiseRecipe(0.1).AddTo(Photo).Frames[0];
        noisy = isInk ? new Frame(ColorModel.Cmyk, [.. Enumerable.Repeat(noisy.Color[0], 4)], 8) : noisy;
        float[] repaired = Repair(noisy, new FastDetector { Polarity = polarity }).Color[0].Values();
        Assert.True(repaired.Count(value => value == left) >= noisy.Color[0].Values().Count(value => value == left));
        Assert.InRange(repaired.Count(value => value == 255 - left), 0, 8);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Polarity_holds_for_random_values(bool learned)
    {
        Frame noisy = new NoiseRecipe(0.1) { Model = NoiseModel.RandomValued }.AddTo(Photo).Frames[0];
        AdaptiveDetector detector = learned ? new AutoDetector() : new FastDetector();
        detector.Polarity = Polarity.Bright;
        float[] changes = [.. Repair(noisy, detector).Color[0].Values().Zip(noisy.Color[0].Values(), (after, before) => after - before)];
        Assert.True(changes.Count(change => change < 0) > 500);
        Assert.DoesNotContain(changes, change => change > 0);
    }

    [Fact]
    public void Model_None_flags_nothing() =>
        Assert.False(new FastDetector { Model = NoiseModel.None }
            .Detect(new NoiseRecipe(0.3).AddTo(Photo).Frames[0], Pictures.Work).Masks[0].Any());

    [Fact]
    public void A_given_model_finds_what_is_too_faint_to_be_diagnosed()
    {
        Frame noisy = Scenes.Sensor(96, (x, y) => 3000 + (30 * Scenes.Normal(x, y)) + ((x, y) == (40, 50) ? 270 : 0));
        Assert.False(new FastDetector().Detect(noisy, Pictures.Work).Masks[0].Any());
        Findings findings = new FastDetector { Model = NoiseModel.HotPixels }.Detect(noisy, Pictures.Work);
        Assert.Equal(NoiseModel.HotPixels, findings.Diagnosis.Model);
        Assert.True(findings.Masks[0][40, 50]);
    }

    [Fact]
    public void Higher_sensitivity_flags_more()
    {
        Frame random = new NoiseRecipe(0.1) { Model = NoiseModel.RandomValued }.AddTo(Photo).Frames[0];
        Frame hot = Scenes.Sensor(128, (x, y) =>
            3000 + (30 * Scenes.Normal(x, y)) + (Scenes.Uniform(x, y) < 0.02 ? 2000 * Scenes.Uniform(y, x, 1) : 0));
        foreach (Frame frame in new[] { random, hot })
        {
            int Count(double sensitivity) => new FastDetector { Sensitivity = sensitivity }.Detect(frame, Pictures.Work).Masks[0].Count();
            Assert.True(Count(0.2) < Count(0.5) && Count(0.5) < Count(0.8));
        }
    }

    [Theory]
    [InlineData(null, 25 + 400)]
    [InlineData(24, 25 + 400)]
    [InlineData(25, 400)]
    public void The_largest_speck_is_honoured_on_a_bilevel_page(int? largest, int inkLeft)
    {
        Frame page = Pictures.Draw(100, 100, (x, y, _) => (x / 5, y / 5) == (2, 2) || (x / 20, y / 20) == (3, 3) ? 0 : 255).Frames[0];
        Assert.Equal(inkLeft, Repair(page, new FastDetector { MaxSpeckSize = largest }).Color[0].Values().Count(value => value == 0));
    }

    [Fact]
    public void A_users_mask_on_a_bilevel_page_brings_no_grey()
    {
        Frame page = Pictures.Draw(40, 40, (x, _, _) => x < 20 ? 0 : 255).Frames[0];
        Mask band = Scenes.MaskOf(40, 40, (_, y) => y is 10 or 11);
        Frame repaired = new FastRestorer().Restore(Scenes.Paint(page, band, 255), new Findings([band]), Pictures.Work);
        Assert.Equal(0, Scenes.Changed(page, repaired));
    }

    private static Frame Repair(Frame frame, AdaptiveDetector detector) =>
        new FastRestorer().Restore(frame, detector.Detect(frame, Pictures.Work), Pictures.Work);
}
