using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Stages;

/// <summary>Finds noisy samples. One instance serves many threads, so it keeps no state between calls.</summary>
internal interface IDetector
{
    Findings Detect(Frame frame, ParallelOptions work);
}
