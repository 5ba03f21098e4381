namespace ImpulseDenoise.Benchmarks.Reproduction;

/// <summary>Writes the page that sets our figures beside the five papers' tables.</summary>
internal static class ReproductionPage
{
    /// <param name="arguments">The data folder and the output file.</param>
    public static int Run(string[] arguments)
    {
        if (arguments is not [string data, string output])
        {
            throw new ArgumentException("Usage: reproduce <data folder> <output file>");
        }

        var images = new StandardImages(data);
        string[] sections =
        [
            """
            # Reproducing the papers

            `./build.ps1 Benchmark -Suite Reproduction` writes this page from the public images in `../shared/data`.

            Each cell reads **ours / the paper's**. Ours is one draw of noise with seed 1, so it is the same on every run; another draw
            moves PSNR by a few tenths of a dB. Copies of the standard images also differ a little. Lena in grey, Boat and Cameraman are
            those of Set12. [baselines.md](baselines.md) defines the filters that the papers compare with.
            """,
            DbcwmfPaper.Section(images),
            TtsdPaper.Section(images),
            AtirfPaper.Section(images),
            FonSonPaper.Section(images),
            RegionPaper.Section(images),
        ];
        File.WriteAllText(output, string.Join("\n\n", sections).ReplaceLineEndings("\n") + "\n");
        return 0;
    }
}
