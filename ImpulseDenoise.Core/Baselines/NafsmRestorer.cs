using ImpulseDenoise.Imaging;
using ImpulseDenoise.Papers.Ttsd;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Baselines;

/// <summary>The noise adaptive fuzzy switching median, which is <see cref="FswmRestorer"/> without its weights.</summary>
internal sealed class NafsmRestorer : IRestorer
{
    [Tunable("A sample that differs from all its neighbours by less than this is left as it is.")]
    public double T1 { get; set; } = 10;

    [Tunable("A sample that differs from a neighbour by this much is replaced outright.")]
    public double T2 { get; set; } = 30;

    [Tunable("The side of the largest window searched for clean samples.", 3, 41, Odd = true)]
    public int MaxWindow { get; set; } = 7;

    public Frame Restore(Frame frame, Findings findings, ParallelOptions work) =>
        new FswmRestorer { T1 = T1, T2 = T2, MaxWindow = MaxWindow, TripleWeightBelow = 0, DoubleWeightBelow = 0 }
            .Restore(frame, findings, work);
}
