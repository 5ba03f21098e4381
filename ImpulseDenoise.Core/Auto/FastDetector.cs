using ImpulseDenoise.Auto.Finding;
using ImpulseDenoise.Auto.Judging;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using static System.FormattableString;

namespace ImpulseDenoise.Auto;

/// <summary>Works out which noise a page has, if any, and then finds it in the way that suits that noise.</summary>
internal class FastDetector : IDetector
{
    [Tunable("The kind of noise, where it should not be worked out from the image.")]
    public NoiseModel? Model { get; set; }

    [Tunable("From 0 to 1; higher flags more.", 0, 1)]
    public double Sensitivity { get; set; } = 0.5;

    [Tunable("Whether to flag bright impulses, dark ones or both.")]
    public Polarity Polarity { get; set; }

    [Tunable("The most pixels that a speck or a cluster of hot pixels can have.", 1, 10000)]
    public int? MaxSpeckSize { get; set; }

    [Tunable("Whether to repair pages in doubt too.")]
    public bool IncludeSuspected { get; set; }

    /// <summary>The diagnosis that <see cref="Detect"/> would give, at a small part of its cost.</summary>
    public Diagnosis Diagnose(Frame frame, ParallelOptions work) => Examine(frame, work).Diagnosis;

    public Findings Detect(Frame frame, ParallelOptions work)
    {
        Case page = Examine(frame, work);
        Findings findings = page.Verdict switch
        {
            Verdict.Extremes extremes => new(new ExtremeFinder(page.Frame, page.Levels, extremes, page.Criteria, work).Find()),
            Verdict.Outliers outliers => FindOutliers(page.Frame, page.Levels, outliers, page.Criteria, work),
            Verdict.Strewn strewn => new(new HotPixelFinder(page.Frame, page.Levels, page.Criteria, strewn.Diagnosis.Model == NoiseModel.SaltAndPepper).Find(work)),
            { Specks.Count: > 0 } => new([.. frame.Color.Select(_ => new Mask(frame.Width, frame.Height))]),
            _ => new([.. Enumerable.Repeat(new Mask(frame.Width, frame.Height), frame.Color.Count)]),
        };
        foreach (Speck speck in page.Verdict.Specks)
        {
            Array.ForEach(speck.Pixels, pixel => findings.Masks[speck.Channel].Flags[pixel] = Mask.Set);
        }

        return (page.NonFinite?.Overrule(findings) ?? findings) with { Diagnosis = page.Diagnosis };
    }

    /// <summary>Finds noise that can be told only by how badly it fits. Every sample of the frame is finite.</summary>
    protected virtual Findings FindOutliers(Frame frame, UsedLevels levels, Verdict.Outliers verdict, Criteria criteria, ParallelOptions work) =>
        new OutlierFinder(frame, levels, verdict, criteria).Find(work);

    private Case Examine(Frame frame, ParallelOptions work)
    {
        NonFinite? nonFinite = Model == NoiseModel.None ? null : NonFinite.Of(frame, work);
        frame = nonFinite?.Filled ?? frame;
        var criteria = Criteria.For(frame, Polarity, Sensitivity, MaxSpeckSize);
        UsedLevels levels = Model == NoiseModel.None ? default : UsedLevels.Of(frame);
        var examination = new Examination(frame, levels, criteria, work.CancellationToken);
        Verdict verdict = Model is { } model ? examination.Assume(model) : examination.Decide();
        Diagnosis diagnosis = verdict.Diagnosis;
        if (nonFinite?.Scattered.Sum(mask => (long)mask.Count()) is > 0 and long count)
        {
            bool isOtherwiseClean = diagnosis.Model == NoiseModel.None;
            diagnosis = new(
                isOtherwiseClean ? NoiseModel.HotPixels : diagnosis.Model,
                Math.Min(1, diagnosis.Density + ((double)count / frame.SampleCount)),
                Invariant($"{(isOtherwiseClean ? "" : diagnosis.Reason + " ")}Scattered samples are not finite numbers: {count}."));
        }

        return new(frame, nonFinite, levels, criteria, verdict, diagnosis);
    }

    private sealed record Case(Frame Frame, NonFinite? NonFinite, UsedLevels Levels, Criteria Criteria, Verdict Verdict, Diagnosis Diagnosis);
}
