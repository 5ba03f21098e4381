using ImpulseDenoise.Imaging;
using ImpulseDenoise.Papers.Atirf;
using ImpulseDenoise.Papers.FonSon;
using ImpulseDenoise.Papers.Region;
using ImpulseDenoise.Papers.Ttsd;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Papers;

/// <summary>Cases small enough to check with a pencil. Each asks about the centre sample.</summary>
public class WorkedDetectorTests
{
    [Theory]
    [InlineData(0, true)]
    [InlineData(1, false)]
    [InlineData(254, false)]
    [InlineData(255, true)]
    public void Extreme_flags_only_black_and_white(int centre, bool noisy) => Assert.Equal(noisy, Flags(new ExtremeDetector(), 1, centre));

    [Theory]
    [InlineData(4, true)]
    [InlineData(5, false)]
    [InlineData(250, false)]
    [InlineData(251, true)]
    public void Ttsd_considers_only_samples_within_m_of_an_extreme(int centre, bool noisy) =>
        Assert.Equal(noisy, Flags(new TtsdDetector(), 5, centre, (100, 24)));

    [Fact]
    public void Ttsd_first_threshold_alone_can_flag()
    {
        // Mean 2, every p is 2, so T1 = 2; NS = 2. The centre is at the mean and between the quartiles.
        Assert.True(Flags(new TtsdDetector(), 5, 2, (0, 12), (4, 12)));
    }

    [Theory]
    [InlineData(0.5, false)]
    [InlineData(0.2, true)]
    public void Ttsd_second_threshold_follows_K(double k, bool noisy)
    {
        // Mean 10.58 and deviation 41.6 put the centre 0.206 deviations out; T1 = 54.8 and NS = 10.6; the quartiles are 0 and 4.
        Assert.Equal(noisy, Flags(new TtsdDetector { K = k }, 5, 2, (0, 12), (4, 11), (210, 1)));
    }

    [Theory]
    [InlineData(5, 18, true)]
    [InlineData(7, 16, false)]
    [InlineData(19, 4, true)]
    public void Ttsd_third_threshold_flags_outside_the_quartiles(int darker, int lighter, bool noisy) =>
        Assert.Equal(noisy, Flags(new TtsdDetector(), 5, 2, (0, darker), (4, lighter), (210, 1)));

    [Theory]
    [InlineData(3, 103, 6)]
    [InlineData(5, 105, 12)]
    [InlineData(7, 107, 8)]
    [InlineData(9, 109, 12)]
    public void Atirf_each_stage_clears_at_its_range_and_count(int side, int near, int enough)
    {
        var detector = new AtirfDetector();
        (detector.Ranges, detector.Counts) = (detector.Ranges[..(side / 2)], detector.Counts[..(side / 2)]);
        bool FlagsWith(int value, int count) => Flags(detector, side, 100, (value, count), (200, (side * side) - 1 - count));

        Assert.False(FlagsWith(near, enough));
        Assert.True(FlagsWith(near, enough - 1));
        Assert.True(FlagsWith(near + 1, enough));
    }

    [Theory]
    [InlineData(11, 1, 0, true)] // One difference above HDV.
    [InlineData(10, 1, 0, false)] // Mean 1.25.
    [InlineData(3, 8, 0, false)] // Mean exactly HMV.
    [InlineData(4, 7, 0, true)] // Mean 3.5.
    [InlineData(4, 1, 2, false)] // Each opposite extreme counts 10: mean 3.
    [InlineData(5, 1, 2, true)]
    public void FonSon_weighs_differences_to_the_neighbours(int grey, int greys, int whites, bool noisy) =>
        Assert.Equal(noisy, Flags(new FonSonDetector(), 3, 0, (grey, greys), (255, whites), (0, 8 - greys - whites)));

    [Theory]
    [InlineData(3, false)]
    [InlineData(4, true)]
    public void FonSon_among_extremes_needs_more_than_21_of_the_5x5(int whites, bool noisy) =>
        Assert.Equal(noisy, Flags(new FonSonDetector(), 5, 0, (255, whites), (0, 24 - whites)));

    [Theory]
    [InlineData(20, 20)]
    [InlineData(21, 0)]
    public void Region_spares_components_above_20_pixels_joined_at_corners(int length, int flagged) =>
        Assert.Equal(flagged, Count(new RegionDetector(), Pictures.Draw(30, 30, (x, y, _) => x == y && x < length ? 0 : 90)));

    [Fact]
    public void Region_does_not_join_black_to_white() =>
        Assert.Equal(30, Count(new RegionDetector(), Pictures.Draw(30, 30, (x, y, _) => x != y ? 90 : x < 15 ? 0 : 255)));

    [Fact]
    public void Region_flags_every_extreme_at_high_density()
    {
        // Every other column is white, and each is a component of 30.
        Assert.Equal(450, Count(new RegionDetector(), Pictures.Draw(30, 30, (x, _, _) => x % 2 == 0 ? 90 : 255)));
    }

    [Fact]
    public void Region_does_not_mistake_large_black_and_white_areas_for_dense_noise() =>
        Assert.Equal(1, Count(new RegionDetector(), Pictures.Draw(40, 40, (x, y, _) => x < 20 && (x, y) != (5, 5) ? 0 : 255)));

    [Theory]
    [InlineData(0.06, 10, 2)]
    [InlineData(0.01, 60, 8)]
    public void FonSon_training_takes_the_top_of_the_highest_frequent_group(double share, int hdv, int hmv)
    {
        // Of 80 differences, 79 are 1 and one is 55. The means are 1, or 7.75 for one sample in ten once 55 is admitted.
        var trainer = new FonSonTrainer();
        trainer.Add(Pictures.Draw(30, 3, (x, y, _) => y == 1 && x % 3 == 1 ? 0 : (x, y) == (0, 0) ? 55 : 1).Frames[0], default);

        Assert.Equal(10, trainer.ExtremeSamples);
        Assert.Equal((hdv, hmv), trainer.Thresholds(share, 0.02));
    }

    private static int Count(RegionDetector detector, RasterImage image) =>
        detector.Detect(image.Frames[0], Pictures.Work).Masks[0].Count();

    /// <summary>Lays the neighbours out from the outermost ring inwards, so that small counts stay out of smaller windows.</summary>
    private static bool Flags(IDetector detector, int side, int centre, params (int Value, int Count)[] neighbours)
    {
        int middle = side / 2;
        var samples = new byte[side * side];
        IEnumerable<int> inwards = Enumerable.Range(0, samples.Length)
            .OrderByDescending(i => Math.Max(Math.Abs((i % side) - middle), Math.Abs((i / side) - middle)));
        IEnumerable<int> values = neighbours.SelectMany(run => Enumerable.Repeat(run.Value, run.Count)).Append(centre);
        foreach ((int index, int value) in inwards.Zip(values))
        {
            samples[index] = (byte)value;
        }

        return detector.Detect(RasterImage.FromSamples(side, side, 1, samples).Frames[0], Pictures.Work).Masks[0][middle, middle];
    }
}
