using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Stages;

/// <summary>A detector that looks at each channel alone.</summary>
internal abstract class PlaneDetector : IDetector
{
    public Findings Detect(Frame frame, ParallelOptions work) => new([.. frame.Color.Select(plane => plane switch
    {
        Plane<byte> bytes => Detect(bytes, work),
        Plane<ushort> words => Detect(words, work),
        _ => Detect((Plane<float>)plane, work),
    })]);

    protected abstract Mask Detect<T>(Plane<T> plane, ParallelOptions work) where T : unmanaged;
}
