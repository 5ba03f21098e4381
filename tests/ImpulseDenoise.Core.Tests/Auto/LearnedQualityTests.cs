using ImpulseDenoise.Auto.Dense.Finding;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Tests.Support;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.PixelFormats;
using static ImpulseDenoise.Tests.Auto.LearnedModelTests;

namespace ImpulseDenoise.Tests.Auto;

/// <summary>What the shipped weights must achieve, on a scene of edges and stripes.</summary>
public class LearnedQualityTests
{
    private const int Side = 96;

    [Theory]
    [InlineData(1, 8, 0.1)]
    [InlineData(1, 8, 0.3)]
    [InlineData(1, 8, 0.6)]
    [InlineData(1, 16, 0.5)]
    [InlineData(1, 32, 0.5)]
    [InlineData(3, 8, 0.5)]
    public void Known_samples_are_restored_better_than_by_smooth_interpolation(int channels, int depth, double density)
    {
        RasterImage clean = Pictures.Draw(Side, Side, Scene, channels, depth), noisy = new NoiseRecipe(density).AddTo(clean);

        Assert.InRange(GainOverBiharmonic(clean, noisy), 1, 30);
    }

    [Fact]
    public void Whole_pixels_of_a_colour_picture_gain_as_much()
    {
        RasterImage clean = Pictures.Draw(Side, Side, Scene, channels: 3);

        Assert.InRange(GainOverBiharmonic(clean, new NoiseRecipe(0.3) { SharedChannels = true }.AddTo(clean)), 1, 30);
    }

    [Fact]
    public void Deep_data_in_a_sliver_of_its_range_gains_as_much()
    {
        RasterImage clean = Pictures.Draw(Side, Side, (x, y, channel) => 100 + (Scene(x, y, channel) / 100), depth: 16);

        Assert.InRange(GainOverBiharmonic(clean, new NoiseRecipe(0.5).AddTo(clean)), 1, 30);
    }

    [Theory]
    [InlineData(NoiseModel.RandomValued, 8, 0.1)]
    [InlineData(NoiseModel.RandomValued, 16, 0.4)]
    [InlineData(NoiseModel.Ranged, 8, 0.3)]
    public void Impulses_are_repaired_better_than_by_a_median_and_with_few_false_flags(NoiseModel model, int depth, double density)
    {
        RasterImage clean = Pictures.Draw(Side, Side, Scene, depth: depth), noisy = new NoiseRecipe(density) { Model = model }.AddTo(clean);

        Findings found = new LearnedDetector().Detect(noisy.Frames[0], Pictures.Work);

        Assert.InRange(Psnr(clean, found.Proposal) - Psnr(clean, new Denoiser("Median").Repair(noisy).Frames[0]), 3, 30);
        int falseFlags = found.Masks[0].Flags.Zip(noisy.Truth.Hits[0][0].Flags).Count(pair => pair.First > pair.Second);
        Assert.InRange(falseFlags, 0, density * Side * Side / 8);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Jpeg_smear_is_removed(int channels)
    {
        RasterImage clean = Pictures.Draw(Side, Side, Scene, channels), noisy = new NoiseRecipe(0.1).AddTo(clean);
        byte At(int i, int channel) => (byte)noisy.GetSample(i % Side, i / Side, channel % channels);
        using var pixels = Image.LoadPixelData<Rgb24>(
            [.. Enumerable.Range(0, Side * Side).Select(i => new Rgb24(At(i, 0), At(i, 1), At(i, 2)))], Side, Side);
        using var file = new MemoryStream();
        pixels.SaveAsJpeg(file, new JpegEncoder { Quality = 75 });
        using var decoded = Image.Load<Rgb24>(file.ToArray());
        RasterImage smeared = Pictures.Draw(Side, Side, (x, y, channel) =>
            channel == 0 ? decoded[x, y].R : channel == 1 ? decoded[x, y].G : decoded[x, y].B, channels);

        Assert.InRange(Psnr(clean, Repair("smear", smeared, Pictures.Work)) - Psnr(clean, smeared.Frames[0]), 8, 30);
    }

    [Theory]
    [InlineData(1, 255)]
    [InlineData(1, 90)]
    [InlineData(3, 230)]
    public void Removing_smear_leaves_a_blank_area_exactly_as_it_was(int channels, int level)
    {
        RasterImage blank = Pictures.Draw(40, 40, (_, _, channel) => level - (20 * channel), channels);

        Assert.Equal(blank.Values(), Values(Repair("smear", blank, Pictures.Work)));
    }

    private static double Scene(int x, int y, int channel) =>
        (12 * channel) + (Math.Sqrt(((x - 40) * (x - 40)) + ((y - 44) * (y - 44))) < 30
            ? 150 + (45 * Math.Sin((0.9 * x) + (0.5 * y)))
            : 60 + (0.3 * y) + (35 * Math.Tanh(x - 70 - (0.2 * y))));

    private static double GainOverBiharmonic(RasterImage clean, RasterImage noisy) =>
        Psnr(clean, Repair("known", noisy, Pictures.Work))
            - Psnr(clean, new BiharmonicRestorer().Restore(noisy.Frames[0], new(noisy.Truth.Hits[0]), Pictures.Work));

    private static double Psnr(RasterImage clean, Frame frame) =>
        -10 * Math.Log10(clean.Values().Zip(Values(frame), (a, b) => Math.Pow((a - b) / frame.Range.Span, 2)).Average());
}
