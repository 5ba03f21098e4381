using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;
using static ImpulseDenoise.Neural.Grid;

namespace ImpulseDenoise.Auto.Models;

/// <summary>
/// The first guess at one window of one plane, which the known-mask networks correct: the fills of tools/trainer/filters.py.
/// </summary>
internal sealed unsafe class SmoothFill(Area window, Func<Area, Grid> newGrid)
{
    private const int MeanReach = 6;
    private const int Steps = 8;
    private const int CoupledSteps = 12;

    /// <summary>Just short of the third at which three channels would be taken to have the very same detail.</summary>
    private const float Coupling = 0.333f;

    private static readonly float[] Falloff =
        [.. Enumerable.Range(-MeanReach, (2 * MeanReach) + 1).Select(distance => 1f / (1 << (2 * Math.Abs(distance))))];

    public Grid Values { get; } = newGrid(window);

    /// <summary>1 where the sample was given and 0 where it is a guess.</summary>
    public Grid Known { get; } = newGrid(window);

    /// <summary>Takes three solved fills further, with missing channels bending as the known ones of their pixel do.</summary>
    public static void Couple(SmoothFill[] fills, ParallelOptions work)
    {
        Grid NewGrid() => new(fills[0].Values.Width, fills[0].Values.Height);
        using Grid scratch = NewGrid(), bendA = NewGrid(), bendB = NewGrid();
        using Grid bendC = NewGrid(), speedA = NewGrid(), speedB = NewGrid(), speedC = NewGrid();
        Grid[] bends = [bendA, bendB, bendC], velocities = [speedA, speedB, speedC];
        for (int step = 0; step < CoupledSteps; step++)
        {
            for (int channel = 0; channel < fills.Length; channel++)
            {
                fills[channel].Values.Laplacian(scratch);
                scratch.Laplacian(bends[channel]);
            }

            Bands.ForEach(scratch.Height, work, y => SubtractKnownBend(fills, bends, y));
            Bands.ForEach(fills.Length, work, channel => fills[channel].Descend(bends[channel], velocities[channel]));
        }
    }

    /// <param name="plane">The noisy plane.</param>
    /// <param name="mask">Its flags.</param>
    /// <param name="scale">What is mapped to 0..1.</param>
    /// <param name="deepFill">Values for samples too far from any known one; asked for only if there are such.</param>
    public void Solve(Imaging.Plane plane, Mask mask, SampleRange scale, Func<Imaging.Plane> deepFill)
    {
        using Grid weights = new(window.Width, window.Height);
        using Grid sums = new(window.Width, window.Height), scratch = new(window.Width, window.Height);
        Values.Read(plane, window, scale);
        Known.Read(mask.AsPlane(), window, new SampleRange(Mask.Set, 0));
        ForgetUnknown();
        Known.Blur(Falloff, scratch, weights);
        if (HasZero(weights))
        {
            scratch.Read(deepFill(), window, scale);
            Adopt(scratch, weights);
            Known.Blur(Falloff, scratch, weights);
        }

        Values.Blur(Falloff, scratch, sums);
        StartFromMean(sums, weights);
        for (int step = 0; step < Steps; step++)
        {
            Values.Laplacian(scratch);
            scratch.Laplacian(weights);
            Descend(gradient: weights, velocity: sums);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void SubtractKnownBend(SmoothFill[] fills, Grid[] bends, int y)
    {
        float* knownA = fills[0].Known.Row(y), knownB = fills[1].Known.Row(y), knownC = fills[2].Known.Row(y);
        float* a = bends[0].Row(y), b = bends[1].Row(y), c = bends[2].Row(y);
        Vector<float> coupling = new(Coupling), three = new(3);
        for (int x = 0; x < bends[0].Width; x += Vector<float>.Count)
        {
            Vector<float> given = (At(knownA + x) * At(a + x)) + (At(knownB + x) * At(b + x)) + (At(knownC + x) * At(c + x));
            Vector<float> missing = three - At(knownA + x) - At(knownB + x) - At(knownC + x);
            Vector<float> shared = coupling * given / (Vector<float>.One - (coupling * missing));
            At(a + x) -= shared;
            At(b + x) -= shared;
            At(c + x) -= shared;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static bool HasZero(Grid grid)
    {
        for (int y = 0; y < grid.Height; y++)
        {
            float* row = grid.Row(y);
            for (int x = 0; x < grid.Width; x++)
            {
                if (row[x] == 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Zeroes the flagged samples, and counts among them any that is not finite.</summary>
    [MethodImpl(Jit.Hot)]
    private void ForgetUnknown()
    {
        for (int y = 0; y < Values.Height; y++)
        {
            float* values = Values.Row(y), known = Known.Row(y);
            for (int x = 0; x < Values.Width; x += Vector<float>.Count)
            {
                Vector<int> given = Vector.Equals(At(known + x), Vector<float>.One)
                    & Vector.LessThan(Vector.Abs(At(values + x)), new Vector<float>(float.MaxValue));
                At(values + x) = Vector.ConditionalSelect(given, At(values + x), Vector<float>.Zero);
                At(known + x) = Vector.ConditionalSelect(given, Vector<float>.One, Vector<float>.Zero);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Adopt(Grid deepFill, Grid weights)
    {
        for (int y = 0; y < Values.Height; y++)
        {
            for (int x = 0; x < Values.Width; x++)
            {
                if (weights.Row(y)[x] == 0)
                {
                    // The deep fill leaves alone an unflagged sample that is not finite.
                    float value = deepFill.Row(y)[x];
                    Values.Row(y)[x] = float.IsFinite(value) ? value : 0.5f;
                    Known.Row(y)[x] = 1;
                }
            }
        }
    }

    /// <summary>Also zeroes the sums, which go on to hold the velocity.</summary>
    [MethodImpl(Jit.Hot)]
    private void StartFromMean(Grid sums, Grid weights)
    {
        for (int y = 0; y < Values.Height; y++)
        {
            float* values = Values.Row(y), known = Known.Row(y), sum = sums.Row(y), weight = weights.Row(y);
            for (int x = 0; x < Values.Width; x += Vector<float>.Count)
            {
                At(values + x) += (Vector<float>.One - At(known + x)) * At(sum + x) / At(weight + x);
                At(sum + x) = Vector<float>.Zero;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Descend(Grid gradient, Grid velocity)
    {
        Vector<float> momentum = new(0.55f), rate = new(0.045f);
        for (int y = 0; y < Values.Height; y++)
        {
            float* values = Values.Row(y), known = Known.Row(y), slope = gradient.Row(y), speed = velocity.Row(y);
            for (int x = 0; x < Values.Width; x += Vector<float>.Count)
            {
                At(speed + x) = (momentum * At(speed + x)) - (rate * (Vector<float>.One - At(known + x)) * At(slope + x));
                At(values + x) += At(speed + x);
            }
        }
    }
}
