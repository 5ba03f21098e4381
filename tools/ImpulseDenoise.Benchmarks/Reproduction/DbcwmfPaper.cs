using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Benchmarks.Reproduction;

internal static class DbcwmfPaper
{
    private static readonly double[] Densities = [0.1, 0.3, 0.5, 0.7, 0.9];

    private static readonly (string Label, string Method, string Parameters, double[] Lena, double[] Elaine)[] Psnr =
    [
        ("Dbcwmf", "Dbcwmf", "", [41.76, 35.84, 32.49, 29.72, 25.85], [41.36, 35.93, 33.02, 30.46, 27.08]),
        ("Mdbutmf", "Mdbutmf", "", [41.75, 35.77, 31.27, 23.60, 14.86], [41.35, 35.92, 32.00, 24.74, 16.04]),
        ("Dba / MDBA", "Dba", "", [41.51, 34.67, 30.33, 25.57, 19.80], [40.51, 34.84, 30.87, 26.49, 20.05]),
        ("Psmf", "Psmf", "", [36.84, 28.76, 20.88, 9.96, 6.62], [37.75, 28.73, 20.93, 9.96, 6.64]),
        ("Amf, held to 3x3", "Amf", "MaxWindow=3", [40.34, 28.72, 19.78, 14.39, 10.91], [35.22, 24.06, 15.38, 10.03, 6.67]),
        ("Amf", "Amf", "", [], []),
        ("Median", "Median", "", [33.16, 23.41, 15.23, 10.02, 6.63], [31.64, 23.55, 15.21, 9.99, 6.65]),
    ];

    public static string Section(StandardImages images)
    {
        PaperTable lena = new("Table 1: colour Lena, PSNR (dB)", Densities), elaine = new("Table 2: Elaine, PSNR (dB)", Densities);
        foreach ((string label, string method, string parameters, double[] onLena, double[] onElaine) in Psnr)
        {
            lena.Row(label, density => Run(images.ColourLena, density, method, parameters).Quality.Psnr(), onLena);
            elaine.Row(label, density => Run(images.Elaine, density, method, parameters).Quality.Psnr(), onElaine);
        }

        PaperTable others = new PaperTable("Tables 1 and 2: Dbcwmf", Densities)
            .Row("Lena, IEF", density => Run(images.ColourLena, density).Ief, [458.75, 349.70, 269.58, 199.34, 105.23], "F0")
            .Row("Lena, SSIM", density => Run(images.ColourLena, density).Quality.Ssim(), [0.99, 0.97, 0.93, 0.90, 0.81])
            .Row("Elaine, IEF", density => Run(images.Elaine, density).Ief, [392.81, 333.78, 284.67, 221.38, 130.25], "F0")
            .Row("Elaine, SSIM", density => Run(images.Elaine, density).Quality.Ssim(), [0.97, 0.92, 0.86, 0.77, 0.65]);
        return $"""
            ## DBCWMF

            Salt-and-pepper noise. The paper's other two images are its authors' own.

            {lena}

            {elaine}

            {others}

            - `Dbcwmf` and `Mdbutmf` agree with the paper in PSNR, and `Median` and `Dba` are within a dB. MDBA is a variant of DBA that the
              paper does not define.
            - SSIM agrees on grey Elaine but is lower on colour Lena. Ours is the mean over the channels; the paper's may be of a grey
              conversion.
            - Its AMF figures for Elaine are those of a window that never grows. Those for Lena do not fit its own IEF, which from 50% is
              the plain median's although the PSNR is 4 dB higher.
            - Its PSMF is no better than the plain median from 70%, so it is not the progressive filter that `Psmf` is. At 10% it is ahead,
              as the threshold of `Psmf` is then near 60 levels and passes weak impulses.
            """;
    }

    private static Trial Run(RasterImage clean, double density, string method = "Dbcwmf", string parameters = "") =>
        new(clean, NoiseModel.SaltAndPepper, density, method, parameters);
}
