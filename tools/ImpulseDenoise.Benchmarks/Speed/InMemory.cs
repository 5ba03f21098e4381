using ImpulseDenoise.Auto.Filling;
using ImpulseDenoise.Auto.Finding;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Neural;
using ImpulseDenoise.Quality;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>The engine alone, on images that are already decoded.</summary>
internal sealed class InMemory(Scenes scenes, Programs programs)
{
    private readonly RasterImage _large = scenes.Mosaic(4000, 3000, color: false);

    public IEnumerable<Figure> Published()
    {
        Dictionary<int, RasterImage> noisy = Enumerable.Range(0, 3).ToDictionary(step => 10 + (40 * step), step => Scenes.Noisy(_large, 0.1 + (0.4 * step)));
        string file = scenes.File("large-10.png", () => noisy[10]);
        double? median3 = programs.PythonPeer("median3", file), median5 = programs.PythonPeer("median5", file);
        yield return new("Median, 12 MP grey", Repair("Median", noisy[10]), "OpenCV medianBlur 3x3", median3, 1);
        foreach (string method in (string[])["Dbcwmf", "Mdbutmf", "FonSon", "Region", "Ttsd", "Atirf"])
        {
            bool wide = method is "Ttsd" or "Atirf";
            double seconds = 0;
            foreach (int percent in (int[])[10, 50])
            {
                seconds = Repair(method, noisy[percent]);
                yield return new($"{method}, {percent}%", seconds, wide ? "medianBlur 5x5" : "medianBlur 3x3", wide ? median5 : median3, 5);
            }

            if (!wide)
            {
                yield return new($"{method}, 90%", Repair(method, noisy[90]), "Itself at 50%", seconds, 10);
            }
        }
    }

    public IEnumerable<Figure> Defaults()
    {
        foreach (int percent in (int[])[50, 90])
        {
            RasterImage noisy = Scenes.Noisy(scenes.Lena, percent / 100.0);
            double? peer = programs.PythonPeer("biharmonic", scenes.File($"lena-{percent}.png", () => noisy));
            yield return new($"Fast, Lena 512, {percent}%", Repair("Fast", noisy), "scikit-image biharmonic", peer, 0.01);
            if (percent == 50)
            {
                yield return new("Auto, Lena 512, 50%", Repair("Auto", noisy), "scikit-image biharmonic", peer, 0.2);
            }
        }
    }

    public IEnumerable<Figure> Networks()
    {
        RasterImage noisy = Scenes.Noisy(scenes.Mosaic(1500, 1500, color: false), 0.5);
        Frame frame = noisy.Frames[0];
        var findings = new Findings(noisy.Truth!.Hits[0]);
        double peak = PeakRate.MultiplyAddsPerSecond();
        double fill = KernelTimer.Seconds(() => new BiharmonicRestorer().Restore(frame, findings, new()));
        double knownMask = KernelTimer.Seconds(() => new LearnedRestorer().Restore(frame, findings, new())) - fill;
        double blind = KernelTimer.Seconds(() => new LearnedDetector().Detect(frame, new()));
        string against = FormattableString.Invariant($"Its multiply-adds at the measured peak of {peak / 1e9:0} G/s");
        yield return new("Known-mask network, 2.25 MP, less the first fill", knownMask, against, frame.PixelCount * Network.Grey.MultiplyAddsPerPixel / peak, 2);
        yield return new("Random-valued network, 2.25 MP", blind, against, frame.PixelCount * Network.RandomValued.MultiplyAddsPerPixel / peak, 2);
    }

    public IEnumerable<Figure> Metrics()
    {
        foreach ((string name, RasterImage clean) in new[] { ("Lena 512", scenes.Lena), ("12 MP", _large) })
        {
            RasterImage noisy = Scenes.Noisy(clean, 0.1);
            double seconds = KernelTimer.Seconds(() => new ImageComparison(noisy, clean) is var pair ? (pair.Psnr(), pair.Ssim()) : default);
            double? peer = programs.PythonPeer("metrics", scenes.File($"{name} noisy.png", () => noisy), scenes.File($"{name}.png", () => clean));
            yield return new($"PSNR and SSIM, {name}", seconds, "scikit-image", peer, 0.1);
        }
    }

    public IEnumerable<Figure> Scaling() =>
        from method in (string[])["Fast", "Auto"]
        let small = Repair(method, Scenes.Noisy(scenes.Mosaic(1000, 1000, color: false), 0.1))
        select new Figure($"{method}, 10 MP at 10%", Repair(method, Scenes.Noisy(scenes.Mosaic(4000, 2500, color: false), 0.1)), "Itself on 1 MP", small, 11);

    private static double Repair(string method, RasterImage noisy)
    {
        var denoiser = new Denoiser(method);
        return KernelTimer.Seconds(() => denoiser.Repair(noisy));
    }
}
