using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Benchmarks.Reproduction;

internal static class FonSonPaper
{
    private static readonly double[] Densities = [0.1, 0.3, 0.5, 0.7, 0.9];

    public static string Section(StandardImages images)
    {
        ILookup<double, Trial> Run(string method) => Densities
            .SelectMany(_ => images.Set12, (density, clean) => (density, clean))
            .ToLookup(run => run.density, run => new Trial(run.clean, NoiseModel.SaltAndPepper, run.density, method));

        ILookup<double, Trial> fonSon = Run("FonSon"), bdnd = Run("Bdnd");
        PaperTable quality = new PaperTable("Table 5: FonSon", Densities)
            .Row("PSNR (dB)", density => fonSon[density].Average(trial => trial.Quality.Psnr()), [40.86, 34.98, 31.47, 28.48, 24.63])
            .Row("SSIM", density => fonSon[density].Average(trial => trial.Quality.Ssim()), [0.989, 0.960, 0.918, 0.852, 0.714], "F3");
        PaperTable detection = new PaperTable("Table 3: detection (%)", Densities)
            .Row("FonSon, MDR", density => 100 * fonSon[density].Average(trial => trial.Detection.Mdr), [0.13, 0.14, 0.16, 0.18, 0.16])
            .Row("FonSon, FDR", density => 100 * fonSon[density].Average(trial => trial.Detection.Fdr), [1.30, 0.42, 0.24, 0.16, 0.12])
            .Row("Bdnd, MDR", density => 100 * bdnd[density].Average(trial => trial.Detection.Mdr), [0, 0, 0, 0, 2.36])
            .Row("Bdnd, FDR", density => 100 * bdnd[density].Average(trial => trial.Detection.Fdr), [1.89, 0.56, 0.29, 0.18, 0.11]);
        return $"""
            ## FonSon

            Salt-and-pepper noise. The paper gives only means over its 50 test images, which are not available. Ours are means over Set12,
            so the fall with density can be compared, and agrees, but not the level.

            {quality}

            {detection}

            - The paper's images are larger than most of Set12, and most have large black or white areas. Those are where `FonSon` errs, so
              it errs less here.
            - `Bdnd` never misses here, as it always puts black and white in the outer groups.
            """;
    }
}
