using CsCheck;
using ImpulseDenoise.Auto.Spots.Series;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto;

/// <summary>Noise that has had a life, or that came from a camera or a scanner.</summary>
public class RealNoiseTests
{
    private const int Side = 192;

    private static readonly RasterImage Photo = Pictures.Draw(Side, Side, (x, y, _) => Scenes.Photo(x, y));

    [Theory]
    [InlineData("doubled")]
    [InlineData("blurred")]
    [InlineData("blobs")]
    [InlineData("dropouts")]
    [InlineData("dead columns")]
    [InlineData("one patch")]
    public void Auto_removes_nine_tenths_of_the_error_and_changes_only_what_it_flags(string kind)
    {
        static double Struck(int x, int y, int across, int down, double share) => Scenes.Uniform(x / across, y / down, 3) < share
            ? 255 * Math.Round(Scenes.Uniform(x / across, y / down, 4))
            : Scenes.Photo(x, y);
        double Level(int x, int y, double strength) => kind switch
        {
            "doubled" => Struck(x / 2, y / 2, 1, 1, 0.05 * strength),
            "blurred" => Enumerable.Range(0, 4).Average(i => Struck(x + (i % 2), y + (i / 2), 1, 1, 0.04 * strength)),
            "blobs" => Struck(x, y, 3, 3, 0.03 * strength),
            "dropouts" => Struck(x, y, 9, 1, 0.02 * strength),
            "dead columns" => strength > 0 && x is 17 or 90 or 120 ? 0 : Scenes.Photo(x, y),
            _ => Struck(x, y, 1, 1, x is > 60 and < 130 && y is > 40 and < 100 ? 0.2 * strength : 0),
        };
        Frame clean = Pictures.Draw(Side, Side, (x, y, _) => Level(x, y, 0)).Frames[0];
        RasterImage noisy = Pictures.Draw(Side, Side, (x, y, _) => Level(x, y, 1));

        NoiseMap map = new Denoiser().Find(noisy);
        Frame repaired = new Denoiser().Restore(map).Frames[0];

        Assert.InRange(Math.Pow(Scenes.RmsLevels(clean, repaired) / Scenes.RmsLevels(clean, noisy.Frames[0]), 2), 0, 0.1);
        Assert.DoesNotContain(
            noisy.Values().Zip(repaired.Color[0].Values(), map.Pages[0].Masks[0].Flags), one => one.First != one.Second && one.Third == 0);
    }

    [Theory]
    [InlineData(NoiseModel.HotPixels, 0.002, 1)]
    [InlineData(NoiseModel.HotPixels, 0.002, 3)]
    [InlineData(NoiseModel.Mixed, 0.05, 1)]
    [InlineData(NoiseModel.Mixed, 0.05, 3)]
    public void What_a_recipe_adds_is_named_and_repaired(NoiseModel model, double density, int channels)
    {
        RasterImage clean = Pictures.Draw(Side, Side, (x, y, channel) => (0.8 * Scenes.Photo(x, y)) + (9 * channel), channels);
        RasterImage noisy = new NoiseRecipe(density) { Model = model }.AddTo(clean);

        NoiseMap map = new Denoiser().Find(noisy);

        Assert.Equal(model, map.Diagnosis.Model);
        double before = Scenes.RmsLevels(clean.Frames[0], noisy.Frames[0]);
        Assert.InRange(Scenes.RmsLevels(clean.Frames[0], new Denoiser().Restore(map).Frames[0]), 0, before / 3);
    }

    [Theory]
    [InlineData("Auto", 0, 255)]
    [InlineData("Fast", 0, 255)]
    [InlineData("Auto", 35, 225)]
    public void Clumps_of_toner_go_and_every_dot_of_the_print_stays(string method, int ink, int paper)
    {
        const int Page = 624;
        RasterImage clean = Pictures.Draw(Page, Page, (x, y, _) => Paper.IsInk(x, y) ? ink : paper);
        RasterImage noisy = new NoiseRecipe(0.01) { Model = NoiseModel.Speckle }.AddTo(clean);

        NoiseMap map = new Denoiser(method).Find(noisy);
        float[] after = new Denoiser(method).Restore(map).Values();

        // A clump that touches a letter is part of it.
        static bool IsClear(int x, int y) => !Enumerable.Range(0, 49).Any(i => Paper.IsInk(x + (i % 7) - 3, y + (i / 7) - 3));
        int Strays(float[] page) => page.Where((level, i) => level < 128 && IsClear(i % Page, i / Page)).Count();
        Assert.Equal(NoiseModel.Speckle, map.Diagnosis.Model);
        Assert.InRange(Strays(after), 0, Strays(noisy.Values()) / 4);
        Assert.DoesNotContain(Enumerable.Range(0, after.Length), i => Paper.IsDot(i % Page, i / Page) && after[i] > 128);
    }

    [Theory]
    [InlineData("Auto")]
    [InlineData("Fast")]
    public void A_dozen_demosaiced_sites_in_a_large_photograph_go_and_nothing_far_from_them_changes(string method)
    {
        const int Width = 1200, Height = 900;
        static double Struck(int x, int y, int channel) => Dusk(x, y, channel, 0) + Site(x % 300, y % 300, channel + (x / 300));
        RasterImage noisy = Pictures.Draw(Width, Height, Struck, channels: 3);

        Frame repaired = new Denoiser(method).Repair(noisy).Frames[0];

        float[] errors = [.. repaired.Color.SelectMany(Pictures.Values)
            .Select((level, i) => level - (float)Dusk(i % Width, i / Width % Height, i / (Width * Height), 0))];
        Assert.InRange(errors.Max(), 0, 30);
        Assert.InRange(Scenes.Changed(noisy.Frames[0], repaired), 12, 12 * 3 * 100);
    }

    [Fact]
    public void A_soft_site_that_stays_while_the_scene_changes_is_a_defect()
    {
        var finder = new DefectFinder();
        foreach (int scene in Enumerable.Range(0, 5))
        {
            double Level(int x, int y, int channel) => Dusk(x, y, channel, scene) + (12 * scene) + Site(x, y, channel);
            finder.Add(Pictures.Draw(300, 240, Level, channels: 3).Frames[0], Pictures.Work);
        }

        Mask found = finder.Result().Masks[0];

        Assert.True(found[150, 150] && found[151, 149]);
        Assert.InRange(found.Count(), 9, 49);
    }

    [Fact]
    public void Fast_leaves_in_doubt_what_it_cannot_repair_and_names_Auto()
    {
        Mask light = Scenes.MaskOf(Side, Side, (x, y) => Scenes.Uniform(x / 12, y / 3) < 0.15);
        Mask dark = Scenes.MaskOf(Side, Side, (x, y) => Scenes.Uniform(x / 12, y / 3, 2) < 0.15);
        RasterImage noisy = new([Scenes.Paint(Scenes.Paint(Photo.Frames[0], dark, 0), light, 255)]);

        NoiseMap map = new Denoiser("Fast").Find(noisy);

        Assert.Equal((NoiseModel.None, NoiseModel.Mixed), (map.Diagnosis.Model, map.Diagnosis.Suspected));
        Assert.Contains("Auto", map.Diagnosis.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Auto")]
    [InlineData("Fast")]
    public void A_second_run_changes_nothing(string method)
    {
        NoiseModel[] models = [.. Enum.GetValues<NoiseModel>().Except([NoiseModel.None, NoiseModel.JpegSmear])];
        Gen<(NoiseModel, double, string, int)> cases = Gen.Select(
            Gen.OneOf(models), Gen.OneOf(0.003, 0.02, 0.1, 0.4), Gen.OneOf("grey", "colour", "sensor", "print"), Gen.Int[0, 1000]);
        var (random, denoiser) = (new PCG(1, 1), new Denoiser(method));
        Assert.All(Enumerable.Range(0, 80).Select(_ => cases.Generate(random, null, out Size _)), one =>
        {
            (NoiseModel model, double density, string sort, int seed) = one;
            RasterImage clean = sort switch
            {
                "sensor" => new([Scenes.Sensor(128, (x, y) => Sky.Grain(x, y, seed))]),
                "print" => Pictures.Draw(200, 200, (x, y, _) => Paper.IsInk(x + seed, y) ? 0 : 255),
                _ => Pictures.Draw(128, 128, (x, y, channel) => Scenes.Photo(x, y, seed) + (9 * channel), sort == "grey" ? 1 : 3),
            };
            RasterImage once = denoiser.Repair(new NoiseRecipe(density) { Model = model, Seed = seed }.AddTo(clean));

            Assert.Equal(0, Scenes.Changed(once.Frames[0], denoiser.Repair(once).Frames[0]));
        });
    }

    private static double Dusk(int x, int y, int channel, int scene) =>
        (Scenes.Photo(x / 3, y / 3, scene) / 3) + (6 * channel) + (1.5 * Scenes.Normal(x, y, channel));

    /// <summary>One red or blue photosite at (150, 150), as bilinear demosaicing spreads it.</summary>
    private static double Site(int x, int y, int channel) =>
        channel % 3 == 0 ? 150 * Math.Pow(Math.Max(0, 1 - (Math.Abs(x - 150) / 2.0)) * Math.Max(0, 1 - (Math.Abs(y - 150) / 2.0)), 0.6) : 0;
}
