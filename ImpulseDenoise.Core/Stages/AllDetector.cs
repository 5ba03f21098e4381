using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Stages;

/// <summary>Flags every sample: the detector of filters that have none.</summary>
internal sealed class AllDetector : IDetector
{
    public Findings Detect(Frame frame, ParallelOptions work) =>
        new([.. Enumerable.Repeat(Mask.Full(frame.Width, frame.Height), frame.Color.Count)]);
}
