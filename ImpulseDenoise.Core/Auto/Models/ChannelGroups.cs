using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Models;

/// <summary>Decides which planes of a frame go through a network together.</summary>
internal static class ChannelGroups
{
    /// <summary>
    /// Calls <paramref name="repair"/> with groups of one or three channel numbers, and gathers the planes that it returns.
    /// </summary>
    public static Frame Repair(Frame frame, IReadOnlyList<Mask>? masks, Func<int[], Plane[]> repair)
    {
        if (frame.Model != ColorModel.Rgb)
        {
            return frame with { Color = [.. Enumerable.Range(0, frame.Color.Count).Select(channel => repair([channel])[0])] };
        }

        if (IsGrey(frame) && (masks is null || masks.All(mask => mask.Flags.AsSpan().SequenceEqual(masks[0].Flags))))
        {
            Plane grey = repair([0])[0];
            return frame with { Color = [grey, grey, grey] };
        }

        return frame with { Color = repair([0, 1, 2]) };
    }

    /// <summary>A result for each plane. Grey that is stored as colour is worked on once.</summary>
    public static T[] Apart<T>(Frame frame, Func<Plane, T> work) =>
        IsGrey(frame) ? [.. Enumerable.Repeat(work(frame.Color[0]), frame.Color.Count)] : [.. frame.Color.Select(work)];

    /// <summary>Whether all planes are alike. A colour network would give such a picture a faint tint.</summary>
    private static bool IsGrey(Frame frame) =>
        frame.Color.Skip(1).All(plane =>
            Enumerable.Range(0, frame.Height).All(y => plane.RowBytes(y).SequenceEqual(frame.Color[0].RowBytes(y))));
}
