using ImpulseDenoise.Auto;
using ImpulseDenoise.Auto.Dense.Finding;
using ImpulseDenoise.Auto.Dense.Judging;
using ImpulseDenoise.Auto.Filling;
using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;
using ImpulseDenoise.Stages;
using static System.FormattableString;

namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>How near each network comes to the arithmetic that the processor can do.</summary>
internal sealed class NetworkRates(Scenes scenes)
{
    public IEnumerable<Figure> NetworkPeak()
    {
        RasterImage noisy = Scenes.Noisy(scenes.Mosaic(1000, 1000, color: false), percent: 50);
        Frame frame = noisy.Frames[0];
        double peak = PeakRate.MultiplyAddsPerSecond();
        string against = Invariant($"Its multiply-adds at the measured peak of {peak / 1e9:0} G/s");
        Figure Row(string work, double seconds, Network network, double target) =>
            new(work, seconds, against, frame.PixelCount * network.MultiplyAddsPerPixel / peak, target);

        var findings = new Findings(noisy.Truth!.Hits[0]);
        double knownMask = KernelTimer.Seconds(() => new LearnedRestorer().Restore(frame, findings, new()));
        yield return Row("Known-mask network, 1 MP", knownMask, Networks.Grey, 2);

        double blind = KernelTimer.Seconds(() => new LearnedDetector().Detect(frame, new()));
        yield return Row("Random-valued network, 1 MP", blind, Networks.RandomValued, 2);

        var page = new Page(frame, new Overrides().CriteriaFor(frame), new());
        double general = KernelTimer.Seconds(() => GeneralModel.Find(page, NoisyAreas.WholePage));
        yield return Row("General network, 1 MP", general, Networks.General, 1.5);
    }
}
