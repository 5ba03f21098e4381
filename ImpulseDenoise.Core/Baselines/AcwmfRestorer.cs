using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Baselines;

/// <summary>The 3x3 median. A detector's own repair is taken as it is.</summary>
internal sealed class AcwmfRestorer : IRestorer
{
    public Frame Restore(Frame frame, Findings findings, ParallelOptions work) =>
        findings.Proposal ?? new MedianRestorer().Restore(frame, findings, work);
}
