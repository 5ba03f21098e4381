using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Filling;

/// <summary>Restores a page of two values without giving it a third.</summary>
internal sealed record TwoTones(float Low, float High)
{
    /// <summary>Null unless the page has exactly two values.</summary>
    public static TwoTones? Of(Frame frame, Findings findings) =>
        (!frame.Color[0].IsFloat || findings.Diagnosis?.Model == NoiseModel.Speckle)
            && UsedLevels.Of(frame) is { IsTwoValued: true, Span: > 0 } levels
            ? new(levels.Low, levels.High)
            : null;

    public Frame Restore(Frame frame, Findings findings, ParallelOptions work)
    {
        // A diagnosed speck is known to be wrong; a mask from elsewhere says only that a sample is unknown.
        bool flip = findings.Diagnosis?.Model is NoiseModel.Speckle or NoiseModel.SaltAndPepper;
        Frame guide = flip ? frame : new BiharmonicRestorer().Restore(frame, findings, work);
        return frame with { Color = [.. guide.Color.Zip(findings.Masks, (plane, mask) => Snap(plane, mask, flip))] };
    }

    private Plane Snap(Plane guide, Mask mask, bool flip)
    {
        Plane result = guide.Clone();
        foreach ((int x, int y) in mask.Flagged())
        {
            result[x, y] = guide[x, y] > (Low + High) / 2 != flip ? High : Low;
        }

        return result;
    }
}
