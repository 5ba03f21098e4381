using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto.Scans;

/// <summary>Print that is made of dots like dirt's, and dirt that lies as thick as they do.</summary>
public class DottedPrintTests
{
    public static TheoryData<string> Kinds => ["faint rules", "wide leaders", "fading tint", "scatter plot"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Dotted_print_does_not_make_a_page_speckled(string kind)
    {
        Diagnosis found = new Denoiser().Find(Dotted(kind).Scan()).Diagnosis;

        Assert.Equal((NoiseModel.None, NoiseModel.None), (found.Model, found.Suspected));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Dotted_print_stays_when_the_dirt_round_it_goes(string kind)
    {
        Sheet sheet = Dotted(kind).Dirty(1500, (x, y) => x is < 70 or > 860 || y is < 45 or > 655);
        RasterImage scan = sheet.Scan(), repaired = new Denoiser().Repair(scan);

        Assert.Equal(0, sheet.PrintLost(scan, repaired));
        Assert.InRange(sheet.DirtGone(scan, repaired), 0.5, 1);
    }

    [Fact]
    public void Leaders_stay_when_dirt_lies_among_them()
    {
        static bool TouchesNoDot(double x, double y) => double.Hypot(Math.IEEERemainder(x - 200, 34), Math.IEEERemainder(y - 108, 37)) > 8;
        Sheet sheet = Dotted("wide leaders").Dirty(2500, TouchesNoDot);
        RasterImage scan = sheet.Scan(), repaired = new Denoiser().Repair(scan);

        Assert.NotSame(scan, repaired);
        Assert.Equal(0, sheet.PrintLost(scan, repaired));
    }

    [Fact]
    public void The_highlights_of_an_illustration_are_not_filled_as_pinholes()
    {
        static bool IsPicture(int x, int y) => x is > 250 and < 650 && y is > 350 and < 620;
        Plane page = new Sheet().Prose(60, 7).Dirty().Scan().Frames[0].Color[0];
        RasterImage scan = Pictures.Draw(page.Width, page.Height,
            (x, y, _) => !IsPicture(x, y) ? page[x, y] : Scenes.Uniform(x, y, 3) < 0.004 ? 255 : 0);

        Mask changed = MaskLogic.Differences(scan.Frames[0], new Denoiser().Repair(scan).Frames[0])[0];

        Assert.InRange(changed.Count(), 500, int.MaxValue);
        Assert.Equal(0, Scenes.MaskOf(page.Width, page.Height, (x, y) => IsPicture(x, y) && changed[x, y]).Count());
    }

    [Fact]
    public void Most_of_a_dense_patch_of_toner_goes()
    {
        Sheet sheet = new Sheet().Prose(60, 6)
            .Dirty(9000, (x, y) => Scenes.Uniform((int)x, (int)y) < Math.Exp(-Math.Pow(double.Hypot(x - 500, y - 500) / 110, 2)));
        RasterImage scan = sheet.Scan(), repaired = new Denoiser().Repair(scan);

        Assert.Equal(0, sheet.PrintLost(scan, repaired));
        Assert.InRange(sheet.DirtGone(scan, repaired), 0.7, 1);
    }

    private static Sheet Dotted(string kind)
    {
        Sheet sheet = kind == "scatter plot"
            ? new Sheet().Prose(60, 3)
            : new Sheet().Table(number => kind == "wide leaders" ? "" : $"{number}");
        for (int i = 0; i < 14 * 150; i++)
        {
            (int row, int along) = (i / 150, i % 150);
            bool isShown = Scenes.Uniform(i, 7) < 0.45 + (0.35 * Math.Sin((along / 11.0) + row));
            if (kind == "faint rules" && isShown)
            {
                sheet.Dot(90 + (5 * along), 118 + (37 * row) + (along / 60.0), 0.7);
            }
            else if (kind == "wide leaders" && along < 16)
            {
                sheet.Dot(200 + (34 * along), 108 + (37 * row), 1.4);
                sheet.Write(760, 90 + (37 * row), along == 0 ? $"{17 * row}" : "");
            }
            else if (kind == "fading tint" && row % 2 == 0 && isShown)
            {
                Enumerable.Range(0, 6).Where(line => Scenes.Uniform(i, line, 8) < 0.7).ToList()
                    .ForEach(line => sheet.Dot(90 + (5 * along), 86 + (37 * row) + (5 * line), 0.7));
            }
            else if (kind == "scatter plot" && i < 400)
            {
                double x = Scenes.Uniform(i, 11);
                sheet.Dot(220 + (460 * x), Math.Clamp(540 - (220 * x) + (35 * Scenes.Normal(i, 12)), 240, 620), 1.6);
            }
        }

        return kind == "scatter plot" ? sheet.Box(200, 220, 700, 640) : sheet;
    }
}
