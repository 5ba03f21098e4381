using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Filling;

/// <summary>Fills scattered samples smoothly, and lets a small network correct each from its own window.</summary>
internal sealed class SparseRestorer : IRestorer
{
    /// <summary>
    /// The network learnt shares of up to 5%. Beyond this, a window has so many gaps that a wider view is worth its cost.
    /// </summary>
    private const double MostFlagged = 0.04;

    /// <summary>Flags make holes and lines if more than this share have another beside or below them.</summary>
    private const double MostJoined = 0.25;

    public static bool Suits(Mask mask)
    {
        int count = mask.Count(), joined = 0;
        if (count > MostFlagged * mask.Flags.Length)
        {
            return false;
        }

        bool IsFlagged(int index) => index < mask.Flags.Length && mask.Flags[index] != 0;
        for (int i = mask.NextFlag(0); i >= 0; i = mask.NextFlag(i + 1))
        {
            joined += IsFlagged(i + 1) || IsFlagged(i + mask.Width) ? 1 : 0;
        }

        return joined <= MostJoined * count;
    }

    public Frame Restore(Frame frame, Findings findings, ParallelOptions work)
    {
        Frame filled = new BiharmonicRestorer().Restore(frame, findings, work);
        return frame with { Color = [.. filled.Color.Zip(findings.Masks, (plane, mask) => SparseModel.Restore(plane, mask, work))] };
    }
}
