using ImpulseDenoise.Auto.Spots.Series;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto;

public class DefectFinderTests
{
    private const int Side = 160;

    [Fact]
    public void A_dark_frame_gives_its_hot_pixels_and_columns_and_no_grain()
    {
        static bool IsBad(int x, int y) => IsHot(x, y) || x == 77;
        AssertFlags(IsBad, Find(new(), 1, _ => Scenes.Sensor(Side, (x, y) => 500 + (10 * Scenes.Normal(x, y)) + (IsBad(x, y) ? 150 : 0))));
    }

    [Fact]
    public void A_stack_gives_faint_defects_and_no_rays() => AssertFlags(IsHot, Find(new(), 10, frame => Scenes.Sensor(Side, (x, y) =>
        2000 + (20 * Scenes.Normal(x, y, frame)) + (IsHot(x, y) ? 150 : 0) + (Scenes.Uniform(x, y, 50 + frame) < 0.002 ? 30000 : 0))));

    [Fact]
    public void Stuck_pixels_are_found_in_changing_scenes_even_at_mid_grey() =>
        AssertFlags(IsHot, Find(new(), 12, frame => Pictures.Draw(Side, Side, (x, y, _) =>
            IsHot(x, y) ? 128 : Scenes.Photo(x + (7 * frame), y + (5 * frame), frame) + (frame % 2 * 70) - 30).Frames[0]));

    [Fact]
    public void The_detail_of_a_still_scene_is_no_defect()
    {
        Findings findings = Find(new(), 8, frame => Pictures.Draw(Side, Side, (x, y, _) =>
            (x == 60 ? 230 : Scenes.Photo(x, y)) + (2 * Scenes.Normal(x, y, 9 + frame))).Frames[0]);
        Assert.Equal(NoiseModel.None, findings.Diagnosis.Model);
    }

    [Theory]
    [InlineData(0.8, false)]
    [InlineData(0.5, true)]
    public void The_share_decides_about_a_pixel_that_is_bad_half_the_time(double share, bool flagged)
    {
        Findings findings = Find(new() { MinimumShare = share }, 8, frame => Scenes.Sensor(32, (x, y) =>
            900 + (9 * Scenes.Normal(x, y, frame)) + ((x, y) == (5, 6) ? frame % 2 * 900 : 0)));
        AssertFlags((x, y) => flagged && (x, y) == (5, 6), findings);
    }

    [Fact]
    public void Polarity_picks_hot_or_dead()
    {
        static Frame Flat(int frame) =>
            Scenes.Sensor(32, (x, y) => (x, y) == (3, 3) ? 0 : (x, y) == (20, 9) ? 60000 : 9000 + (50 * Scenes.Normal(x, y, frame)));
        AssertFlags((x, y) => (x, y) == (3, 3), Find(new() { Polarity = Polarity.Dark }, 4, Flat));
        AssertFlags((x, y) => (x, y) == (20, 9), Find(new() { Polarity = Polarity.Bright }, 4, Flat));
    }

    [Fact]
    public void Frames_must_exist_and_match()
    {
        var finder = new DefectFinder();
        Assert.Throws<InvalidOperationException>(finder.Result);
        finder.Add(Pictures.Waves(1, 1).Frames[0], Pictures.Work);
        var refusal = Assert.Throws<ArgumentException>(() => finder.Add(Pictures.Waves(9, 8).Frames[0], Pictures.Work));
        Assert.Contains("9x8", refusal.Message, StringComparison.Ordinal);
    }

    private static bool IsHot(int x, int y) => Scenes.Uniform(x, y, 99) < 0.002;

    private static Findings Find(DefectFinder finder, int frames, Func<int, Frame> frame)
    {
        for (int index = 0; index < frames; index++)
        {
            finder.Add(frame(index), Pictures.Work);
        }

        return finder.Result();
    }

    private static void AssertFlags(Func<int, int, bool> expected, Findings findings)
    {
        Mask mask = findings.Masks[0];
        Assert.Empty(Enumerable.Range(0, mask.Flags.Length).Select(i => (X: i % mask.Width, Y: i / mask.Width))
            .Where(p => mask[p.X, p.Y] != expected(p.X, p.Y)).Select(p => (p, mask[p.X, p.Y])).ToList());
    }
}
