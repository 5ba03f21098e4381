using ImpulseDenoise.Imaging;
using ImpulseDenoise.Quality;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Quality;

[Trait("Category", "Vector")]
public class ImageComparisonTests
{
    // From scikit-image 0.19.3, with gaussian_weights=True, sigma=1.5 and use_sample_covariance=False.
    [Theory]
    [InlineData(64, 48, 1, 8, 21.391126, 0.6953602)]
    [InlineData(300, 150, 1, 8, 21.608921, 0.6581614)]
    [InlineData(40, 33, 3, 8, 21.5067218, 0.7228502)]
    [InlineData(50, 40, 1, 16, 21.1167559, 0.6931863)]
    [InlineData(50, 40, 1, 32, 21.1167559, 0.6931863)]
    [InlineData(11, 11, 1, 8, 20.7578255, 0.9982378)]
    public void Psnr_and_Ssim_agree_with_scikit_image(int width, int height, int channels, int depth, double psnr, double ssim)
    {
        int Clean(int x, int y, int c) => x < width / 2 ? 250 : ((x * x) + (3 * y) + (40 * c)) % 256;
        int Spoilt(int x, int y, int c) =>
            ((x * 31) + (y * 17) + c) % 97 == 0 ? 0 : Clean(x, y, c) + (((x * 7) + (y * y * 3) + c) % 11) - 5;
        var comparison = new ImageComparison(
            Pictures.Draw(width, height, (x, y, c) => Spoilt(x, y, c), channels, depth),
            Pictures.Draw(width, height, (x, y, c) => Clean(x, y, c), channels, depth));

        Assert.Equal(psnr, comparison.Psnr(), 1e-5);
        Assert.Equal(ssim, comparison.Ssim(), 2e-5);
    }

    [Fact]
    public void Errors_and_enhancement_by_hand()
    {
        var comparison = new ImageComparison(Pictures.Parse("11 20 / 27 40"), Pictures.Parse("10 20 / 30 40"));

        Assert.Equal((2.5, 1.0), (comparison.Mse(), comparison.Mae()));
        Assert.Equal(10, comparison.Ief(Pictures.Parse("0 20 / 30 40")));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(30, 20)]
    public void Identical_images_score_perfectly(int width, int height)
    {
        var same = new ImageComparison(Pictures.Waves(width, height), Pictures.Waves(width, height));

        Assert.Equal(double.PositiveInfinity, same.Psnr());
        Assert.All([same.Ssim(), same.Iqi(), same.Fom()], score => Assert.Equal(1, score, 1e-6));
    }

    [Fact]
    public void Depths_may_differ_but_sizes_may_not()
    {
        RasterImage deep = Pictures.Draw(4, 4, (_, _, _) => 102, depth: 16), shallow = Pictures.Draw(4, 4, (_, _, _) => 100);

        Assert.Equal(4, new ImageComparison(deep, shallow).Mse(), 1e-3);
        Assert.Throws<ArgumentException>(() => new ImageComparison(Pictures.Waves(4, 4), Pictures.Waves(4, 5)));
    }

    [Fact]
    public void Iqi_of_a_doubled_image_is_its_luminance_times_its_contrast()
    {
        // Correlation 1; luminance and contrast are each 2 * 2 / (1 + 4).
        var doubled = new ImageComparison(Pictures.Draw(12, 40, (x, y, _) => 2 * (x + y)), Pictures.Draw(12, 40, (x, y, _) => x + y));

        Assert.Equal(0.64, doubled.Iqi(), 1e-9);
        Assert.All(doubled.IqiMap().Values(), value => Assert.Equal(0.64, value, 1e-6));
    }

    [Fact]
    public void The_Ssim_map_dips_only_around_a_fault()
    {
        RasterImage faulty = Pictures.Draw(200, 30, (x, y, _) => (x, y) == (150, 15) ? 255 : 99);

        RasterImage map = new ImageComparison(faulty, Pictures.Draw(200, 30, (_, _, _) => 99)).SsimMap();

        Assert.InRange(map.GetSample(150, 15), 0, 0.1);
        Assert.Equal(1, map.GetSample(144, 15), 1e-6);
    }

    [Fact]
    public void An_edge_three_pixels_off_has_half_the_merit()
    {
        static RasterImage Step(int at) => Pictures.Draw(40, 20, (x, _, _) => x < at ? 50 : x == at ? 125 : 200);

        Assert.Equal(0.5, new ImageComparison(Step(23), Step(20)).Fom(), 1e-9);
    }

    [Fact]
    public void Merit_is_over_the_larger_count_of_edges()
    {
        Mask one = new(5, 5) { [0, 0] = true }, two = new(5, 5) { [0, 0] = true, [3, 4] = true };

        Assert.Equal(0.5, FigureOfMerit.Measure(one, two, Pictures.Work));
        Assert.Equal((1 + (9 / 34.0)) / 2, FigureOfMerit.Measure(two, one, Pictures.Work), 1e-12);
    }

    [Fact]
    public void Detection_rates_are_over_the_number_of_noisy_samples()
    {
        Mask flagged = new(6, 1, [255, 255, 255, 0, 255, 255]), truth = new(6, 1, [255, 255, 255, 255, 0, 0]);

        DetectionScore score = DetectionScore.Of([flagged], [truth]);

        Assert.Equal((1L, 2L), (score.Missed, score.FalseAlarms));
        Assert.Equal((0.25, 0.5, 0.6, 0.75), (score.Mdr, score.Fdr, score.Precision, score.Recall));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(32)]
    public void A_pixel_counts_as_changed_once_however_many_channels_differ(int depth)
    {
        RasterImage before = Pictures.Draw(70, 2, (_, _, _) => 9, 3, depth);
        RasterImage after = Pictures.Draw(70, 2, (x, y, c) => (x, y) == (3, 0) || (x, y, c) == (69, 1, 2) ? 10 : 9, 3, depth);

        Assert.Equal(2, Difference.ChangedPixels(before, after, Pictures.Work));
    }
}
