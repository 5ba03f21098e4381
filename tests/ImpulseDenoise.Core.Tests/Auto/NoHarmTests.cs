using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto;

/// <summary>Detail that looks like noise, which both adaptive methods must leave alone.</summary>
public abstract class NoHarmTests(string method)
{
    private const int Side = 200;

    [Theory]
    [InlineData("coloured labels", 200)]
    [InlineData("dot fill", 96)]
    [InlineData("matrix code", 45)]
    [InlineData("dotted axes", 200)]
    [InlineData("fine print", 160)]
    [InlineData("sprite", 16)]
    [InlineData("halftone", 200)]
    [InlineData("drawn stars", 160)]
    [InlineData("grid on a photograph", 200)]
    [InlineData("print", 400)]
    public void A_drawing_is_left_as_it_is(string kind, int side)
    {
        double Level(int x, int y, int channel) => kind switch
        {
            "coloured labels" => Scenes.IsInk(x, y) && ((x / 24) + (y / 16)) % 4 == 0 ? (channel == y / 16 % 3 ? 255 : 0) : 20,
            "dot fill" => x % 4 == y / 2 % 2 * 2 && y % 2 == 0 ? 0 : 255,
            "matrix code" => Math.Min(x, y) > 3 && Math.Max(x, y) < 41 && Scenes.Uniform(x, y) < 0.5 ? 0 : 255,
            "dotted axes" => (x % 50 == 20 && y % 3 == 0) || (y % 50 == 20 && x % 3 == 0) || y == (int)(90 + (x / 4.0)) ? 0 : 255,
            "fine print" => x % 5 < 3 && y % 8 < 5 && Scenes.Uniform(x, y) < 0.55 ? 240 : 60 + (30 * Math.Sin((x / 19.0) + channel)),
            "sprite" => 50 + (40 * (int)(4 * Scenes.Uniform(Math.Min(x, 15 - x), y))) + (20 * channel),
            "halftone" => Scenes.Photo(x / 2, y / 2) > 128 + (60 * (Math.Cos(x + y) + Math.Cos(x - y))) ? 255 : 0,
            "drawn stars" => Scenes.Uniform(x / 2, y / 2) < 0.004 || Scenes.Uniform(x, y, 1) < 0.002 ? 235 : (y / 8) + (25 * channel),
            "grid on a photograph" => x % 50 == 25 ? 255 : Scenes.Photo(x, y),
            _ => Paper.IsInk(x, y) ? 0 : 255,
        };
        RasterImage drawing = Pictures.Draw(side, side, Level, channels: 3);

        Assert.Same(drawing, new Denoiser(method).Repair(drawing));
    }

    [Theory]
    [InlineData(1.6)]
    [InlineData(2.1)]
    [InlineData(3.2)]
    public void Stars_keep_their_light_while_hot_pixels_pairs_and_tracks_go(double width)
    {
        double Light(int x, int y) => Sky.Grain(x, y) + Sky.Stars(x, y, width);
        static bool IsDefect(int x, int y) =>
            (x % 40, y % 40) is (0 or 1, 20) or (20, 0) || (y % 100 == 40 + (x % 100 / 5) && x % 100 is > 0 and < 10);
        Frame sky = Scenes.Sensor(Side, Light), struck = Scenes.Sensor(Side, (x, y) => Light(x, y) + (IsDefect(x, y) ? 4000 : 0));

        Assert.Equal(0, Scenes.Changed(sky, Repair(sky)));
        Assert.InRange(sky.Color[0].Values().Zip(Repair(struck).Color[0].Values(), (a, b) => Math.Abs(a - b)).Max(), 0, 100);
    }

    [Fact]
    public void Spotty_rings_stay()
    {
        Frame rings = Scenes.Sensor(300, (x, y) => Sky.Grain(x, y) + Sky.Rings(x, y));

        Assert.Equal(0, Scenes.Changed(rings, Repair(rings)));
    }

    [Fact]
    public void A_stack_of_spiky_counts_stays()
    {
        static double Photons(int x, int y, int page) => 200 - (90 * Math.Log(1 - Scenes.Uniform(x, y, page)));
        var stack = new RasterImage([.. Enumerable.Range(0, 8).Select(page => Scenes.Sensor(90, (x, y) => Photons(x, y, page)))]);

        Assert.Same(stack, new Denoiser(method).Repair(stack));
    }

    [Fact]
    public void A_detectors_markers_are_neither_changed_nor_used_to_fill()
    {
        const int Hot = (50 * Side) + 103;
        static float Count(int i) => i % Side is > 95 and < 103 ? -1 : i % 997 == 0 ? -2 : (int)Sky.Grain(i % Side, i / Side);
        float[] counts = [.. Enumerable.Range(0, Side * Side).Select(i => i == Hot ? 900_000 : Count(i))];
        var frame = new Frame(ColorModel.Gray, [new Plane<float>(Side, Side, new(int.MinValue, int.MaxValue), counts)], 32);

        float[] repaired = Repair(frame).Color[0].Values();

        Assert.Equal([Hot], Enumerable.Range(0, counts.Length).Where(i => repaired[i] != counts[i]));
        Assert.InRange(repaired[Hot], Sky.Level - 60, Sky.Level + 60);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void Colour_under_full_transparency_is_neither_evidence_nor_noise(double density)
    {
        static bool IsHidden(int i) => i % Side >= Side / 2;
        double Level(int x, int y, int channel) =>
            channel == 3 ? (IsHidden(x) ? 0 : 255)
            : Scenes.Uniform(x, y, channel) < (IsHidden(x) ? 0.3 : density) ? 255 * Math.Round(Scenes.Uniform(x, y, 9))
            : Scenes.Photo(x, y);
        RasterImage picture = Pictures.Draw(Side, Side, Level, channels: 4);

        (float[] before, float[] after) = (picture.Values(), new Denoiser(method).Repair(picture).Values());

        int[] changed = [.. Enumerable.Range(0, before.Length).Where(i => before[i] != after[i])];
        Assert.DoesNotContain(changed, IsHidden);
        Assert.Equal(density / 2, (double)changed.Length / before.Length, 0.005);
    }

    [Fact]
    public void An_unused_ink_stays_unused()
    {
        Frame inks = Pictures.Draw(Side, Side, (x, y, channel) => Scenes.Photo(x, y, channel), channels: 3).Frames[0];
        var clean = new Frame(ColorModel.Cmyk, [.. inks.Color, inks.Color[0].Blank(Side, Side)], 8);

        Frame repaired = new Denoiser(method).Repair(new NoiseRecipe(0.05).AddTo(new([clean]))).Frames[0];

        Assert.InRange(repaired.Color[3].Values().Count(ink => ink > 0), 0, Side * Side / 500);
    }

    [Fact]
    public void A_page_in_doubt_is_left_unless_the_user_says()
    {
        RasterImage lined = Pictures.Draw(Side, Side, (x, y, _) => x == 61 ? 255 : Scenes.Photo(x, y));
        var bold = new Denoiser(method, new Dictionary<string, object> { ["IncludeSuspected"] = true });

        NoiseMap map = new Denoiser(method).Find(lined);

        Assert.Equal((NoiseModel.None, NoiseModel.Mixed, 0), (map.Diagnosis.Model, map.Diagnosis.Suspected, map.Diagnosis.Density));
        Assert.InRange(map.Diagnosis.Confidence, 0.5, 0.9);
        Assert.Equal(0, map.Count);
        Assert.Equal(Side, Scenes.Changed(lined.Frames[0], bold.Repair(lined).Frames[0]));
    }

    private Frame Repair(Frame frame) => new Denoiser(method).Repair(new([frame])).Frames[0];
}

public class FastNoHarmTests() : NoHarmTests("Fast");

public class AutoNoHarmTests() : NoHarmTests("Auto");
