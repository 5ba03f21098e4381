using ImpulseDenoise.Codecs;
using ImpulseDenoise.Comparison;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Results;

/// <summary>How one method did on one image at one density. Figures are means over the trials.</summary>
public sealed class MethodScore
{
    internal MethodScore(
        RasterImage image, NoiseModel model, double density, int seed, Contender contender, IReadOnlyList<Outcome> trials)
    {
        (Name, Path, Source) = ImageFile.IsAsOnDisk(image) ? (image.Name, image.Path, null) : (image.Name, (string?)null, image);
        (Model, Density, Seed, Trials) = (model.ToString(), density, seed, trials.Count);
        (Method, Parameters) = (contender.Method, contender.Parameters);
        Psnr = trials.Average(trial => trial.Psnr);
        PsnrSpread = trials.All(trial => trial.Psnr == Psnr) ? 0 : trials.Max(trial => trial.Psnr) - trials.Min(trial => trial.Psnr);
        Ssim = trials.Average(trial => trial.Ssim);
        Mse = trials.Average(trial => trial.Mse);
        Mae = trials.Average(trial => trial.Mae);
        Ief = trials.Average(trial => trial.Ief);
        Missed = trials.Average(trial => trial.Detection.Missed);
        FalseAlarms = trials.Average(trial => trial.Detection.FalseAlarms);
        Mdr = trials.Average(trial => trial.Detection.Mdr);
        Fdr = trials.Average(trial => trial.Detection.Fdr);
        Precision = trials.Average(trial => trial.Detection.Precision);
        Recall = trials.Average(trial => trial.Detection.Recall);
        Elapsed = TimeSpan.FromTicks((long)trials.Average(trial => trial.Elapsed.Ticks));
    }

    public string Name { get; }

    public string Model { get; }

    public double Density { get; }

    public string Method { get; }

    public string Parameters { get; }

    public double Psnr { get; }

    public double PsnrSpread { get; }

    public double Ssim { get; }

    public double Mse { get; }

    public double Mae { get; }

    public double Ief { get; }

    public double Missed { get; }

    public double FalseAlarms { get; }

    public double Mdr { get; }

    public double Fdr { get; }

    public double Precision { get; }

    public double Recall { get; }

    public TimeSpan Elapsed { get; }

    public double Milliseconds => Elapsed.TotalMilliseconds;

    public int Trials { get; }

    public int Seed { get; }

    /// <summary>Null unless a file holds exactly the pixels that were compared.</summary>
    public string? Path { get; }

    /// <summary>Those pixels, where no file holds them, for a report's pictures.</summary>
    internal RasterImage? Source { get; }
}
