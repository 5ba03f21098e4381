using ImpulseDenoise.Auto.Scans;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto.Scans;

/// <summary>What is given back after a repair of dense noise. The repairs are made up, so that each has one known fault.</summary>
public class ErasedPrintTests
{
    [Fact]
    public void Pepper_is_not_given_back_to_black_print_with_soft_edges()
    {
        Frame scan = new Sheet().Prose(60, 16).Scan(isBilevel: false).Frames[0];
        RasterImage clean = Pictures.Draw(scan.Width, scan.Height, (x, y, _) => Math.Clamp((scan.Color[0][x, y] - 40) * 1.4, 0, 240));
        Frame noisy = new NoiseRecipe(0.05).AddTo(clean).Frames[0];

        Frame result = ScanSpecialist.SparePrint(PageOf(noisy), clean.Frames[0]);

        Assert.InRange(Scenes.Changed(clean.Frames[0], result), 0, Scenes.Changed(clean.Frames[0], noisy) / 200);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Long_dashes_are_given_back_though_the_repair_took_nothing_else_but_leaders(bool hasLeaders)
    {
        Sheet whole = new Sheet().Prose(60, 8), robbed = new Sheet().Prose(60, 8);
        for (int line = 0; line < 4; line++)
        {
            whole.Write(110, 400 + (60 * line), hasLeaders ? new string('.', 50) : "");
            for (int part = 0; part < 5; part++)
            {
                whole.Write(700 + (4 * part), 400 + (60 * line), "-");
            }
        }

        Frame page = whole.Scan(isBilevel: false).Frames[0], repaired = robbed.Scan(isBilevel: false).Frames[0];

        Assert.InRange(Marks.Lost(page, repaired), 4, 204);
        Assert.Equal(0, Marks.Lost(page, ScanSpecialist.SparePrint(PageOf(page), repaired)));
    }

    private static Page PageOf(Frame frame) => new(frame, Criteria.For(frame, Polarity.Both, 0.5, null), Pictures.Work);
}
