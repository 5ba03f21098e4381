using ImpulseDenoise.Comparison;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Quality;

namespace ImpulseDenoise.Benchmarks.Reproduction;

/// <summary>One method on one noisy 8-bit image, with the figures that the papers report.</summary>
internal sealed class Trial
{
    private readonly RasterImage _clean, _noisy, _repaired;
    private readonly NoiseMap _map;

    public Trial(RasterImage clean, NoiseModel model, double density, string method, string parameters = "")
    {
        Denoiser denoiser = new Contender(method, parameters).Denoiser;
        (_clean, _noisy) = (clean, new NoiseRecipe(density) { Model = model, Seed = 1 }.AddTo(clean));
        _map = denoiser.Find(_noisy);
        _repaired = denoiser.Restore(_map);
        Quality = new(_repaired, clean);
    }

    public ImageComparison Quality { get; }

    public double Ief => Quality.Ief(_noisy);

    public DetectionScore Detection => DetectionScore.Of(_map.Pages[0].Masks, _noisy.Truth!.Hits[0]);

    /// <summary>PSNR as 8-bit arithmetic gives it: a negative difference becomes 0, and a square stops at 255.</summary>
    public double SaturatedPsnr => 10 * Math.Log10(255 * 255 / StandardImages.SamplesOf(_repaired)
        .Zip(StandardImages.SamplesOf(_clean), (result, reference) => Math.Max(0, result - reference))
        .Average(error => Math.Min(255, error * error)));
}
