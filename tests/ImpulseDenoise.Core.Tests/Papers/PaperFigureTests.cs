using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Quality;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Papers;

/// <summary>True PSNR as an independent implementation measured it, with its own noise.</summary>
public class PaperFigureTests
{
    private const string Cameraman = "set12/01.png", Lena = "set12/08.png", Boat = "set12/10.png";

    [SkippableTheory]
    [InlineData("Median", 33.71, 23.81, 15.39, 10.10, 6.70)]
    [InlineData("Mdbutmf", 42.97, 36.50, 32.19, 24.62, 16.02)]
    [InlineData("Dbcwmf", 42.97, 36.56, 33.13, 30.22, 25.97)]
    [InlineData("FonSon", 43.29, 36.66, 33.12, 30.11, 25.95)]
    [InlineData("Ttsd", 42.97, 36.56, 33.11, 29.99, 25.25)]
    public void Lena_with_salt_and_pepper(string method, params double[] expected) =>
        AssertPsnr(method, Load(Lena), NoiseModel.SaltAndPepper, [0.1, 0.3, 0.5, 0.7, 0.9], expected, 0.3);

    [SkippableFact]
    public void Region_on_Lena() =>
        AssertPsnr("Region", Load(Lena), NoiseModel.SaltAndPepper, [0.1, 0.5, 0.7, 0.9], [42.97, 32.19, 24.62, 16.02], 0.3);

    /// <summary>
    /// At 30% the score hangs on the few noise clusters that happen to pass 20 pixels, so one draw says little: over 200 draws,
    /// labelling with SciPy gives 34.65 dB with a deviation of 0.85. The single-draw figure of 35.44 must be a draw that occurs.
    /// </summary>
    [SkippableFact]
    public void Region_on_Lena_at_30_percent_has_the_expected_mean_and_spread()
    {
        RasterImage lena = Load(Lena);
        double[] draws = [.. Enumerable.Range(1, 60).Select(seed => Psnr("Region", lena, NoiseModel.SaltAndPepper, 0.3, seed))];

        Assert.Equal(34.65, draws.Average(), 0.3);
        Assert.Contains(draws, psnr => Math.Abs(psnr - 35.44) <= 0.3);
    }

    [SkippableFact]
    public void Ttsd_on_Cameraman() =>
        AssertPsnr("Ttsd", Load(Cameraman), NoiseModel.Ranged, [0.75, 0.85, 0.95], [23.08, 21.32, 18.29], 0.5);

    [SkippableFact]
    public void Ttsd_on_Lena_halved()
    {
        RasterImage lena = Load(Lena);
        RasterImage halved = Pictures.Draw(256, 256, (x, y, _) =>
            Enumerable.Range(0, 4).Average(i => lena.GetSample((2 * x) + (i % 2), (2 * y) + (i / 2))));
        AssertPsnr("Ttsd", halved, NoiseModel.Ranged, [0.75, 0.85, 0.95], [26.25, 24.24, 20.09], 0.5);
    }

    [SkippableTheory]
    [InlineData(Lena, 29.13, 27.10, 25.25)]
    [InlineData(Boat, 24.90, 23.66, 22.31)]
    public void Atirf_with_random_values(string file, params double[] expected) =>
        AssertPsnr("Atirf", Load(file), NoiseModel.RandomValued, [0.2, 0.4, 0.6], expected, 0.3);

    private static RasterImage Load(string file) => ImageFile.Load(SharedData.PathOf(file));

    private static double Psnr(string method, RasterImage clean, NoiseModel model, double density, int seed)
    {
        RasterImage noisy = new NoiseRecipe(density) { Model = model, Seed = seed }.AddTo(clean);
        return new ImageComparison(new Denoiser(method).Repair(noisy), clean).Psnr();
    }

    private static void AssertPsnr(
        string method, RasterImage clean, NoiseModel model, double[] densities, double[] expected, double tolerance)
    {
        IEnumerable<double> measured =
            densities.Select(density => Enumerable.Range(1, 3).Average(seed => Psnr(method, clean, model, density, seed)));
        Assert.Equal(expected, measured, (a, b) => Math.Abs(a - b) <= tolerance);
    }
}
