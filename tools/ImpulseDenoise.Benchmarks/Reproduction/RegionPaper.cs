using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Benchmarks.Reproduction;

internal static class RegionPaper
{
    public static string Section(StandardImages images)
    {
        RasterImage dark = StandardImages.Underexposed(images.Cameraman, 0.21);
        Trial Run(double density, string method) => new(dark, NoiseModel.SaltAndPepper, density, method);
        var table = new PaperTable("Tables III, IV and VIII: stand-in / Couple", [0.1, 0.2, 0.3, 0.4, 0.5]);
        void Add(string method, double[] falseAlarms, double[] missed, double[] psnr) => table
            .Row($"{method}, false alarms", density => Run(density, method).Detection.FalseAlarms, falseAlarms, "F0")
            .Row($"{method}, missed", density => Run(density, method).Detection.Missed, missed, "F0")
            .Row($"{method}, PSNR (dB)", density => Run(density, method).Quality.Psnr(), psnr);

        Add("Region", [325, 12598, 4984, 11166, 10506], [182, 0, 449, 0, 0], [32.524, 23.645, 23.796, 19.455, 17.909]);
        Add("Mdbutmf", [13294, 12598, 11925, 11166, 10506], [0, 0, 0, 0, 0], [26.508, 23.645, 21.471, 19.455, 17.909]);
        Add("Bdnd+Mdbutmf", [15007, 13743, 12676, 11628, 10808], [0, 2, 13, 57, 167], [26.442, 23.612, 21.399, 19.278, 17.551]);
        return $"""
            ## Region

            Salt-and-pepper noise. None of the paper's three images is available (Set12's Couple is another picture), so this is not a
            reproduction. The false alarms of its MDBUTMF imply that about 21% of its 256x256 Couple is black or white. The stand-in is
            Cameraman, darkened until as much is black.

            {table}

            - The paper's finding holds: at low density, sparing large black areas removes most false alarms and raises PSNR. Above 30% the
              method is `Mdbutmf`.
            - The paper switches on a signal-to-noise estimate that it does not define, and which on Couple turned the method off at 20%.
              `Region` switches on estimated density.
            - Here, pepper that lands on black counts as noise, although it changes nothing. The paper evidently counts it as picture: its
              false alarms fall by half the density, ours by all of it, and it has far fewer misses.
            """;
    }
}
