using ImpulseDenoise.Comparison;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Quality;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Comparison;

public class ExperimentTests
{
    private static readonly RasterImage Clean = Pictures.Waves(48, 40);

    [Fact]
    public void Every_contender_gets_the_noise_of_the_seed_and_each_trial_the_next()
    {
        string[] methods = ["Median", "Dbcwmf"];

        var experiment = new Experiment([.. methods.Select(method => new Contender(method))], trials: 2, seed: 7);
        var outcomes = experiment.Run(Clean, NoiseModel.SaltAndPepper, 0.3, default);

        Assert.Equal(
            from method in methods
            from seed in new[] { 7, 8 }
            select new ImageComparison(new Denoiser(method).Repair(new NoiseRecipe(0.3) { Seed = seed }.AddTo(Clean)), Clean).Psnr(),
            outcomes.SelectMany(trials => trials).Select(outcome => outcome.Psnr));
    }

    [Fact]
    public void Noise_that_the_input_already_had_is_not_part_of_the_truth()
    {
        RasterImage noisy = new NoiseRecipe(0.2) { Seed = 9 }.AddTo(Clean);
        Outcome outcome = new Experiment([new("Dbcwmf")], 1, 1).Run(noisy, NoiseModel.SaltAndPepper, 0, default)[0][0];

        Assert.Equal(0, outcome.Detection.Found);
        Assert.InRange(outcome.Detection.FalseAlarms, 300, 470);
    }

    [Fact]
    public void A_sweep_multiplies_only_the_methods_that_have_the_parameter() => Assert.Equal(
        ["Ttsd (M=2; K=0.1)", "Ttsd (M=2; K=0.9)", "Ttsd (M=4; K=0.1)", "Ttsd (M=4; K=0.9)", "Median"],
        Labels(["ttsd", "Median", "MEDIAN"], new() { ["k"] = new[] { 0.1, 0.9 }, ["M"] = new[] { 2, 4 } }));

    [Fact]
    public void A_flat_list_is_one_value_of_a_parameter_that_is_a_list()
    {
        MethodParameter list = Catalogue.Find("Atirf").Parameters.First(parameter => parameter.Default is int[]);

        Assert.Single(Labels(["Atirf"], new() { [list.Name] = list.Default }));
        Assert.Equal(2, Labels(["Atirf"], new() { [list.Name] = new[] { (int[])list.Default, [3, 3, 3, 3] } }).Count());
    }

    [Fact]
    public void A_contender_made_from_its_texts_has_the_same_settings()
    {
        Contender swept = Contender.Expand(["Extreme+Median"], new Dictionary<string, object> { ["Window"] = 7 })[0];
        RasterImage noisy = new NoiseRecipe(0.3).AddTo(Clean);

        Assert.Equal(
            Denoiser.Combine("Extreme", "Median", new Dictionary<string, object> { ["Window"] = 7 }).Repair(noisy).Values(),
            new Contender(swept.Method, swept.Parameters).Denoiser.Repair(noisy).Values());
    }

    [Theory]
    [InlineData("Nope", "K", 1, "no method named 'Nope'")]
    [InlineData("Median", "K", 1, "parameter 'K'. They have Window")]
    [InlineData("Median", "Window", 4, "odd number")]
    public void Mistakes_are_named_before_any_work(string method, string parameter, int value, string message) =>
        Assert.Contains(message, Assert.Throws<ArgumentException>(() => Labels([method], new() { [parameter] = value })).Message);

    private static IEnumerable<string> Labels(string[] methods, Dictionary<string, object> sweeps) =>
        Contender.Expand(methods, sweeps).Select(contender => Contender.LabelOf(contender.Method, contender.Parameters));
}
