using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto;

/// <summary>Bad sites go, and the picture's own points stay, whatever the override.</summary>
public class SpotTests
{
    private const int Side = 256;

    public static TheoryData<string, string> MethodsAndOverrides => new()
    {
        { "Auto", null }, { "Auto", "IncludeSuspected" }, { "Auto", "Model" }, { "Fast", null },
    };

    [Theory]
    [MemberData(nameof(MethodsAndOverrides))]
    public void Hot_pixels_in_a_night_sky_cost_no_stars(string method, string setting)
    {
        double[] stars = Sky.Field(Side, width: 1.5, share: 0.02);
        double Night(int x, int y, int channel) => 10 + (2 * channel) + (25 * stars[(y * Side) + x]) + (1.5 * Scenes.Normal(x, y, channel));
        double Heat(int x, int y, int channel) => channel != x / 40 % 3
            ? 0
            : 200 * Math.Max(0, 1 - (Math.Abs((x % 40) - 20) / 2.0)) * Math.Max(0, 1 - (Math.Abs((y % 40) - 20) / 2.0));
        RasterImage clean = Pictures.Draw(Side, Side, Night, channels: 3);
        RasterImage noisy = Pictures.Draw(Side, Side, (x, y, channel) => Night(x, y, channel) + Heat(x, y, channel), channels: 3);

        AssertMended(clean.Frames[0], noisy.Frames[0], DenoiserFor(method, setting), plain: 40);
    }

    [Theory]
    [MemberData(nameof(MethodsAndOverrides))]
    public void Stuck_pixels_among_tracer_particles_cost_no_particles(string method, string setting)
    {
        double[] particles = Sky.Field(Side, width: 1.6, share: 0.03, seed: 3);
        double Flow(int x, int y) => 20 + (50 * Math.Min(4, particles[(y * Side) + x])) + (2 * Scenes.Normal(x, y));
        Frame clean = Pictures.Draw(Side, Side, (x, y, _) => Flow(x, y)).Frames[0];

        AssertMended(clean, Scenes.Paint(clean, Scenes.MaskOf(Side, Side, IsSite), 255), DenoiserFor(method, setting), plain: 40);
    }

    [Theory]
    [InlineData(1.1)]
    [InlineData(2.5)]
    public void Hot_pixels_in_a_crowded_deep_frame_cost_no_stars(double width)
    {
        double[] stars = Sky.Field(Side, width, share: 0.01);
        double Light(int x, int y) => Sky.Grain(x, y) + (300 * stars[(y * Side) + x]);
        Frame noisy = Scenes.Sensor(Side, (x, y) => Light(x, y) + (IsSite(x, y) ? 5000 : 0));

        AssertMended(Scenes.Sensor(Side, Light), noisy, new Denoiser(), plain: 150);
    }

    [Theory]
    [InlineData(NoiseModel.SaltAndPepper, 0.005)]
    [InlineData(NoiseModel.SaltAndPepper, 0.05)]
    public void Dense_noise_on_a_sky_costs_no_stars(NoiseModel model, double density)
    {
        double[] stars = Sky.Field(Side, width: 1.8, share: 0.01);
        RasterImage clean = Pictures.Draw(Side, Side, (x, y, _) => 30 + Math.Min(200, 30 * stars[(y * Side) + x]) + Scenes.Normal(x, y));

        AssertMended(clean.Frames[0], new NoiseRecipe(density) { Model = model }.AddTo(clean).Frames[0], new Denoiser(), plain: 40);
    }

    [Theory]
    [MemberData(nameof(MethodsAndOverrides))]
    public void Glints_on_a_photograph_stay(string method, string setting)
    {
        double[] glints = Sky.Field(Side, width: 1.7, share: 0.002, seed: 5);
        RasterImage photo = Pictures.Draw(
            Side, Side, (x, y, channel) => (0.6 * Scenes.Photo(x / 2, y / 2)) + (9 * channel) + (70 * glints[(y * Side) + x]), channels: 3);

        Assert.Same(photo, DenoiserFor(method, setting).Repair(photo));
    }

    [Fact]
    public void Salt_among_clipped_particles_costs_no_particles()
    {
        double[] particles = Sky.Field(Side, width: 1.3, share: 0.02, seed: 4);
        double Flow(int x, int y) => 20 + (160 * Math.Min(2, particles[(y * Side) + x])) + Scenes.Normal(x, y);
        RasterImage clean = Pictures.Draw(Side, Side, (x, y, _) => Flow(x, y));

        AssertMended(clean.Frames[0], new NoiseRecipe(0.01).AddTo(clean).Frames[0], new Denoiser(), plain: 40);
    }

    [Fact]
    public void Particles_that_are_sharper_than_a_pixel_stay()
    {
        double[] fine = Sky.Field(Side, width: 0.7, share: 0.02, seed: 6), coarse = Sky.Field(Side, width: 1.4, share: 0.003, seed: 7);
        double Lit(int x, int y) => (0.15 + Math.Exp(-Math.Pow((x - 90) / 20.0, 2))) * (fine[(y * Side) + x] + coarse[(y * Side) + x]);
        RasterImage frame = Pictures.Draw(Side, Side, (x, y, _) => (Scenes.Photo(x / 4, y / 4) / 5) + (70 * Lit(x, y)));

        Assert.Same(frame, new Denoiser().Repair(frame));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(4)]
    public void A_screenshot_of_photon_counts_in_false_colour_stays(double photons)
    {
        double Level(int x, int y, int channel)
        {
            double rate = photons * (0.2 + Math.Exp(-(Math.Pow(x - 140, 2) + Math.Pow(y - 150, 2)) / 4000));
            double count = Math.Max(0, Math.Round(rate + (Math.Sqrt(rate) * Scenes.Normal(x, y))));
            bool isInWindow = x is > 20 and < 240 && y > 64;
            return isInWindow ? 255 * ((2 * count / (photons + 2)) - channel) : y < 48 && Scenes.IsInk(x, y) ? 0 : 220;
        }

        RasterImage screen = Pictures.Draw(Side, Side, Level, channels: 3);

        Assert.Same(screen, new Denoiser().Repair(screen));
    }

    [Fact]
    public void The_stars_of_a_thumbnail_in_a_window_stay()
    {
        double[] stars = Sky.Field(2 * Side, width: 1.5, share: 0.004, seed: 8);
        double Level(int x, int y, int channel) => x is > 20 and < 170 && y is > 64 and < 220
            ? 90 + (6 * Scenes.Normal(x, y)) + (120 * stars[(2 * y * 2 * Side) + (2 * x)])
            : (y < 48 || x > 180) && Scenes.IsInk(x, y) ? 0 : 220 + (4 * channel);
        RasterImage screen = Pictures.Draw(Side, Side, Level, channels: 3);

        Assert.Same(screen, new Denoiser().Repair(screen));
    }

    [Fact]
    public void Green_stars_on_a_nebula_in_false_colour_stay()
    {
        double[] stars = Sky.Field(Side, width: 1.9, share: 0.0015, seed: 9), tint = [0.05, 1, 0.4];
        double Level(int x, int y, int channel) => (Scenes.Photo(x / 6, y / 6, channel) / 5) + (70 * tint[channel] * stars[(y * Side) + x]);
        RasterImage nebula = Pictures.Draw(Side, Side, Level, channels: 3);

        Assert.Same(nebula, new Denoiser().Repair(nebula));
    }

    [Theory]
    [InlineData("crosses")]
    [InlineData("dots in a cloud")]
    public void Markers_that_were_drawn_over_a_picture_stay(string kind)
    {
        const int Wide = 512;
        bool IsMarked(int x, int y) => kind == "crosses"
            ? (x % 50 == 25 && Math.Abs((y % 50) - 25) < 6) || (y % 50 == 25 && Math.Abs((x % 50) - 25) < 6)
            : Scenes.Uniform(x / 2, y / 2) < 0.04 * Math.Exp(-(Math.Pow(x - 200, 2) + Math.Pow(y - 300, 2)) / 4000);
        double Level(int x, int y, int channel) =>
            (Scenes.Photo(x / 4, y / 4) / 4) + (2 * Scenes.Normal(x, y, channel)) + (channel == 0 && IsMarked(x, y) ? 150 : 0);
        RasterImage figure = Pictures.Draw(Wide, Wide, Level, channels: 3);

        Assert.Same(figure, new Denoiser().Repair(figure));
    }

    [Fact]
    public void The_trail_that_a_clipped_star_bleeds_stays()
    {
        const int White = 4095;
        static double Light(int x, int y) => x == 100 && Math.Abs(y - 90) < 12
            ? White
            : Math.Min(White, Sky.Grain(x, y) + (20000 * Math.Exp(-(Math.Pow(x - 100, 2) + Math.Pow(y - 90, 2)) / 5)));
        Frame noisy = Scenes.Sensor(Side, (x, y) => IsSite(x, y) ? White : Light(x, y));

        Frame repaired = new Denoiser().Repair(new([noisy])).Frames[0];

        Assert.NotEqual(0, Scenes.Changed(noisy, repaired));
        Assert.All(Enumerable.Range(79, 23), y => Assert.Equal(White, repaired.Color[0][100, y]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void One_site_at_full_scale_in_a_mosaic_is_sure_and_is_filled_from_its_own_colour(bool isTagged)
    {
        double[] stars = Sky.Field(Side, width: 2, share: 0.002);
        double Raw(int x, int y) =>
            Sky.Grain(x, y) + ((600 + (200 * stars[(y * Side) + x])) * ((x + y) % 2 == 1 ? 1 : 0.3 + (x % 2 * 0.3)));
        Frame clean = Scenes.Sensor(Side, Raw) with { IsMosaic = isTagged };
        Frame noisy = Scenes.Paint(clean, Scenes.MaskOf(Side, Side, (x, y) => (x, y) == (100, 60)), ushort.MaxValue);

        Frame repaired = new Denoiser().Repair(new([noisy])).Frames[0];

        Assert.Equal(1, Scenes.Changed(noisy, repaired));
        Assert.Equal(clean.Color[0][100, 60], repaired.Color[0][100, 60], 80f);
    }

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.02)]
    public void The_warm_sites_of_a_dark_frame_go_with_the_hot(double share)
    {
        double Heat(int x, int y) => Scenes.Uniform(x, y, 5) < share ? Math.Min(60000, 90 / (Scenes.Uniform(x, y, 6) + 1e-4)) : 0;
        Frame dark = Scenes.Sensor(Side, (x, y) => Sky.Grain(x, y) + Heat(x, y));

        AssertMended(Scenes.Sensor(Side, (x, y) => Sky.Grain(x, y)), dark, new Denoiser(), plain: 150);
    }

    [Fact]
    public void Warm_sites_that_all_have_one_height_go_with_the_hot()
    {
        double Heat(int x, int y) => Scenes.Uniform(x, y, 5) switch
        {
            < 0.001 => 600 * Math.Pow(50, Scenes.Uniform(x, y, 6)),
            < 0.03 => 260 + (30 * Scenes.Normal(x, y, 6)),
            _ => 0,
        };
        Frame dark = Scenes.Sensor(Side, (x, y) => Sky.Grain(x, y) + Heat(x, y));

        AssertMended(Scenes.Sensor(Side, (x, y) => Sky.Grain(x, y)), dark, new Denoiser(), plain: 150);
    }

    [Fact]
    public void Hot_pixels_go_from_a_camera_that_averages_its_rows()
    {
        double Heat(int x, int y) => IsSite(x, y) ? 1000 * Math.Pow(30, Scenes.Uniform(x, y, 6)) : 0;
        Frame Averaged(Func<int, int, double> site) =>
            Scenes.Sensor(Side, (x, y) => (site(x, y - 1) + (2 * site(x, y)) + site(x, y + 1)) / 4);

        AssertMended(Averaged((x, y) => Sky.Grain(x, y)), Averaged((x, y) => Sky.Grain(x, y) + Heat(x, y)), new Denoiser(), plain: 150);
    }

    [Fact]
    public void Faint_tracks_go_from_the_dark_frame_of_an_8_bit_camera()
    {
        static double Dark(int x, int y) => 4 + (0.5 * Scenes.Normal(x, y));
        static double Track(int x, int y) =>
            Enumerable.Range(0, 4).Any(back => IsSite(x - back, y - (back * (x / 64 % 2)))) ? 45 + (50 * Scenes.Uniform(x, y, 8)) : 0;
        Frame noisy = Pictures.Draw(Side, Side, (x, y, _) => Dark(x, y) + Track(x, y)).Frames[0];

        AssertMended(Pictures.Draw(Side, Side, (x, y, _) => Dark(x, y)).Frames[0], noisy, new Denoiser(), plain: 40);
    }

    [Fact]
    public void A_frame_whose_sky_was_subtracted_is_not_taken_for_counts()
    {
        static Frame Whole(Func<int, int, double> level) => RasterImage.FromSamples(
            Side, Side, 1, Enumerable.Range(0, Side * Side).Select(i => (float)Math.Round(level(i % Side, i / Side))).ToArray()).Frames[0];
        static double Grain(int x, int y) => 8 * Scenes.Normal(x, y);

        AssertMended(Whole(Grain), Whole((x, y) => Grain(x, y) + (IsSite(x, y) ? 3000 : 0)), new Denoiser(), plain: 150);
    }

    [Fact]
    public void A_lattice_of_dead_thermal_pixels_goes()
    {
        Frame clean = Scenes.Sensor(Side, (x, y) => 7000 + (3 * Scenes.Photo(x / 4, y / 4)) + (8 * Scenes.Normal(x, y)));

        AssertMended(clean, Scenes.Paint(clean, Scenes.MaskOf(Side, Side, (x, y) => (x + (4 * y)) % 15 == 0), 8100), new Denoiser(), 150);
    }

    [Fact]
    public void Rows_that_telemetry_dropped_in_part_are_filled()
    {
        Frame clean = Pictures.Draw(Side, Side, (x, y, _) => Scenes.Photo(x, y)).Frames[0];
        Mask dropped = Scenes.MaskOf(Side, Side, (x, y) => y is 40 or 171 or 172 || (y is 90 or 170 && x > 50) || (y % 6 == 1 && x > 200));

        AssertMended(clean, Scenes.Paint(clean, dropped, 0), new Denoiser(), plain: 40);
    }

    [Fact]
    public void Sparse_white_dots_on_a_photograph_with_black_shadows_go()
    {
        RasterImage clean = Pictures.Draw(Side, Side, (x, y, channel) => Scenes.Photo(x, y) - 65 + (9 * Scenes.Normal(x, y, channel)), 3);
        RasterImage noisy = new NoiseRecipe(0.001) { SaltRatio = 1, SharedChannels = true }.AddTo(clean);

        AssertMended(clean.Frames[0], noisy.Frames[0], new Denoiser(), plain: 40);
    }

    [Theory]
    [InlineData("photon counts")]
    [InlineData("multiplied photons")]
    [InlineData("ion counts")]
    [InlineData("population grid")]
    [InlineData("labels")]
    [InlineData("bits of quality")]
    [InlineData("marked points")]
    [InlineData("spectra")]
    [InlineData("depths")]
    [InlineData("caption")]
    public void Data_stays_even_when_suspects_are_included(string kind)
    {
        static double Skewed(int x, int y) => Math.Exp(1.5 * Scenes.Normal(x, y, 2));
        double Line(int x, int y) => Enumerable.Range(-4, 9).Sum(i => Scenes.Uniform(x + i, y) < 0.002 ? 2000 * Math.Exp(-i * i / 3.0) : 0);
        var data = new RasterImage([Scenes.Sensor(Side, (x, y) => kind switch
        {
            "photon counts" => Math.Floor(-0.5 * Math.Log(1 - Scenes.Uniform(x, y))) + (IsSite(x, y) ? 20 : 0),
            "multiplied photons" => Sky.Grain(x, y)
                - (Scenes.Uniform(x, y, 3) < Scenes.Photo(x / 2, y / 2) / 1500 ? 120 * Math.Log(1 - Scenes.Uniform(x, y, 4)) : 0),
            "ion counts" => Scenes.Uniform(x, y) < 0.3 ? 0 : 20 * Skewed(x, y),
            "population grid" => Scenes.Uniform(x, y) < 0.03 ? 300 * Skewed(x, y) : 0,
            "labels" => IsSite(x, y) ? 90 : (x / 40) + (7 * (y / 50)),
            "bits of quality" => 21762 + (IsSite(x, y) ? 1 << 15 : 0) + (1 << (((x / 40) + (y / 50)) % 9)),
            "marked points" => (x, y) is (9, 9) or (70, 30) ? ushort.MaxValue : 0,
            "spectra" => Sky.Grain(x, y) + Line(x, y),
            "depths" => x is > 96 and < 104 && Scenes.Uniform(x, y) < 0.6
                ? 0 : (x < 100 ? 900 : 2400) + y + Math.Round(Scenes.Normal(x, y)),
            _ => y is > 15 and < 32 && Scenes.IsInk(x, y) ? 4095 : Sky.Grain(x, y) + (4 * Scenes.Photo(x / 4, y / 4)),
        })]);

        Assert.Same(data, DenoiserFor("Auto", "IncludeSuspected").Repair(data));
    }

    private static bool IsSite(int x, int y) => Scenes.Uniform(x, y, 77) < 0.0008;

    private static Denoiser DenoiserFor(string method, string setting) => new(method, setting is null
        ? null
        : new Dictionary<string, object> { [setting] = setting == "Model" ? NoiseModel.HotPixels : true });

    /// <summary>Of the samples that noise moved, 85% come back; of the sound ones that stand out, at most 1% move.</summary>
    private static void AssertMended(Frame clean, Frame noisy, Denoiser denoiser, float plain)
    {
        static float[] Samples(Frame frame) => [.. frame.Color.SelectMany(Pictures.Values)];
        (float[] truth, float[] given, float[] after) = (Samples(clean), Samples(noisy), Samples(denoiser.Repair(new([noisy])).Frames[0]));
        float ground = truth.Order().ElementAt(truth.Length / 2);
        int[] struck = [.. Enumerable.Range(0, truth.Length).Where(i => Math.Abs(given[i] - truth[i]) > plain)];
        int[] own = [.. Enumerable.Range(0, truth.Length).Where(i => given[i] == truth[i] && Math.Abs(truth[i] - ground) > plain)];

        int mended = struck.Count(i => Math.Abs(after[i] - truth[i]) < Math.Abs(given[i] - truth[i]) / 3);
        Assert.InRange(mended, Math.Max(1, 0.85 * struck.Length), struck.Length);
        Assert.InRange(own.Count(i => Math.Abs(after[i] - truth[i]) > Math.Abs(truth[i] - ground) / 2), 0, own.Length / 100);
    }
}
