using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Stages;

/// <summary>What a detector, or a user's mask, says about one page.</summary>
/// <param name="Masks">One for each colour channel; channels may share an instance.</param>
internal sealed record Findings(IReadOnlyList<Mask> Masks)
{
    /// <summary>Set by detectors that work out the kind of noise for themselves.</summary>
    public Diagnosis? Diagnosis { get; init; }

    /// <summary>The repaired page, from a detector that cannot find noise without also estimating what it hid.</summary>
    public Frame? Proposal { get; init; }

    /// <summary>Whether the proposal is a finished repair, which the adaptive restorers need not improve on.</summary>
    public bool IsSettled { get; init; }

    /// <summary>Nothing is flagged.</summary>
    public static Findings None(Frame frame) => new([.. Enumerable.Repeat(Mask.Empty(frame.Width, frame.Height), frame.Color.Count)]);
}
