using ImpulseDenoise.Auto.Check;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto;

/// <summary>Dots that a program placed stay, even where suspects are included.</summary>
public class DrawnDotTests
{
    private const int Side = 160;

    private static readonly Denoiser Eager = new("Auto", new Dictionary<string, object> { ["IncludeSuspected"] = true });

    [Theory]
    [InlineData(0.003)]
    [InlineData(0.013)]
    [InlineData(0.08)]
    public void Red_dots_that_mark_cells_on_black_stay(double share)
    {
        double Level(int x, int y, int channel) => channel == 0 && Scenes.Uniform(x, y) < share ? 255 - (9 * Scenes.Uniform(x, y, 1)) : 0;
        RasterImage marks = Pictures.Draw(Side, Side, Level, channels: 3);

        Assert.Same(marks, Eager.Repair(marks));
    }

    [Fact]
    public void A_few_black_pixels_on_a_white_mask_stay()
    {
        RasterImage mask = Pictures.Draw(3 * Side, 3 * Side, (x, y, _) => Scenes.Uniform(x, y) < 0.0001 ? 0 : 255, channels: 3);

        Assert.Same(mask, Eager.Repair(mask));
    }

    [Fact]
    public void The_dots_of_an_ordered_dither_are_told_from_random_ones()
    {
        const int Step = 85;
        static int Corner(int x, int y) => (2 * ((x ^ y) & 1)) + (y & 1);
        static double Threshold(int x, int y) => ((16 * Corner(x, y)) + (4 * Corner(x / 2, y / 2)) + Corner(x / 4, y / 4)) / 64.0;
        static double Shade(int x, int y, int channel) => (Step * (channel + 1)) - 4 + (Scenes.Photo(x / 4, y / 4, channel) / 40);
        static string SignOf(Func<int, int, double> threshold)
        {
            Frame frame = Pictures.Draw(
                Side, Side, (x, y, channel) => Step * Math.Floor((Shade(x, y, channel) / Step) + threshold(x, y)), channels: 3).Frames[0];
            var page = new Page(frame, Criteria.For(frame, Polarity.Both, 0.5, null), Pictures.Work);
            return DrawnDots.Sign([.. page.Peaks.Where(peak => peak.IsPlain)], page, NoiseModel.RandomValued);
        }

        Assert.Contains("dither", SignOf(Threshold));
        Assert.Null(SignOf((x, y) => Scenes.Uniform(x, y)));
    }
}
