using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using static System.FormattableString;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>The samples of a floating-point page that are infinite or not numbers.</summary>
/// <param name="Filled">The page with all of them interpolated, for the statistics to work on.</param>
/// <param name="All">Every one of them.</param>
/// <param name="Scattered">Those that are noise. A solid area of them marks missing data, and stays.</param>
internal sealed record NonFinite(Frame Filled, IReadOnlyList<Mask> All, IReadOnlyList<Mask> Scattered)
{
    private const int SolidSide = 5;

    /// <summary>Null if every sample is finite.</summary>
    public static NonFinite? Of(Frame frame, ParallelOptions work)
    {
        if (!frame.Color.OfType<Plane<float>>().Any(plane => Next(plane.Samples, 0) >= 0))
        {
            return null;
        }

        Mask[] all = [.. frame.Color.Cast<Plane<float>>().Select(Flag)];
        return new(new BiharmonicRestorer().Restore(frame, new(all), work), all, [.. all.Select(WithoutSolidAreas)]);
    }

    /// <summary>Replaces what the findings say about these samples.</summary>
    public Findings Overrule(Findings findings) => findings with
    {
        Masks = [.. findings.Masks.Select((mask, channel) => MaskLogic.Or(MaskLogic.AndNot(mask, All[channel]), Scattered[channel]))],
    };

    /// <summary>Counts the scattered ones as noise, of which there is no doubt.</summary>
    public Diagnosis AddTo(Diagnosis diagnosis)
    {
        long count = Scattered.Sum(mask => (long)mask.Count());
        if (count == 0)
        {
            return diagnosis;
        }

        double density = Math.Min(1, diagnosis.Density + ((double)count / Filled.SampleCount));
        string fact = Invariant($"Scattered pixels hold no number (NaN or infinity): {count:N0}.");
        return diagnosis.Model == NoiseModel.None
            ? new(NoiseModel.HotPixels, density, fact)
            : new(diagnosis.Model, density, $"{diagnosis.Reason} {fact}");
    }

    [MethodImpl(Jit.Hot)]
    private static int Next(float[] samples, int start)
    {
        for (int i = start; i < samples.Length; i++)
        {
            if (!float.IsFinite(samples[i]))
            {
                return i;
            }
        }

        return -1;
    }

    private static Mask Flag(Plane<float> plane)
    {
        var mask = new Mask(plane.Width, plane.Height);
        for (int i = Next(plane.Samples, 0); i >= 0; i = Next(plane.Samples, i + 1))
        {
            mask.Flags[i] = Mask.Set;
        }

        return mask;
    }

    [MethodImpl(Jit.Hot)]
    private static Mask WithoutSolidAreas(Mask all)
    {
        var scattered = new Mask(all.Width, all.Height, (byte[])all.Flags.Clone());
        int[] heights = new int[all.Width];
        for (int y = 0; y < all.Height; y++)
        {
            for (int x = 0, width = 0; x < all.Width; x++)
            {
                heights[x] = all[x, y] ? heights[x] + 1 : 0;
                width = heights[x] >= SolidSide ? width + 1 : 0;
                for (int row = y; width >= SolidSide && row > y - SolidSide; row--)
                {
                    scattered.Row(row).Slice(x + 1 - SolidSide, SolidSide).Clear();
                }
            }
        }

        return scattered;
    }
}
