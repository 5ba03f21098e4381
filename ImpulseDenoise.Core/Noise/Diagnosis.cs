using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Noise;

/// <summary>Which noise a page has.</summary>
/// <param name="Model">The kind of noise.</param>
/// <param name="Density">The estimated share of samples that were hit, 0 to 1.</param>
/// <param name="Reason">The evidence, as a sentence for users.</param>
internal sealed record Diagnosis(NoiseModel Model, double Density, string Reason)
{
    /// <summary>How likely it is that the page has impulse noise, 0 to 1.</summary>
    public double Confidence { get; init; } = Model == NoiseModel.None ? 0 : 1;

    /// <summary>For a page in doubt, the noise that it may have. <see cref="Model"/> is then None, and nothing is flagged.</summary>
    public NoiseModel Suspected { get; init; }

    /// <summary>One verdict for a file: the model of its noisiest page, and the density over all pages.</summary>
    public static Diagnosis OfPages(IReadOnlyList<Diagnosis> pages, IReadOnlyList<Frame> frames)
    {
        if (pages.Count == 1)
        {
            return pages[0];
        }

        int worst = Enumerable.Range(0, pages.Count).OrderByDescending(page => (pages[page].Model != NoiseModel.None, pages[page].Density)).First();
        double density = pages.Zip(frames, (page, frame) => page.Density * frame.SampleCount).Sum() / frames.Sum(frame => frame.SampleCount);
        int noisy = pages.Count(page => page.Model != NoiseModel.None);
        return new(pages[worst].Model, density, $"{noisy} of {pages.Count} pages are noisy. Page {worst + 1}: {pages[worst].Reason}");
    }
}
