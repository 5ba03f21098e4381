using ImpulseDenoise.Auto.Spots.Series;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto;

/// <summary>The first half of a <see cref="Flow"/>, as a stage that any method may use.</summary>
internal abstract class AdaptiveDetector(Flow flow) : Overrides, IDetector
{
    private static readonly Diagnosis NoneGiven = new(NoiseModel.None, 0, "The model was given.");

    public Findings Detect(Frame frame, ParallelOptions work) => Detect([frame], work)[0];

    public Findings[] Detect(IReadOnlyList<Frame> frames, ParallelOptions work, IReadOnlyList<SeriesEvidence?>? series = null) =>
        Model == NoiseModel.None
        ? [.. frames.Select(frame => Findings.None(frame) with { Diagnosis = NoneGiven })]
        : [.. flow.Judge(frames, this, series, work).Select(judged => judged.Find())];

    public Diagnosis Diagnose(Frame frame, ParallelOptions work) => Diagnose([frame], work)[0];

    /// <summary>The diagnoses that detecting would give, without the cost of repairing noise that is plain to see.</summary>
    public Diagnosis[] Diagnose(IReadOnlyList<Frame> frames, ParallelOptions work, IReadOnlyList<SeriesEvidence?>? series = null) =>
        Model == NoiseModel.None
        ? [.. frames.Select(_ => NoneGiven)]
        : [.. flow.Judge(frames, this, series, work).Select(judged => judged.Diagnosis)];
}

/// <summary>The second half.</summary>
internal abstract class AdaptiveRestorer(Flow flow) : IRestorer
{
    public Frame Restore(Frame frame, Findings findings, ParallelOptions work) => flow.Fill(frame, findings, work);
}

// The catalogue takes the names of stages from their types.
internal sealed class AutoDetector() : AdaptiveDetector(Flow.Auto);

internal sealed class AutoRestorer() : AdaptiveRestorer(Flow.Auto);

internal sealed class FastDetector() : AdaptiveDetector(Flow.Fast);

internal sealed class FastRestorer() : AdaptiveRestorer(Flow.Fast);
