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

    /// <summary>Where channels were hit independently they fill each other's gaps, and the narrow one leads up to this density.</summary>
    private const double LightInColour = 0.55;

    /// <summary>Densities are counted in squares of this side.</summary>
    private const int Square = 32;

    /// <summary>Channels were hit together if this share of the pixels flagged in either of two are flagged in both.</summary>
    private const double Together = 0.7;

    /// <summary>About so many pixels are looked at to tell that.</summary>
    private const int Sampled = 65536;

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

    internal static Network NetworkFor(Mask[] masks)
    {
        bool isLight = masks.Max(DensityAroundFlags) <= (masks.Length > 1 && AreIndependent(masks) ? LightInColour : Light);
        return masks.Length == 1 ? (isLight ? Networks.LightGrey : Networks.Grey) : (isLight ? Networks.LightColor : Networks.Color);
    }

    /// <summary>Whether the first two channels were hit one by one, and not whole pixels at a time.</summary>
    internal static bool AreIndependent(IReadOnlyList<Mask> masks)
    {
        int either = 0, both = 0;
        (byte[] first, byte[] second) = (masks[0].Flags, masks[1].Flags);
        for (int i = 0, stride = (first.Length / Sampled) | 1; i < first.Length; i += stride)
        {
            either += (first[i] | second[i]) & 1;
            both += first[i] & second[i] & 1;
        }

        return both < Together * either;
    }

    /// <summary>The density that the average flag lies in, so that one dense patch on a clean page counts as dense.</summary>
    private static double DensityAroundFlags(Mask mask)
    {
        double flags = 0, densities = 0;
        Tiles.Run(mask.Width, mask.Height, Square, new() { MaxDegreeOfParallelism = 1 }, square =>
        {
            double count = mask.CountIn(square);
            (flags, densities) = (flags + count, densities + (count * count / (square.Width * square.Height)));
        });
        return densities / Math.Max(flags, 1);
    }
}
