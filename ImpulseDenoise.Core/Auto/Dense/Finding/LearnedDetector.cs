using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>Finds impulses of any value with a network, channel by channel, and proposes what they hid.</summary>
internal sealed class LearnedDetector : IDetector
{
    [Tunable("How likely it must be that a sample is noise for it to be flagged.", 0.01, 0.99)]
    public double Probability { get; set; } = 0.35;

    /// <inheritdoc cref="Filling.LearnedRestorer.TileSide"/>
    internal int TileSide { get; init; } = TiledModel.DefaultTileSide;

    public Findings Detect(Frame frame, ParallelOptions work) =>
        FindingModel.Find(frame, plane => new RandomValuedModel(plane, Probability, work), TileSide);
}
