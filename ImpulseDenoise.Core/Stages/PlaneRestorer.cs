using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Stages;

/// <summary>A restorer that works on each channel alone.</summary>
internal abstract class PlaneRestorer : IRestorer
{
    public Frame Restore(Frame frame, Findings findings, ParallelOptions work) =>
        frame with { Color = [.. frame.Color.Zip(findings.Masks, (plane, mask) => RestoreAny(plane, mask, work))] };

    protected abstract Plane<T> Restore<T>(Plane<T> plane, Mask mask, ParallelOptions work) where T : unmanaged;

    private Plane RestoreAny(Plane plane, Mask mask, ParallelOptions work) => plane switch
    {
        _ when !mask.Any() => plane,
        Plane<byte> bytes => Restore(bytes, mask, work),
        Plane<ushort> words => Restore(words, mask, work),
        _ => Restore((Plane<float>)plane, mask, work),
    };
}
