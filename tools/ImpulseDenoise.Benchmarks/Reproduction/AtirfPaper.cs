using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Benchmarks.Reproduction;

internal static class AtirfPaper
{
    // Table 1, row by row: the paper's filter, the median, ACWMF, ROAD-trilateral and ROLD-EPR.
    private static readonly double[][] OnLena =
        [[37.95, 35.93, 34.36], [31.20, 27.75, 22.66], [34.98, 29.26, 22.70], [35.02, 31.30, 26.70], [35.60, 31.60, 27.82]];

    private static readonly double[][] OnBoat =
        [[36.59, 34.84, 33.35], [24.54, 22.72, 19.12], [27.32, 23.55, 19.45], [27.65, 24.67, 21.89], [27.80, 24.74, 22.65]];

    private static readonly double[][] OnBaboon =
        [[32.67, 31.35, 30.26], [22.58, 20.43, 19.27], [24.20, 21.60, 19.56], [24.23, 21.68, 19.81], [24.49, 21.92, 20.38]];

    public static string Section(StandardImages images) => $"""
        ## ATIRF

        Random-valued noise.

        {Table("Lena", images.Lena, OnLena)}

        {Table("Boat", images.Boat, OnBoat)}

        {Table("Baboon", images.Baboon, OnBaboon)}

        - The paper's own row is near our [saturated](#saturated-arithmetic) figures, while its baselines are near true PSNR. So its lead
          over them is one of arithmetic: in true PSNR `Atirf` is behind `Road` and `Rold` throughout.
        - The paper gives no window for its median. Its figures fit 3x3 at 20% and 5x5 above, which is what is run here.
        - On Boat every baseline does better here, the plain median too, so the paper's baseline figures are probably from another image of
          that name.
        - `Road` and `Rold` lack the trilateral filter and the regularisation behind the quoted figures, which costs most at low density.
        """;

    private static PaperTable Table(string name, RasterImage clean, double[][] quoted)
    {
        Trial Run(double density, string method, string parameters = "") =>
            new(clean, NoiseModel.RandomValued, density, method, parameters);
        return new PaperTable($"Table 1: {name}, PSNR (dB)", [0.2, 0.4, 0.6])
            .Row("Atirf, true", density => Run(density, "Atirf").Quality.Psnr(), [])
            .Row("Atirf, saturated", density => Run(density, "Atirf").SaturatedPsnr, quoted[0])
            .Row("Median", density => Run(density, "Median", density < 0.3 ? "Window=3" : "Window=5").Quality.Psnr(), quoted[1])
            .Row("Acwmf", density => Run(density, "Acwmf").Quality.Psnr(), quoted[2])
            .Row("Road / ROAD-trilateral", density => Run(density, "Road").Quality.Psnr(), quoted[3])
            .Row("Rold / ROLD-EPR", density => Run(density, "Rold").Quality.Psnr(), quoted[4])
            .Row("Dwmf", density => Run(density, "Dwmf").Quality.Psnr(), []);
    }
}
