using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Papers.Region;

/// <summary>Black and white samples are noise, except that at low density a large connected area of either is picture.</summary>
internal sealed class RegionDetector : PlaneDetector
{
    private const int SampledRows = 64;

    [Tunable("An 8-connected area of black, or of white, with more pixels than this is picture.", 0, 10_000)]
    public int MaxComponentSize { get; set; } = 20;

    [Tunable("Above this estimated density noise forms large areas too, so all black and white is flagged.", 0, 1)]
    public double MaxDensity { get; set; } = 0.35;

    protected override Mask Detect<T>(Plane<T> plane, ParallelOptions work)
    {
        Mask mask = ExtremeDetector.Flag(plane, work);
        if (EstimateDensity(plane, mask) > MaxDensity)
        {
            return mask;
        }

        // A floating-point range holds only the finite samples.
        float[] values = [plane.Range.Min, plane.Range.Max];
        if (plane.IsFloat)
        {
            values = [.. values, float.NegativeInfinity, float.PositiveInfinity];
        }

        Bands.ForEach(values.Length, work, index =>
            BlockMap.Of(plane, values[index], work).UnflagLargeAreas(mask, MaxComponentSize, work.CancellationToken));
        return mask;
    }

    /// <summary>The share of extremes among samples that follow a non-extreme one, which true black and white areas do not sway.</summary>
    [MethodImpl(Jit.Hot)]
    private static double EstimateDensity<T>(Plane<T> plane, Mask extremes) where T : unmanaged
    {
        long pairs = 0, afterClean = 0, hits = 0, changes = 0;
        for (int y = 0; y < plane.Height; y += Math.Max(1, plane.Height / SampledRows))
        {
            Span<T> row = plane.Row(y);
            Span<byte> flags = extremes.Row(y);
            pairs += row.Length - 1;
            for (int x = 1; x < row.Length; x++)
            {
                afterClean += ~flags[x - 1] & 1;
                hits += ~flags[x - 1] & flags[x] & 1;
                changes += Sample.ToFloat(row[x]) != Sample.ToFloat(row[x - 1]) ? 1 : 0;
            }
        }

        bool mostlyClean = afterClean * 2 > pairs, changesAreNotAllBetweenExtremes = afterClean * 4 > changes;
        if (mostlyClean || changesAreNotAllBetweenExtremes)
        {
            return (double)hits / afterClean;
        }

        // Nearly all is black or white. Noise of density d makes neighbours differ with probability d(1 - d/2).
        return 1 - Math.Sqrt(Math.Max(0, 1 - (2.0 * changes / Math.Max(1, pairs))));
    }
}
