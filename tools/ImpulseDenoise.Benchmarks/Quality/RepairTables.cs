using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Quality;

namespace ImpulseDenoise.Benchmarks.Quality;

/// <summary>
/// How well noise is repaired. Rows marked with a dagger are quoted from a separate run of other programs on the same sets.
/// </summary>
internal sealed class RepairTables(TestImages data)
{
    private static readonly string[] Ours = ["Fast", "Auto"];

    public Table SaltAndPepper() => AddPsnr(
        new Table("set12", "10%", "30%", "50%", "70%", "90%")
            .Add("DBCWMF †", "37.07", "31.45", "28.31", "25.68", "22.11")
            .Add("scikit-image biharmonic †", "39.51", "33.97", "30.62", "27.64", "23.63")
            .Add("OpenCV xphoto FSR_FAST †", "39.95", "", "31.86", "", "24.24"),
        Ours,
        data.Set("set12"),
        [Salt(0.1), Salt(0.3), Salt(0.5), Salt(0.7), Salt(0.9)]);

    public Table RandomValued() => AddPsnr(
        new Table("set12", "10%", "20%", "40%", "60%").Add("Best median †", "29.19", "27.32", "23.94", "20.43"),
        Ours,
        data.Set("set12"),
        [Random(0.1), Random(0.2), Random(0.4), Random(0.6)]);

    public Table Jpeg() => AddPsnr(
        new Table("set12", "5%", "20%").Add("DBCWMF †", "21.2", "15.7").Add("Median †", "28.97", "25.74"),
        Ours,
        data.Set("set12"),
        [Smeared(0.05), Smeared(0.2)]);

    public Table Colour() => AddPsnr(
        new Table("cbsd24", "Salt-and-pepper 50%", "Random-valued 20%", "Salt-and-pepper 5%, JPEG"),
        ["Median", "Dbcwmf", .. Ours],
        data.Set("cbsd24"),
        [Salt(0.5), Random(0.2), Smeared(0.05)]);

    public Table Bsd68() => AddPsnr(
        new Table("bsd68", "Salt-and-pepper 50%", "Random-valued 20%", "Salt-and-pepper 5%, JPEG"),
        ["Median", "Dbcwmf", .. Ours],
        data.Set("bsd68"),
        [Salt(0.5), Random(0.2), Smeared(0.05)]);

    public Table Screenshot() => AddPsnr(
        new Table("screenshot_ui.png", "5%").Add("DBCWMF †", "18.8").Add("Median †", "22.1"),
        Ours,
        [AsGrey(data.File("documents", "screenshot_ui.png"))],
        [Salt(0.05)]);

    public Table Bilevel()
    {
        var table = new Table(["Page", "Median", "Dropping specks of up to 4 pixels", .. Ours]);
        foreach (RasterImage page in data.Set("documents").Where(image => image.BitDepth == 1))
        {
            RasterImage noisy = Salt(0.05)(page, 1);
            RasterImage By(string method) => new Denoiser(method).Repair(noisy);
            RasterImage[] repaired = [By("Median"), Peers.DropSpecks(noisy, 4), .. Ours.Select(By)];
            table.Add(page.Name, repaired.Select(image => $"{100 * Peers.ShareChanged(page, image):F3}%"));
        }

        return table;
    }

    public Table Neutron()
    {
        const int Deviations = 15;
        RasterImage frame = data.File("real", "neutron_ob.tif");
        float[] before = Peers.Samples(frame);
        float[] median = Peers.Samples(new Denoiser("Median", new Dictionary<string, object?> { ["Window"] = 5 }).Repair(frame));
        double sigma = 1.4826 * before.Zip(median, (value, middle) => Math.Abs(value - middle)).Order().ElementAt(before.Length / 2);
        int Spots(float[] samples) => samples.Where((value, i) => value - median[i] > Deviations * sigma).Count();
        var table = new Table("neutron_ob.tif", "Spots", "Pixels changed").Add("As it is", $"{Spots(before)}", "");
        foreach (string method in Ours)
        {
            RasterImage repaired = new Denoiser(method).Repair(frame);
            table.Add(method, $"{Spots(Peers.Samples(repaired))}", $"{100 * Peers.ShareChanged(frame, repaired):F2}%");
        }

        return table;
    }

    private static Func<RasterImage, int, RasterImage> Salt(double density) =>
        (image, seed) => new NoiseRecipe(density) { Seed = seed }.AddTo(image);

    private static Func<RasterImage, int, RasterImage> Random(double density) =>
        (image, seed) => new NoiseRecipe(density) { Seed = seed, Model = NoiseModel.RandomValued }.AddTo(image);

    private static Func<RasterImage, int, RasterImage> Smeared(double density) => (image, seed) =>
    {
        using var stream = new MemoryStream();
        ImageCodec.Encode(Salt(density)(image, seed), stream, ImageFormat.Jpeg, 75, default);
        stream.Position = 0;
        return ImageCodec.Decode(stream, new ImageLimits(), null, default);
    };

    private static RasterImage AsGrey(RasterImage image) => RasterImage.FromSamples(image.Width, image.Height, 1, (byte[])
    [
        .. from y in Enumerable.Range(0, image.Height)
           from x in Enumerable.Range(0, image.Width)
           select (byte)((0.299 * image.GetSample(x, y, 0)) + (0.587 * image.GetSample(x, y, 1))
               + (0.114 * image.GetSample(x, y, 2)) + 0.5),
    ]);

    private static Table AddPsnr(Table table, string[] methods, RasterImage[] images, Func<RasterImage, int, RasterImage>[] noises)
    {
        RasterImage[][] noisy = [.. noises.Select(noise => images.Select((image, index) => noise(image, index + 1)).ToArray())];
        foreach (string method in methods)
        {
            var denoiser = new Denoiser(method);
            double Psnr(RasterImage image, RasterImage clean) => new ImageComparison(denoiser.Repair(image), clean).Psnr();
            table.Add(method, noisy.Select(set => $"{set.Zip(images, Psnr).Average():F2}"));
        }

        return table;
    }
}
