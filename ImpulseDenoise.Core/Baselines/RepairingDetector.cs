using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Baselines;

/// <summary>A filter whose test reads its own repairs, channel by channel. It hands those over with what it flagged.</summary>
internal abstract class RepairingDetector : IDetector
{
    public Findings Detect(Frame frame, ParallelOptions work)
    {
        (Mask Flagged, Plane Repaired)[] channels = [.. frame.Color.Select(plane => plane switch
        {
            Plane<byte> bytes => Filter(bytes, work),
            Plane<ushort> words => Filter(words, work),
            _ => ((Mask, Plane))Filter((Plane<float>)plane, work),
        })];
        Frame repaired = frame with { Color = [.. channels.Select(channel => channel.Repaired)] };
        return new([.. channels.Select(channel => channel.Flagged)]) { Proposal = repaired };
    }

    protected abstract (Mask Flagged, Plane<T> Repaired) Filter<T>(Plane<T> plane, ParallelOptions work) where T : unmanaged;
}
