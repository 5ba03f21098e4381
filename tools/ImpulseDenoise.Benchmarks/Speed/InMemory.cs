using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Quality;

namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>The engine alone, on images that are already decoded.</summary>
internal sealed class InMemory(Scenes scenes, Programs programs)
{
    private RasterImage TwelveMegapixels => scenes.Mosaic(4000, 3000, color: false);

    private RasterImage TenMegapixels => scenes.Mosaic(4000, 2500, color: false);

    public IEnumerable<Figure> LightNoise()
    {
        foreach ((double percent, double target) in new[] { (0.1, 3.0), (1, 8) })
        {
            RasterImage noisy = Scenes.Noisy(TenMegapixels, percent);
            yield return new($"Auto, 10 MP grey at {percent}%", Repair("Auto", noisy), "Fast", Repair("Fast", noisy), target);
        }
    }

    public IEnumerable<Figure> Inpainting()
    {
        const string Against = "scikit-image biharmonic";
        RasterImage noisy = Scenes.Noisy(scenes.Lena, percent: 50);
        double? peer = programs.PythonPeer("biharmonic", scenes.File("lena-50.png", () => noisy));
        yield return new("Fast, 512x512 at 50%", Repair("Fast", noisy), Against, peer, 1.0 / 120);
        yield return new("Auto, 512x512 at 50%", Repair("Auto", noisy), Against, peer, 0.2);
    }

    public IEnumerable<Figure> Published()
    {
        const string Median3 = "OpenCV medianBlur 3x3", Median5 = "OpenCV medianBlur 5x5";
        RasterImage clean = TwelveMegapixels;
        RasterImage light = Scenes.Noisy(clean, percent: 10), half = Scenes.Noisy(clean, percent: 50), dense = Scenes.Noisy(clean, 90);
        string file = scenes.File("large-10.pgm", () => light);
        double? median3 = programs.PythonPeer("median3", file);
        yield return new("Median, 10%", Repair("Median", light), Median3, median3, 1.2);
        foreach (string method in (string[])["Dbcwmf", "Mdbutmf", "FonSon", "Region"])
        {
            double target = method == "Dbcwmf" ? 4 : 5;
            yield return new($"{method}, 10%", Repair(method, light), Median3, median3, target);
            double atHalf = Repair(method, half);
            yield return new($"{method}, 50%", atHalf, Median3, median3, target);
            yield return new($"{method}, 90%", Repair(method, dense), "Itself at 50%", atHalf, 10);
        }

        double? median5 = programs.PythonPeer("median5", file);
        foreach (string method in (string[])["Ttsd", "Atirf"])
        {
            yield return new($"{method}, 10%", Repair(method, light), Median5, median5, 5);
            yield return new($"{method}, 50%", Repair(method, half), Median5, median5, 5);
        }
    }

    public IEnumerable<Figure> Metrics()
    {
        foreach ((string name, RasterImage clean) in new[] { ("512x512", scenes.Lena), ("12 MP", TwelveMegapixels) })
        {
            RasterImage noisy = Scenes.Noisy(clean, percent: 10);
            double seconds = KernelTimer.Seconds(() =>
            {
                var pair = new ImageComparison(noisy, clean);
                return (pair.Psnr(), pair.Ssim());
            });
            string[] files = [scenes.File($"{name} noisy.png", () => noisy), scenes.File($"{name}.png", () => clean)];
            yield return new($"PSNR and SSIM, {name}", seconds, "scikit-image", programs.PythonPeer("metrics", files), 0.1);
        }
    }

    /// <summary>Ten copies of one picture, as the cost of a repair depends on what the picture shows.</summary>
    public IEnumerable<Figure> ManyPixels()
    {
        const int Side = 1000, Copies = 10;
        RasterImage one = scenes.Mosaic(Side, Side, color: false);
        byte[] samples = ((Plane<byte>)one.Frames[0].Color[0]).Samples;
        var ten = RasterImage.FromSamples(Side, Copies * Side, 1, [.. Enumerable.Repeat(samples, Copies).SelectMany(copy => copy)]);
        RasterImage small = Scenes.Noisy(one, percent: 10), large = Scenes.Noisy(ten, percent: 10);
        foreach (string method in (string[])["Fast", "Auto"])
        {
            yield return new($"{method}, 10 MP grey at 10%", Repair(method, large), "Itself on 1 MP", Repair(method, small), 11);
        }
    }

    private static double Repair(string method, RasterImage noisy)
    {
        var denoiser = new Denoiser(method);
        RasterImage repaired = noisy;
        double seconds = KernelTimer.Seconds(() => repaired = denoiser.Repair(noisy));
        return repaired != noisy ? seconds : throw new MeasurementException($"{method} repaired nothing in {noisy}.");
    }
}
