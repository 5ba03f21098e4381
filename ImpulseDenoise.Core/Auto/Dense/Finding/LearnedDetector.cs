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

    public Findings Detect(Frame frame, ParallelOptions work)
    {
        RandomValuedModel[] models = ChannelGroups.Apart(frame, plane =>
        {
            var model = new RandomValuedModel(plane, Probability, work);
            model.Run(TileSide);
            return model;
        });
        Frame proposal = frame with { Color = [.. models.Select(model => model.Results[0])] };
        return new([.. models.Select(model => model.Flags)]) { Proposal = proposal };
    }
}
