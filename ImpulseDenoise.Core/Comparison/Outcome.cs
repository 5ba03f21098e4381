using ImpulseDenoise.Imaging;
using ImpulseDenoise.Quality;

namespace ImpulseDenoise.Comparison;

/// <summary>What one contender made of one noisy image.</summary>
internal sealed record Outcome(double Psnr, double Ssim, double Mse, double Mae, double Ief, DetectionScore Detection, TimeSpan Elapsed)
{
    public static Outcome Of(
        RasterImage clean, RasterImage noisy, RasterImage repaired, DetectionScore detection, TimeSpan elapsed, CancellationToken cancel)
    {
        var quality = new ImageComparison(repaired, clean, cancel);
        return new(quality.Psnr(), quality.Ssim(), quality.Mse(), quality.Mae(), quality.Ief(noisy), detection, elapsed);
    }
}
