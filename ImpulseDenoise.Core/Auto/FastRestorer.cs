using ImpulseDenoise.Auto.Filling;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto;

/// <summary>Restores in the way that suits the diagnosis, and by interpolation where there is none.</summary>
internal class FastRestorer : IRestorer
{
    public Frame Restore(Frame frame, Findings findings, ParallelOptions work)
    {
        if (!findings.Masks.Distinct().Any(mask => mask.Any()))
        {
            return frame;
        }

        if (TwoTones.Of(frame, findings) is { } tones)
        {
            return tones.Restore(frame, findings, work);
        }

        return findings.Diagnosis?.Model == NoiseModel.JpegSmear ? Desmear(frame, findings, work) : Fill(frame, findings, work);
    }

    /// <summary>Replaces the flagged samples of a page with more than two tones.</summary>
    protected virtual Frame Fill(Frame frame, Findings findings, ParallelOptions work) =>
        findings.Proposal is { } proposal ? Patch.Flagged(frame, proposal, findings.Masks) : new BiharmonicRestorer().Restore(frame, findings, work);

    /// <summary>Replaces impulses and calms the ringing round them, which changes unflagged samples too.</summary>
    protected virtual Frame Desmear(Frame frame, Findings findings, ParallelOptions work) =>
        RingingFilter.Apply(Fill(frame, findings, work), findings.Masks, work);
}
