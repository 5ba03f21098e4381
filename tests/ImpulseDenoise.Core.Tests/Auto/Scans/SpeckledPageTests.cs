using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto.Scans;

/// <summary>Which pages are paper, and which of those are speckled.</summary>
public class SpeckledPageTests
{
    [Theory]
    [InlineData("leaders")]
    [InlineData("vowel signs")]
    [InlineData("nil dashes")]
    [InlineData("halftone")]
    [InlineData("stipple")]
    [InlineData("three strays")]
    public void A_clean_scan_is_left_as_it_is(string kind)
    {
        Sheet sheet = kind is "halftone" or "stipple" or "three strays" ? new Sheet().Prose(60, 6) : PrintStaysTests.Written(kind, 200);
        for (int i = 0; kind is "halftone" or "stipple" && i < 70 * 40; i++)
        {
            double jitter = kind == "stipple" ? 3 : 0, radius = kind == "stipple" ? 1.2 : 0.6 + (Scenes.Photo(i % 70, i / 70) / 130);
            double x = 200 + (7 * (i % 70)) + (jitter * Scenes.Uniform(i, 1));
            sheet.Dot(x, 330 + (7 * (i / 70)) + (jitter * Scenes.Uniform(i, 2)), radius);
        }

        Diagnosis found = new Denoiser().Find(sheet.Dirty(kind == "three strays" ? 3 : 0).Scan()).Diagnosis;

        Assert.Equal((NoiseModel.None, NoiseModel.None), (found.Model, found.Suspected));
    }

    [Theory]
    [InlineData("Auto", true)]
    [InlineData("Fast", false)]
    public void Some_dozens_of_specks_make_a_page_speckled(string method, bool isBilevel)
    {
        Diagnosis found = new Denoiser(method).Find(new Sheet().Prose(200, 8).Dirty(60).Scan(isBilevel)).Diagnosis;

        Assert.Equal(NoiseModel.Speckle, found.Model);
        Assert.Matches(@"^The page has \d\d speck", found.Reason);
    }

    [Theory]
    [InlineData(true, 4000)]
    [InlineData(false, 1500)]
    public void A_second_run_changes_nothing(bool isBilevel, int specks)
    {
        RasterImage scan = PrintStaysTests.Written("points and commas", 200).Dirty(specks).Scan(isBilevel);
        RasterImage once = new Denoiser().Repair(scan);

        Assert.NotEqual(0, Scenes.Changed(scan.Frames[0], once.Frames[0]));
        Assert.Equal(0, Scenes.Changed(once.Frames[0], new Denoiser().Repair(once).Frames[0]));
    }

    [Fact]
    public void Sensitivity_moves_the_bar()
    {
        RasterImage scan = new Sheet().Prose(60, 16).Dirty(1500).Scan();
        int Changed(double sensitivity) => Scenes.Changed(
            scan.Frames[0], new Denoiser("Auto", new Dictionary<string, object?> { ["Sensitivity"] = sensitivity }).Repair(scan).Frames[0]);

        Assert.InRange(Changed(0.5), Changed(0.1) + 1, Changed(0.9) - 1);
    }

    [Theory]
    [InlineData("bilevel print", true)]
    [InlineData("grey print", true)]
    [InlineData("print under salt-and-pepper", true)]
    [InlineData("a blank dirty sheet", true)]
    [InlineData("a photograph", false)]
    [InlineData("a railing against clouds", false)]
    [InlineData("particles", false)]
    [InlineData("a mask", false)]
    [InlineData("a plot", false)]
    public void Paper_is_told_from_other_pictures(string kind, bool isPaper)
    {
        static bool IsBlob(int x, int y) => Scenes.Uniform(x / 24, y / 24) < 0.3 && double.Hypot((x % 24) - 12, (y % 24) - 12) < 6;
        RasterImage picture = kind switch
        {
            "bilevel print" => new Sheet().Prose(60, 9).Scan(),
            "grey print" => new Sheet().Prose(60, 9).Scan(isBilevel: false),
            "print under salt-and-pepper" => new NoiseRecipe(0.1).AddTo(new Sheet().Prose(60, 14).Scan(isBilevel: false)),
            "a blank dirty sheet" => Pictures.Draw(827, 1169, (x, y, _) => Scenes.Uniform(x / 2, y / 2) < 0.001 ? 0 : 255),
            "a photograph" => Pictures.Draw(400, 300, (x, y, _) => Scenes.Photo(x, y)),
            "a railing against clouds" => Pictures.Draw(400, 300, (x, y, _) =>
                (y > 150 && x % 40 < 6 ? 25 : 215 + (18 * Math.Sin(x / 9.0) * Math.Sin(y / 11.0))) + (2 * Scenes.Normal(x, y))),
            "particles" => Pictures.Draw(400, 300, (x, y, _) => (IsBlob(x, y) ? 40 : 210) + Scenes.Normal(x, y)),
            "a mask" => Pictures.Draw(400, 300, (x, y, _) => IsBlob(x, y) ? 255 : 0),
            _ => Pictures.Draw(400, 300, (x, y, _) => Scenes.Uniform(x / 2, y / 2) < 0.002 ? 0 : x % 60 == 5 || y % 60 == 5 ? 120 : 255),
        };

        Assert.Equal(isPaper, PageOf(picture).IsPaper);
    }

    private static Page PageOf(RasterImage image) =>
        new(image.Frames[0], Criteria.For(image.Frames[0], Polarity.Both, 0.5, null), Pictures.Work);
}
