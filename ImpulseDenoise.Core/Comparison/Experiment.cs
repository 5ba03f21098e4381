using System.Diagnostics;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Quality;

namespace ImpulseDenoise.Comparison;

/// <summary>Runs contenders on the same noise. They take turns, so that none is timed while another has the processor.</summary>
/// <param name="contenders">What to compare.</param>
/// <param name="trials">How many draws of noise each gets.</param>
/// <param name="seed">The seed of the first draw; the others count up from it.</param>
internal sealed class Experiment(IReadOnlyList<Contender> contenders, int trials, int seed)
{
    private const int WarmUpSide = 96;

    private readonly HashSet<(NoiseModel, double, int)> _warm = [];

    /// <summary>The outcomes by contender and trial.</summary>
    public IReadOnlyList<IReadOnlyList<Outcome>> Run(RasterImage clean, NoiseModel model, double density, CancellationToken cancellation)
    {
        // Any noise that the image already has is part of the picture here, not of the truth.
        clean = new(clean.Frames);
        WarmUp(clean.Frames[0], model, density, cancellation);
        List<Outcome>[] outcomes = [.. contenders.Select(_ => new List<Outcome>())];
        for (int trial = 0; trial < trials; trial++)
        {
            RasterImage noisy = new NoiseRecipe(density) { Model = model, Seed = unchecked(seed + trial) }.AddTo(clean, cancellation);
            for (int i = 0; i < contenders.Count; i++)
            {
                outcomes[i].Add(Try(contenders[i].Denoiser, clean, noisy, cancellation));
            }
        }

        return outcomes;
    }

    private static Outcome Try(Denoiser denoiser, RasterImage clean, RasterImage noisy, CancellationToken cancellation)
    {
        var watch = Stopwatch.StartNew();
        NoiseMap map = denoiser.Find(noisy, cancellation);
        RasterImage repaired = denoiser.Restore(map, cancellation);
        watch.Stop();
        var detection = DetectionScore.Of(map.Pages.SelectMany(page => page.Masks), noisy.Truth!.Hits.SelectMany(page => page));
        return Outcome.Of(clean, noisy, repaired, detection, watch.Elapsed, cancellation);
    }

    /// <summary>Compiling a method takes longer than running it, and must not be charged to the first image.</summary>
    private void WarmUp(Frame frame, NoiseModel model, double density, CancellationToken cancellation)
    {
        if (!_warm.Add((model, density, frame.Color[0].BytesPerSample)))
        {
            return;
        }

        Plane[] corner = [.. frame.Color.Select(plane => plane.Blank(WarmUpSide, WarmUpSide))];
        var row = new float[WarmUpSide];
        for (int i = 0; i < corner.Length * WarmUpSide; i++)
        {
            frame.Color[i / WarmUpSide].ReadRow(0, i % WarmUpSide, row);
            corner[i / WarmUpSide].WriteRow(0, i % WarmUpSide, row);
        }

        RasterImage small = new([new Frame(frame.Model, corner, frame.BitDepth)]);
        RasterImage noisy = new NoiseRecipe(density) { Model = model }.AddTo(small, cancellation);
        foreach (Contender contender in contenders)
        {
            contender.Denoiser.Repair(noisy, cancellation);
        }
    }
}
