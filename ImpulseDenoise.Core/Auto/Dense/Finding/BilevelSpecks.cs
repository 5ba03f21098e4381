using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>Finds the small islands that are left on a speckled bilevel page: dust that is larger than one pixel.</summary>
internal static class BilevelSpecks
{
    private const int DefaultLargest = 4;

    /// <summary>Unless the user sets a size, an island this near other ink is spared: it may be a full stop, or a halftone.</summary>
    private const int Clearance = 8;

    /// <summary>Turns over the flags of the islands of <paramref name="cleaned"/>.</summary>
    public static void Flag(StateMap cleaned, Mask mask, Criteria criteria, CancellationToken cancellation)
    {
        // With its margin, which has a value of its own, the map is a plane.
        int rows = cleaned.IndexOf(0, cleaned.Height + 1) / cleaned.Stride;
        var page = new Plane<byte>(cleaned.Stride, rows, SampleRange.Byte, cleaned.States);
        int largest = Math.Min(criteria.MaxSpeckSize ?? DefaultLargest, (mask.Flags.Length - 1) / 2);
        foreach (int[] island in Islands.Of(page, largest, cancellation))
        {
            byte tone = cleaned.States[island[0]];
            if (tone != 0 && criteria.Allows(tone != StateMap.At)
                && (criteria.MaxSpeckSize is not null || CountAround(cleaned, island[0], tone) == island.Length))
            {
                foreach ((int x, int y) in island.Select(cleaned.PlaceOf))
                {
                    mask[x, y] = !mask[x, y];
                }
            }
        }
    }

    private static int CountAround(StateMap page, int index, byte tone)
    {
        (int x, int y) = page.PlaceOf(index);
        int count = 0, left = Math.Max(0, x - Clearance), width = Math.Min(page.Width, x + Clearance + 1) - left;
        for (int row = Math.Max(0, y - Clearance); row < Math.Min(page.Height, y + Clearance + 1); row++)
        {
            foreach (byte state in page.Row(row).Slice(left, width))
            {
                count += state == tone ? 1 : 0;
            }
        }

        return count;
    }
}
