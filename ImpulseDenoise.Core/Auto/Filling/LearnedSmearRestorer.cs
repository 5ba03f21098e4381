using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Filling;

/// <summary>
/// Removes salt-and-pepper noise that was JPEG-compressed afterwards. Compression spreads each impulse over its
/// whole block, so this restorer, unlike the others, ignores the flags and may change any sample.
/// </summary>
internal sealed class LearnedSmearRestorer : IRestorer
{
    /// <inheritdoc cref="LearnedRestorer.TileSide"/>
    internal int TileSide { get; init; } = TiledModel.DefaultTileSide;

    public Frame Restore(Frame frame, Findings findings, ParallelOptions work) => ChannelGroups.Repair(frame, null, channels =>
    {
        Network network = channels.Length == 1 ? Networks.GreySmear : Networks.ColorSmear;
        var model = new SmearModel(network, [.. channels.Select(channel => frame.Color[channel])], work);
        model.Run(TileSide);
        return model.Results;
    });
}
