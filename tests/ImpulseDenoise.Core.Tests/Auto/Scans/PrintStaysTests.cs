using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto.Scans;

/// <summary>Each kind of mark that a despeckler takes for dirt, on a page that is dirty enough to be repaired.</summary>
public class PrintStaysTests
{
    public static TheoryData<string, int, bool> Pages => new()
    {
        { "minus signs", 150, true },
        { "minus signs", 200, false },
        { "minus signs", 300, true },
        { "points and commas", 150, false },
        { "points and commas", 200, true },
        { "leading points", 200, true },
        { "nil dashes", 200, true },
        { "footnote digits", 200, true },
        { "vowel signs", 200, true },
        { "vowel signs", 300, false },
        { "letterhead", 300, true },
        { "faint stamp", 300, true },
        { "leaders", 200, true },
    };

    [Theory]
    [MemberData(nameof(Pages))]
    public void Most_dirt_goes_and_all_print_stays(string kind, int dpi, bool isBilevel)
    {
        Sheet sheet = Written(kind, dpi).Dirty();
        RasterImage scan = sheet.Scan(isBilevel), repaired = new Denoiser().Repair(scan);

        Assert.Equal(0, sheet.PrintLost(scan, repaired));
        Assert.InRange(sheet.DirtGone(scan, repaired), 0.5, 1);
    }

    [Fact]
    public void Points_stay_between_figures_that_have_broken_up()
    {
        Sheet sheet = new Sheet().Prose(60, 4), points = new();
        Each(40, cell =>
        {
            (double x, double top) = (150 + (cell % 5 * 130), 260 + (cell / 5 * 40));
            sheet.Write(x, top, $"{10 + cell}.{99 - cell}", force: 0.43);
            points.Write(x + 28.5, top, ".");
        });
        RasterImage scan = sheet.Dirty().Scan(), repaired = new Denoiser().Repair(scan);

        Assert.Equal(0, points.PrintLost(scan, repaired));
        Assert.InRange(sheet.DirtGone(scan, repaired), 0.5, 1);
    }

    [Fact]
    public void Dirt_in_the_margins_costs_the_table_nothing()
    {
        Sheet sheet = Written("minus signs", 200).Dirty(1500, (x, y) => x is < 60 or > 860 || y is < 50 or > 650);
        RasterImage scan = sheet.Scan(), repaired = new Denoiser("Fast").Repair(scan);

        Assert.Equal(0, sheet.PrintLost(scan, repaired));
        Assert.InRange(sheet.DirtGone(scan, repaired), 0.75, 1);
    }

    [Theory]
    [InlineData("Auto", true)]
    [InlineData("Auto", false)]
    [InlineData("Fast", true)]
    public void Decimal_points_outlast_salt_and_pepper(string method, bool isJpeg)
    {
        Sheet sheet = Written("points and commas", 200);
        RasterImage clean = sheet.Scan(isBilevel: !isJpeg), noisy = new NoiseRecipe(0.02).AddTo(clean);
        noisy = isJpeg ? Scenes.ThroughJpeg(noisy) : noisy;

        Frame repaired = new Denoiser(method).Repair(noisy).Frames[0];

        Assert.Equal(0, Marks.Lost(clean.Frames[0], repaired));
        Assert.InRange(Scenes.RmsLevels(clean.Frames[0], repaired), 0, Scenes.RmsLevels(clean.Frames[0], noisy.Frames[0]) / 2);
    }

    [Theory]
    [InlineData("Model", "Speckle")]
    [InlineData("IncludeSuspected", true)]
    [InlineData("Sensitivity", 1.0)]
    public void No_setting_takes_a_sign_from_a_number(string parameter, object value)
    {
        Sheet sheet = Written("minus signs", 200).Dirty();
        RasterImage scan = sheet.Scan();
        RasterImage repaired = new Denoiser("Auto", new Dictionary<string, object?> { [parameter] = value }).Repair(scan);

        Assert.Equal(0, sheet.PrintLost(scan, repaired));
        Assert.InRange(sheet.DirtGone(scan, repaired), 0.6, 1);
    }

    internal static Sheet Written(string kind, int dpi)
    {
        var sheet = new Sheet(dpi);
        switch (kind)
        {
            case "minus signs":
                return sheet.Table(number => number % 3 == 0 ? $"-{number % 97}" : $"{number % 89}");
            case "points and commas":
                return sheet.Table(number => $"{number / 100}{(number % 4 == 0 ? ',' : '.')}{number % 100:00}");
            case "leading points":
                return sheet.Table(number => $".{number % 1000:000}");
            case "nil dashes":
                return sheet.Table(number => number % 5 < 2 ? "   -" : $"{number}");
            case "footnote digits":
                Each(12, line =>
                    sheet.Write(sheet.Write(110, 90 + (40 * line), "one base house has an oboe"), 86 + (40 * line), $"{line}", 10));
                return sheet;
            case "vowel signs":
                Each(11 * 40, letter => Pointed(sheet, 120 + (letter % 40 * 16.5), 80 + (letter / 40 * 50), letter));
                return sheet;
            case "letterhead":
                sheet.Write(330, 50, "104 ash house  onane 2281  65 10", 8);
                return sheet.Prose(200, 10);
            case "faint stamp":
                Each(2, line => sheet.Write(420, 60 + (45 * line), "seen 12 08 1987", 30, force: 0.43));
                return sheet.Prose(260, 9);
            default:
                Each(13, line =>
                    sheet.Write(110, 90 + (40 * line), $"{"one base house"[..(14 - (line % 5))]} {new string('.', 44)} {17 * line}"));
                return sheet;
        }
    }

    private static void Each(int count, Action<int> action) => Enumerable.Range(0, count).ToList().ForEach(action);

    /// <summary>A letter with no ascender, and one to three dots or a bar under it, as in pointed Hebrew.</summary>
    private static void Pointed(Sheet sheet, double x, double top, int index)
    {
        int sign = (int)(6 * Scenes.Uniform(index, 1));
        if (index % 6 == 5)
        {
            return;
        }

        sheet.Write(x, top, $"{"nuose"[(int)(5 * Scenes.Uniform(index, 2))]}");
        (double X, double Y)[][] signs =
            [[(5, 25)], [(2.5, 25), (7.5, 25)], [(5, 24), (5, 29)], [(2.5, 24), (7.5, 24), (5, 28.5)], [(1, 2)]];
        if (sign < signs.Length)
        {
            Array.ForEach(signs[sign], dot => sheet.Dot(x + dot.X, top + dot.Y, 1.4));
        }
        else
        {
            sheet.Write(x + 2.5, top + 13, "-");
        }
    }
}
