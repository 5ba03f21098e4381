using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Quality;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Baselines;

/// <summary>The baselines against the figures that the five papers quote for them. docs/baselines.md explains the tolerances.</summary>
public class QuotedFigureTests
{
    private const string Elaine = "classic/elaine_grey.png", Lena = "set12/08.png";

    private static readonly double[] SaltAndPepper = [0.1, 0.3, 0.5, 0.7, 0.9], RandomValued = [0.2, 0.4, 0.6];

    [SkippableFact]
    public void Amf_held_to_a_3x3_window_matches_the_Dbcwmf_paper()
    {
        var amf = new Denoiser("Amf", new Dictionary<string, object> { ["MaxWindow"] = 3 });

        AssertNear([35.22, 24.06, 15.38, 10.03, 6.67], Measure(amf, Elaine, NoiseModel.SaltAndPepper), 0.4);
    }

    [SkippableFact]
    public void Dba_matches_the_Mdba_of_the_Dbcwmf_paper() =>
        AssertNear([40.51, 34.84, 30.87, 26.49, 20.05], Measure(new("Dba"), Elaine, NoiseModel.SaltAndPepper), 0.5);

    [SkippableFact]
    public void Psmf_beats_the_Dbcwmf_papers_figures_from_30_percent()
    {
        double[] measured = Measure(new("Psmf"), Elaine, NoiseModel.SaltAndPepper);

        Assert.Equal([28.73, 20.93, 9.96, 6.64], measured.Skip(1), (quoted, ours) => ours > quoted);
    }

    [SkippableFact]
    public void Acwmf_is_near_the_Atirf_papers_figures() =>
        AssertNear([34.98, 29.26, 22.70], Measure(new("Acwmf"), Lena, NoiseModel.RandomValued), 0.8);

    /// <summary>The quoted figures come from better restorers, which these rows lack.</summary>
    [SkippableTheory]
    [InlineData("Road", 1.6, 35.02, 31.30, 26.70)]
    [InlineData("Rold", 2.4, 35.60, 31.60, 27.82)]
    public void Rank_order_methods_fall_no_further_short_than_documented(string method, double shortfall, params double[] quoted) =>
        AssertNear(quoted, Measure(new(method), Lena, NoiseModel.RandomValued), shortfall);

    [SkippableFact]
    public void Bdnd_misses_nothing_at_70_percent_as_in_the_FonSon_paper()
    {
        RasterImage noisy = new NoiseRecipe(0.7).AddTo(ImageFile.Load(SharedData.PathOf(Lena)));

        var score = DetectionScore.Of(new Denoiser("Bdnd").Find(noisy).Pages[0].Masks, noisy.Truth.Hits[0]);

        Assert.Equal(0, score.Missed);
        Assert.InRange(score.Fdr, 0, 0.18);
    }

    private static void AssertNear(double[] quoted, IEnumerable<double> ours, double tolerance) =>
        Assert.Equal(quoted, ours, (a, b) => Math.Abs(a - b) <= tolerance);

    private static double[] Measure(Denoiser denoiser, string file, NoiseModel model)
    {
        RasterImage clean = ImageFile.Load(SharedData.PathOf(file));
        return [.. (model == NoiseModel.RandomValued ? RandomValued : SaltAndPepper).Select(density =>
            new ImageComparison(denoiser.Repair(new NoiseRecipe(density) { Model = model, Seed = 1 }.AddTo(clean)), clean).Psnr())];
    }
}
