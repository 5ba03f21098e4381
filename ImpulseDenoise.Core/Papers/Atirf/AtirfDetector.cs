using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Papers.Atirf;

/// <summary>
/// Adaptive threshold intensity range: a sample is clean if enough neighbours resemble it in any of a series of growing windows.
/// </summary>
internal sealed class AtirfDetector : PlaneDetector
{
    private const int MaxStages = 7;

    [Tunable("For each stage (3x3, 5x5 and so on), how many levels from the centre a neighbour may lie and still count.")]
    public int[] Ranges { get; set; } = [3, 5, 7, 9];

    [Tunable("For each stage, how many such neighbours make the centre clean.")]
    public int[] Counts { get; set; } = [6, 12, 8, 12];

    protected override Mask Detect<T>(Plane<T> plane, ParallelOptions work)
    {
        if (Ranges.Length != Counts.Length || Ranges.Length > MaxStages)
        {
            throw new ArgumentException($"Ranges and Counts must have the same number of stages, at most {MaxStages}.");
        }

        float[] tolerances = [.. Ranges.Select(levels => plane.Range.FromLevels(levels))];
        return Sweep.Flag(plane, new Kernel<T>(tolerances, [.. tolerances.Select(VectorMath<T>.AtMost)], Counts), work);
    }

    private readonly struct Kernel<T>(float[] tolerances, Vector<T>[] vectorTolerances, int[] counts) : IWindowKernel<T, bool>
        where T : unmanaged
    {
        public int Margin => counts.Length;

        public bool One(Window<T> window)
        {
            for (int stage = 0; stage < counts.Length; stage++)
            {
                if (Matches.Count(window, stage + 1, tolerances[stage]) >= counts[stage])
                {
                    return false;
                }
            }

            return true;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            hard = default;
            Vector<T> noisy = ~Vector<T>.Zero;
            for (int stage = 0; stage < counts.Length && VectorMath<T>.Any(noisy); stage++)
            {
                noisy &= Vector.LessThan(Matches.Count(window, stage + 1, vectorTolerances[stage]), VectorMath<T>.Of(counts[stage]));
            }

            return noisy;
        }
    }
}
