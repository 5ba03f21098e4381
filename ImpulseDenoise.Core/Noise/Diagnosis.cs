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

    /// <summary>
    /// One verdict for a file: that of its noisiest page, or else of its likeliest, with the density over all pages.
    /// A file is in doubt only if none of its pages is repaired.
    /// </summary>
    public static Diagnosis OfPages(IReadOnlyList<Diagnosis> pages, IReadOnlyList<Frame> frames)
    {
        if (pages.Count == 1)
        {
            return pages[0];
        }

        int worst = Enumerable.Range(0, pages.Count).OrderByDescending(page => pages[page].Rank()).First();
        double hits = pages.Zip(frames, (page, frame) => page.Density * frame.SampleCount).Sum();
        double density = hits / frames.Sum(frame => frame.SampleCount);
        int noisy = pages.Count(page => page.Model != NoiseModel.None), doubtful = pages.Count(page => page.Suspected != NoiseModel.None);
        string inDoubt = doubtful == 0 ? "" : $" and {doubtful} in doubt";
        string reason = $"{noisy} of {pages.Count} pages are noisy{inDoubt}; page {worst + 1}: {pages[worst].Reason}";
        return pages[worst] with { Density = density, Reason = reason };
    }

    private (bool, bool, double, double) Rank() => (Model != NoiseModel.None, Suspected != NoiseModel.None, Density, Confidence);
}
