using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;
using static ImpulseDenoise.Neural.Floats;

namespace ImpulseDenoise.Auto.Models;

/// <summary>
/// The first guess at one window of one plane, which the known-mask networks correct: the fills of tools/trainer/dense/filters.py.
/// </summary>
internal sealed unsafe class SmoothFill(Area window, Func<Area, Grid> newGrid)
{
    private const int MeanReach = 6;
    private const int Steps = 8;
    private const int CoupledSteps = 12;

    private static readonly float[] Falloff = [.. Enumerable.Range(0, MeanReach + 1).Select(distance => 1f / (1 << (2 * distance)))];

    public Grid Values { get; } = newGrid(window);

    /// <summary>1 where the sample was given and 0 where it is a guess.</summary>
    public Grid Known { get; } = newGrid(window);

    /// <summary>Takes three solved fills further, with missing channels bending as the known ones of their pixel do.</summary>
    public static void Couple(SmoothFill[] fills) => Relaxation.Run(fills, CoupledSteps);

    /// <param name="plane">The noisy plane.</param>
    /// <param name="mask">Its flags.</param>
    /// <param name="scale">What is mapped to 0..1.</param>
    /// <param name="deepFill">Values for samples too far from any known one; asked for only if there are such.</param>
    public void Solve(Imaging.Plane plane, Mask mask, SampleRange scale, Func<Imaging.Plane> deepFill)
    {
        using Grid given = new(window.Width, window.Height);
        using var mean = new RowBlur(Falloff, window.Width);
        given.Read(plane, window, scale);
        Known.Read(mask.AsPlane(), window, new SampleRange(Mask.Set, 0));
        ForgetUnknown(given);
        if (!StartFromMean(given, mean))
        {
            Values.Read(deepFill(), window, scale);
            AdoptOutOfReach(given, mean);
            StartFromMean(given, mean);
        }

        Relaxation.Run([this], Steps);
    }

    /// <summary>Zeroes the flagged samples, and counts among them any that is not finite.</summary>
    [MethodImpl(Jit.Hot)]
    private void ForgetUnknown(Grid given)
    {
        for (int y = 0; y < given.Height; y++)
        {
            float* values = given.Row(y), known = Known.Row(y);
            for (int x = 0; x < given.Width; x += VectorLength)
            {
                Vector<int> isKnown = Vector.Equals(At(known + x), Vector<float>.One)
                    & Vector.LessThan(Vector.Abs(At(values + x)), new Vector<float>(float.MaxValue));
                At(values + x) = Vector.ConditionalSelect(isKnown, At(values + x), Vector<float>.Zero);
                At(known + x) = Vector.ConditionalSelect(isKnown, Vector<float>.One, Vector<float>.Zero);
            }
        }
    }

    /// <summary>Takes the present values as given wherever the mean sees no known sample.</summary>
    [MethodImpl(Jit.Hot)]
    private void AdoptOutOfReach(Grid given, RowBlur mean)
    {
        using Grid weights = new(window.Width, window.Height);
        for (int y = 0; y < given.Height; y++)
        {
            mean.Apply(Known, y, weights.Row(y));
        }

        for (int y = 0; y < given.Height; y++)
        {
            for (int x = 0; x < given.Width; x++)
            {
                if (weights.Row(y)[x] == 0)
                {
                    // The deep fill leaves alone an unflagged sample that is not finite.
                    float value = Values.Row(y)[x];
                    given.Row(y)[x] = float.IsFinite(value) ? value : 0.5f;
                    Known.Row(y)[x] = 1;
                }
            }
        }
    }

    /// <summary>False if some sample has no known one within reach.</summary>
    [MethodImpl(Jit.Hot)]
    private bool StartFromMean(Grid given, RowBlur mean)
    {
        using Grid weights = new(window.Width, 1);
        float* weight = weights.Row(0);
        for (int y = 0; y < given.Height; y++)
        {
            float* values = Values.Row(y), known = Known.Row(y), sample = given.Row(y);
            mean.Apply(Known, y, weight);
            if (new Span<int>(weight, given.Width).IndexOf(0) >= 0)
            {
                return false;
            }

            mean.Apply(given, y, values);
            for (int x = 0; x < given.Width; x += VectorLength)
            {
                At(values + x) = At(sample + x) + ((Vector<float>.One - At(known + x)) * At(values + x) / At(weight + x));
            }
        }

        return true;
    }
}
