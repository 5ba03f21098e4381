using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Papers.FonSon;
using ImpulseDenoise.Papers.Region;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Papers;

/// <summary>The vector kernels against the plain definitions. The build runs these with hardware intrinsics on and off.</summary>
[Trait("Category", "Vector")]
public class TunedPathTests
{
    public static TheoryData<string, int> Detectors => Cases("Extreme", "Ttsd", "Atirf", "FonSon", "Region");

    public static TheoryData<string, int> Restorers => Cases("Median", "Mdbutmf", "Dbcwmf", "Atirf", "Fswm", "FonSon");

    [Theory]
    [MemberData(nameof(Detectors))]
    public void Detector_flags_what_its_definition_flags(string name, int depth)
    {
        IDetector detector = Catalogue.NewDetector(name);
        if (detector is RegionDetector region)
        {
            region.MaxDensity = 1;
        }

        AssertFlags(detector, depth, plane => new PlainMethods(plane).Detect(name));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(60)]
    public void Region_spares_components_above_any_size(int size) => AssertFlags(
        new RegionDetector { MaxComponentSize = size, MaxDensity = 1 },
        depth: 8,
        plane => new PlainMethods(plane) { MaxComponentSize = size }.Detect("Region"));

    [Theory]
    [InlineData(31, 12)]
    [InlineData(60, 35)] // Eight such differences do not fit a byte.
    [InlineData(10, 40)]
    public void FonSon_flags_by_any_thresholds(int hdv, int hmv) => AssertFlags(
        new FonSonDetector { Hdv = hdv, Hmv = hmv }, depth: 8, plane => new PlainMethods(plane) { Hdv = hdv, Hmv = hmv }.Detect("FonSon"));

    /// <summary>The engine makes all fills before any flip, whereas the definition mixes them.</summary>
    [Theory]
    [InlineData(6, 1)]
    [InlineData(5, 2)]
    [InlineData(3, 4)]
    [InlineData(2, 25)]
    public void FonSon_gives_its_definition_after_any_number_of_passes(int flipCount, int passes)
    {
        foreach (Frame noisy in Scenes(depth: 8).Select(image => image.Frames[0]))
        {
            Findings found = new FonSonDetector().Detect(noisy, Pictures.Work);
            var definition = new PlainMethods(noisy.Color[0]) { FlipCount = flipCount, MaxPasses = passes };

            Frame restored = new FonSonRestorer { FlipCount = flipCount, MaxPasses = passes }.Restore(noisy, found, Pictures.Work);

            Assert.Equal(definition.Restore("FonSon", found.Masks[0]).Values(), restored.Color[0].Values());
        }
    }

    [Theory]
    [MemberData(nameof(Restorers))]
    public void Restorer_gives_what_its_definition_gives(string name, int depth)
    {
        foreach (RasterImage noisy in Scenes(depth))
        {
            // A solid hole has more clean samples around it than the vector median keeps.
            Mask mask = noisy.Truth.Hits[0][0];
            for (int i = 0; i < 49 && mask.Width > 50; i++)
            {
                mask[40 + (i % 7), 20 + (i / 7)] = true;
            }

            Frame restored = Catalogue.NewRestorer(name).Restore(noisy.Frames[0], new([mask]), Pictures.Work);
            float[] expected = new PlainMethods(noisy.Frames[0].Color[0]).Restore(name, mask).Values();
            Assert.Equal(expected, restored.Color[0].Values(), (a, b) => Math.Abs(a - b) <= 1e-6);
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(9)]
    public void Larger_medians_take_the_middle_of_the_sorted_window(int side)
    {
        RasterImage noisy = new NoiseRecipe(1) { Model = NoiseModel.RandomValued }.AddTo(Pictures.Waves(70, side));
        RasterImage filtered = new Denoiser("Median", new Dictionary<string, object> { ["Window"] = side }).Repair(noisy);

        for (int left = 0; left <= 70 - side; left++)
        {
            IEnumerable<double> window = Enumerable.Range(0, side * side).Select(i => noisy.GetSample(left + (i % side), i / side));
            Assert.Equal(window.Order().ElementAt(side * side / 2), filtered.GetSample(left + (side / 2), side / 2));
        }
    }

    private static TheoryData<string, int> Cases(params string[] names)
    {
        var cases = new TheoryData<string, int>();
        foreach (string name in names)
        {
            cases.Add(name, 8);
            cases.Add(name, 16);
            cases.Add(name, 32);
        }

        return cases;
    }

    private static void AssertFlags(IDetector detector, int depth, Func<Plane, bool[]> definition)
    {
        foreach (RasterImage noisy in Scenes(depth))
        {
            Mask mask = detector.Detect(noisy.Frames[0], Pictures.Work).Masks[0];
            Assert.Equal(definition(noisy.Frames[0].Color[0]), mask.Flags.Select(flag => flag == Mask.Set));
        }
    }

    // Waves that clip to black and white. The height spans two bands; one width is no multiple of a vector, the other too narrow for any.
    private static IEnumerable<RasterImage> Scenes(int depth)
    {
        (int Width, NoiseModel Model, double Density)[] scenes =
        [
            (67, NoiseModel.SaltAndPepper, 0.1),
            (67, NoiseModel.SaltAndPepper, 0.95),
            (67, NoiseModel.Ranged, 0.6),
            (67, NoiseModel.RandomValued, 0.3),
            (3, NoiseModel.Ranged, 0.5),
        ];
        static double Wave(int x, int y, int channel) => Math.Round(128 + (135 * Math.Sin((x / 11.0) + (y / 17.0))));
        return scenes.Select((scene, seed) =>
            new NoiseRecipe(scene.Density) { Model = scene.Model, Seed = seed }.AddTo(Pictures.Draw(scene.Width, 35, Wave, depth: depth)));
    }
}
