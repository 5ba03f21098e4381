using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Stages;

/// <summary>Replaces flagged samples. One instance serves many threads, so it keeps no state between calls.</summary>
internal interface IRestorer
{
    /// <summary>Returns the page with new colour planes, in which every unflagged sample is as it was.</summary>
    Frame Restore(Frame frame, Findings findings, ParallelOptions work);
}
