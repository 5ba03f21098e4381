using ImpulseDenoise.Auto;
using ImpulseDenoise.Auto.Dense.Judging;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto;

[Trait("Category", "Vector")]
public class DiagnosisTests
{
    public static TheoryData<NoiseModel, double, int, int> Cases()
    {
        var cases = new TheoryData<NoiseModel, double, int, int>();
        foreach ((int channels, int depth) in new[] { (1, 8), (3, 8), (1, 16), (3, 32) })
        {
            foreach (double density in new[] { 0.01, 0.3, 0.9 })
            {
                cases.Add(NoiseModel.SaltAndPepper, density, channels, depth);
                cases.Add(NoiseModel.Ranged, density, channels, depth);
                cases.Add(NoiseModel.RandomValued, Math.Min(density, 0.6), channels, depth);
            }
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Model_and_density_are_recognised(NoiseModel model, double density, int channels, int depth)
    {
        Diagnosis diagnosis = Diagnose(new NoiseRecipe(density) { Model = model }.AddTo(Pictures.Waves(256, 256, channels, depth)));
        Assert.Equal(model, diagnosis.Model);
        Assert.Equal(density, diagnosis.Density, model == NoiseModel.RandomValued ? 0.03 : 0.01);
        Assert.Contains("%", diagnosis.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Sparse_noise_is_seen_on_a_chart_with_no_calm_part()
    {
        RasterImage chart = Pictures.Draw(400, 400, (x, y, _) => ((x / 20) + (y / 20)) % 2 == 0
            ? (x % 20 == 0 || y % 20 == 0 ? 205 : 255)
            : (x % 20 == 0 || y % 20 == 0 ? 50 : 0));

        Assert.Equal(NoiseModel.None, Diagnose(chart).Model);
        Assert.Equal(NoiseModel.SaltAndPepper, Diagnose(new NoiseRecipe(0.015).AddTo(chart)).Model);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(0.8, true)]
    public void One_sided_and_shared_noise_is_measured(double saltRatio, bool shared)
    {
        var recipe = new NoiseRecipe(0.2) { SaltRatio = saltRatio, SharedChannels = shared };
        Diagnosis diagnosis = Diagnose(recipe.AddTo(Pictures.Waves(200, 200, 3)));
        Assert.Equal(NoiseModel.SaltAndPepper, diagnosis.Model);
        Assert.Equal(0.2, diagnosis.Density, 0.01);
        Assert.Equal(shared, diagnosis.Reason.Contains("all channels", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(4095)]
    [InlineData(65535)]
    public void Twelve_bit_data_in_a_sixteen_bit_file_is_understood(int salt)
    {
        static bool IsHit(int x, int y) => Scenes.Uniform(x, y, 5) < 0.3;
        Frame frame = Scenes.Sensor(200, (x, y) => !IsHit(x, y) ? 16 * Scenes.Photo(x, y) : Scenes.Uniform(x, y, 6) < 0.5 ? 0 : salt);
        Findings findings = new FastDetector().Detect(frame, Pictures.Work);
        Assert.Equal(NoiseModel.SaltAndPepper, findings.Diagnosis.Model);
        Assert.Equal(Scenes.MaskOf(200, 200, IsHit).Flags, findings.Masks[0].Flags);
    }

    [Theory]
    [InlineData("photograph")]
    [InlineData("blown out")]
    [InlineData("grainy")]
    [InlineData("text")]
    [InlineData("grey text")]
    [InlineData("dither")]
    [InlineData("chequers")]
    [InlineData("flat")]
    public void A_clean_picture_is_clean(string kind)
    {
        double Level(int x, int y) => kind switch
        {
            "photograph" => Scenes.Photo(x, y),
            "blown out" => y < 9 ? 0 : (3 * Scenes.Photo(x, y)) - 200,
            "grainy" => Scenes.Photo(x, y) - 40 + (18 * Scenes.Normal(x, y, 3)),
            "text" => Scenes.IsInk(x, y) ? 0 : 255,
            "grey text" => (Scenes.IsInk(x, y) ? 30 : 235) + (2 * Scenes.Normal(x, y)),
            "dither" => Scenes.Photo(x, y) / 255 > ((0.7548776662 * x) + (0.569840291 * y)) % 1 ? 255 : 0,
            "chequers" => (x + y) % 2 * 255,
            _ => 77,
        };
        foreach ((int channels, int depth) in new[] { (1, 8), (3, 8), (1, 16), (1, 32) })
        {
            Frame page = Pictures.Draw(240, 160, (x, y, _) => Level(x, y), channels, depth).Frames[0];
            Findings findings = new FastDetector().Detect(page, Pictures.Work);
            Assert.Equal((NoiseModel.None, 0), (findings.Diagnosis.Model, findings.Diagnosis.Density));
            Assert.DoesNotContain(findings.Masks, mask => mask.Any());
        }
    }

    [Theory]
    [InlineData(0, 255)]
    [InlineData(20, 240)]
    public void A_line_of_an_index_keeps_its_dots(int ink, int paper) =>
        Assert.Equal(NoiseModel.None, Diagnose(Pictures.Draw(240, 16, (x, y, _) => Scenes.IsInk(x, y + 32) ? ink : paper)).Model);

    [Fact]
    public void Random_values_on_a_small_mid_grey_page_are_not_ranged() => Assert.All(Enumerable.Range(0, 12), seed => Assert.Equal(
        NoiseModel.RandomValued,
        Diagnose(new NoiseRecipe(0.2) { Model = NoiseModel.RandomValued, Seed = seed }
            .AddTo(Pictures.Draw(48, 48, (_, _, _) => 114 + (2 * seed)))).Model));

    [Theory]
    [InlineData(NoiseModel.SaltAndPepper, 16, 0.2)]
    [InlineData(NoiseModel.SaltAndPepper, 64, 0.01)]
    [InlineData(NoiseModel.RandomValued, 32, 0.05)]
    [InlineData(NoiseModel.RandomValued, 32, 0.2)]
    public void A_small_test_card_is_no_icon(NoiseModel model, int side, double density) =>
        Assert.Equal(model, Diagnose(new NoiseRecipe(density) { Model = model }.AddTo(Pictures.Waves(side, side))).Model);

    [Fact]
    public void An_icon_of_thin_rings_is_clean() => Assert.Equal(
        NoiseModel.None,
        Diagnose(Pictures.Draw(12, 12, (x, y, channel) =>
            (Math.Max(7, Math.Max(Math.Max(x, 11 - x), Math.Max(y, 11 - y))) + channel) % 3 * 127.5, 3)).Model);

    [Theory]
    [InlineData(0.2, 1, 8)]
    [InlineData(0.5, 3, 8)]
    [InlineData(0.8, 1, 16)]
    public void Counting_alone_proves_dense_salt_and_pepper(double density, int channels, int depth)
    {
        RasterImage photograph = Pictures.Draw(200, 200, (x, y, _) => Scenes.Photo(x, y), channels, depth);

        Assert.Equal(density, Counted(new NoiseRecipe(density).AddTo(photograph)).Diagnosis.Density, 0.01);
    }

    [Theory]
    [InlineData("random dither")]
    [InlineData("code of three tones")]
    [InlineData("code of four tones")]
    [InlineData("halftone beside a photograph")]
    [InlineData("clipped grain")]
    [InlineData("noise with random values")]
    [InlineData("noise that is far denser in one half")]
    public void Counting_leaves_all_else_to_the_judge(string kind)
    {
        double Level(int x, int y)
        {
            (double draw, double photo) = (Scenes.Uniform(x, y, 1), Scenes.Photo(x, y));
            double Peppered(double density, double level) => draw < density / 2 ? 0 : draw < density ? 255 : level;
            return kind switch
            {
                "random dither" => 127.5 * Math.Floor((photo / 127.5) + draw),
                "code of three tones" => 127.5 * Math.Floor(3 * draw),
                "code of four tones" => 85 * Math.Floor(4 * draw),
                "halftone beside a photograph" => x < 100 ? photo : 128 + (100 * Math.Sin(x) * Math.Sin(y)) > photo ? 0 : 255,
                "clipped grain" => photo + (120 * Scenes.Normal(x, y, 2)),
                "noise with random values" => Peppered(0.2, draw < 0.3 ? 255 * Scenes.Uniform(x, y, 2) : photo),
                _ => Peppered(x < 100 ? 0.16 : 0.8, photo),
            };
        }

        Assert.Null(Counted(Pictures.Draw(200, 200, (x, y, _) => Level(x, y))));
    }

    private static EndNoise Counted(RasterImage image) =>
        new Textbook(new Page(image.Frames[0], new Overrides().CriteriaFor(image.Frames[0]), Pictures.Work)).ProvedByCounting();

    private static Diagnosis Diagnose(RasterImage image) => new FastDetector().Diagnose(image.Frames[0], Pictures.Work);
}
