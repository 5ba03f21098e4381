using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto;

/// <summary>Frames of one camera as evidence for each other.</summary>
public class SeriesTests
{
    private const int Side = 200, Count = 6;

    [Theory]
    [InlineData(1.0)]
    [InlineData(2.5)]
    public void Where_the_sky_moves_faint_sites_go_and_the_stars_stay(double width)
    {
        double[][] skies = [.. Enumerable.Range(0, Count).Select(frame => Sky.Field(Side, width, 0.005, shift: 7.3 * frame))];
        double Light(int x, int y, int frame) => Sky.Grain(x, y, frame) + (300 * skies[frame][(y * Side) + x]);
        Frame[] noisy = Frames((x, y, frame) => Light(x, y, frame) + (IsSite(x, y) ? 75 : 0));

        Frame[] repaired = RepairTogether(noisy);

        Assert.InRange(ShareChanged(noisy, repaired, (x, y, _) => IsSite(x, y)), 0.9, 1);
        Assert.InRange(ShareChanged(noisy, repaired, (x, y, frame) => skies[frame][(y * Side) + x] > 0.5 && !IsSite(x, y)), 0, 0.002);
        Assert.InRange(ShareChanged(noisy, [.. noisy.Select(Alone)], (x, y, _) => IsSite(x, y)), 0, 0.5);
    }

    [Fact]
    public void In_a_still_crowded_sky_of_stars_a_pixel_wide_the_hits_go()
    {
        double[] stars = Sky.Field(Side, width: 1, share: 0.03);
        Frame[] noisy = Frames((x, y, frame) => Still(stars, x, y, frame) + (IsHit(x, y, frame) ? 400 + (6000 * Scenes.Uniform(x, y)) : 0));

        Frame[] repaired = RepairTogether(noisy);

        Assert.InRange(ShareChanged(noisy, repaired, IsHit), 0.9, 1);
        Assert.InRange(ShareChanged(noisy, repaired, (x, y, frame) => stars[(y * Side) + x] > 0.5 && !IsHit(x, y, frame)), 0, 0.002);
    }

    [Theory]
    [InlineData("variable star")]
    [InlineData("meteor")]
    [InlineData("moving particle")]
    public void What_changes_in_a_still_sky_stays_while_the_hits_go(string kind)
    {
        double[] stars = Sky.Field(Side, width: 1.2, share: 0.005);
        static double Point(double across, double down) => Math.Pow(0.15, (across * across) + (down * down));
        double Own(int x, int y, int frame) => 3000 * kind switch
        {
            "variable star" => (frame == 2 ? 1 : 0.2) * Point(x - 100, y - 100),
            "meteor" => frame == 2 && x is > 50 and < 150 ? Point(0, y - 80 - (x / 5.0)) : 0,
            _ => Point(x - 80 - (6.2 * frame), y - 90 - (3.1 * frame)),
        };
        Frame[] noisy = Frames((x, y, frame) => Still(stars, x, y, frame) + Own(x, y, frame) + (IsHit(x, y, frame) ? 3000 : 0));

        Frame[] repaired = RepairTogether(noisy);

        Assert.Equal(0, ShareChanged(noisy, repaired, (x, y, frame) => Own(x, y, frame) > 100 && !IsHit(x, y, frame)));
        Assert.InRange(ShareChanged(noisy, repaired, IsHit), 0.9, 1);
    }

    [Fact]
    public void Lettering_that_stays_over_a_moving_scene_is_no_defect()
    {
        static bool IsStamp(int x, int y) => y is > 15 and < 32 && Scenes.IsInk(x, y);
        Frame[] frames = Frames((x, y, frame) => IsStamp(x, y) ? 60000 : 200 * Scenes.Photo(x + (31 * frame), y, frame));

        Assert.Equal(0, ShareChanged(frames, RepairTogether(frames), (x, y, _) => IsStamp(x, y)));
    }

    [Fact]
    public void Pages_count_as_files_do_in_any_order_and_beside_any_number_of_other_series()
    {
        Frame[] noisy = Frames((x, y, frame) => (100 * Scenes.Photo(x + (31 * frame), y, frame)) + (IsSite(x, y) ? 4000 : 0));
        RasterImage[] strangers =
            [.. Enumerable.Range(40, 5).Select(side => new RasterImage([Scenes.Sensor(side, (x, y) => Sky.Grain(x, y))]))];

        RasterImage[] mixed = RepairTogether([.. strangers, new([noisy[5], noisy[0]]), new(noisy[1..5])]);

        Assert.Equal(strangers, mixed[..5]);
        Frame[] reordered = [mixed[5].Frames[1], .. mixed[6].Frames, mixed[5].Frames[0]];
        Assert.Equal(0, RepairTogether(noisy).Zip(reordered, Scenes.Changed).Sum());
        Assert.InRange(ShareChanged(noisy, reordered, (x, y, _) => IsSite(x, y)), 0.5, 1);
    }

    private static bool IsSite(int x, int y) => Scenes.Uniform(x, y, 99) < 0.002;

    private static bool IsHit(int x, int y, int frame) => Scenes.Uniform(x / (1 + (2 * (y % 2))), y, 200 + frame) < 0.001;

    /// <summary>The stars twinkle, and have the grain of their own light.</summary>
    private static double Still(double[] stars, int x, int y, int frame)
    {
        double light = 300 * stars[(y * Side) + x];
        return Sky.Grain(x, y, frame) + (light * (1 + (0.05 * Math.Sin(frame)))) + (Math.Sqrt(light) * Scenes.Normal(x, y, 50 + frame));
    }

    private static Frame[] Frames(Func<int, int, int, double> counts) =>
        [.. Enumerable.Range(0, Count).Select(frame => Scenes.Sensor(Side, (x, y) => counts(x, y, frame)))];

    private static Frame Alone(Frame frame) => new Denoiser().Repair(new([frame])).Frames[0];

    private static Frame[] RepairTogether(Frame[] frames) =>
        [.. RepairTogether([.. frames.Select(frame => new RasterImage([frame]))]).Select(image => image.Frames[0])];

    private static RasterImage[] RepairTogether(RasterImage[] images)
    {
        var denoiser = new Denoiser();
        var evidence = denoiser.NewSeriesSurvey(default).Run(images.Length, indices => indices.Select(index => images[index]));
        return [.. images.Select((image, index) => denoiser.Restore(denoiser.Find(image, evidence[index], default)))];
    }

    private static double ShareChanged(Frame[] before, Frame[] after, Func<int, int, int, bool> counts) =>
        (from frame in Enumerable.Range(0, Count)
         from y in Enumerable.Range(0, Side)
         from x in Enumerable.Range(0, Side)
         where counts(x, y, frame)
         select before[frame].Color[0][x, y] != after[frame].Color[0][x, y] ? 1 : 0).Average();
}
