using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Benchmarks.Reproduction;

internal static class TtsdPaper
{
    private static readonly double[] Densities = [0.75, 0.8, 0.85, 0.9, 0.95];

    public static string Section(StandardImages images)
    {
        RasterImage lena = StandardImages.Halved(images.Lena);
        PaperTable psnr = new("Table 2: Ttsd, PSNR (dB)", Densities), ssim = new("Table 3: Ttsd, SSIM", Densities);
        void Add(string name, RasterImage clean, double[] quotedPsnr, double[] quotedSsim)
        {
            Dictionary<double, Trial> trials = Densities.ToDictionary(density => density, density => Run(clean, density, "Ttsd"));
            psnr.Row($"{name}, true", density => trials[density].Quality.Psnr(), []);
            psnr.Row($"{name}, saturated", density => trials[density].SaturatedPsnr, quotedPsnr);
            ssim.Row(name, density => trials[density].Quality.Ssim(), quotedSsim, "F3");
        }

        Add("Lena", lena, [34.87, 34.15, 33.46, 32.77, 31.98], [0.861, 0.829, 0.782, 0.718, 0.656]);
        Add("Boat", StandardImages.Halved(images.Boat), [33.52, 32.99, 32.68, 31.99, 31.14], [0.789, 0.748, 0.701, 0.628, 0.579]);
        Add("Cameraman", images.Cameraman, [35.06, 34.63, 34.03, 33.46, 32.69], [0.859, 0.832, 0.792, 0.746, 0.685]);

        PaperTable baselines = new PaperTable("Table 2: Lena, PSNR (dB)", Densities)
            .Row("Road, true", density => Run(lena, density, "Road").Quality.Psnr(), [])
            .Row("Road, saturated", density => Run(lena, density, "Road").SaturatedPsnr, [28.65, 27.96, 27.63, 27.27, 27.17])
            .Row("Rold, true", density => Run(lena, density, "Rold").Quality.Psnr(), [])
            .Row("Rold, saturated", density => Run(lena, density, "Rold").SaturatedPsnr, [29.81, 29.12, 28.33, 27.85, 27.36]);
        PaperTable sweep = new PaperTable("Table 1: K, at 80%", [0.1, 0.3, 0.5, 0.7, 1], "0.0").Row(
            "Set12 / TID2008, saturated PSNR (dB)",
            k => images.Set12.Average(clean => Run(clean, 0.8, "Ttsd", FormattableString.Invariant($"K={k}")).SaturatedPsnr),
            [31.32, 32.55, 33.71, 32.09, 29.30]);
        return $"""
            ## TTSD

            The paper's "random-valued" noise is the `Ranged` model: within 4 levels of black or white. Its images are 256x256, so Lena and
            Boat are halved.

            ### Saturated arithmetic

            True PSNR is far below this paper's figures, and the ATIRF paper's. They are matched when the error is computed in saturating
            8-bit arithmetic, as MATLAB does with `uint8` images: output minus reference is clipped to 0..255, and its square is capped at
            255. That drops every error in one direction and counts none as larger than 16 levels. This is our inference from the match;
            neither paper says so. The cmdlets report only true PSNR.

            {psnr}

            SSIM does not suffer from the slip. Ours is lower, most at 95%, and the cause is not established.

            {ssim}

            The baselines point the same way. An image of pure noise has half its errors dropped and half capped, which scores 27.1 dB. The
            paper's ROAD and ROLD tend to that figure, at an SSIM of about 0.01. So do ours, which are other filters on the same statistics.

            {baselines}

            The paper's sweep of K, on images that are not available, is reproduced in part. Quality falls above 0.5 in both, as impulses
            are missed. The paper's fall below 0.5 does not appear: a smaller K only flags more of the values near black or white, which
            here are nearly all noise.

            {sweep}
            """;
    }

    private static Trial Run(RasterImage clean, double density, string method, string parameters = "") =>
        new(clean, NoiseModel.Ranged, density, method, parameters);
}
