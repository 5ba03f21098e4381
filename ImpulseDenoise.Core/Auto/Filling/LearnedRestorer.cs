using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Filling;

/// <summary>Fills flagged samples smoothly and lets a network put back the edges and texture. RGB channels are restored together.</summary>
internal sealed class LearnedRestorer : IRestorer
{
    /// <summary>The narrow networks learnt densities of up to a little more, and there they are as good as the wide ones.</summary>
    private const double Light = 0.35;

    /// <summary>Trades memory for time, and moves a result by less than half a level.</summary>
    internal int TileSide { get; init; } = TiledModel.DefaultTileSide;

    public Frame Restore(Frame frame, Findings findings, ParallelOptions work) => ChannelGroups.Repair(frame, findings.Masks, channels =>
    {
        Plane[] planes = [.. channels.Select(channel => frame.Color[channel])];
        Mask[] masks = [.. channels.Select(channel => findings.Masks[channel])];
        if (!masks.Any(mask => mask.Any()))
        {
            return planes;
        }

        var model = new KnownMaskModel(NetworkFor(masks), planes, masks, new(() => BiharmonicRestorer.Fill(planes, masks, work)), work);
        model.Run(TileSide);
        return model.Results;
    });

    internal static Network NetworkFor(Mask[] masks) => (masks.Length, masks.Max(LocalDensity.AroundFlags) <= Light) switch
    {
        (1, true) => Networks.LightGrey,
        (1, false) => Networks.Grey,
        (_, true) => Networks.LightColor,
        (_, false) => Networks.Color,
    };
}
