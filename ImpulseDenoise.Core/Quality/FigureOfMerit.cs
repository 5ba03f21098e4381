using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Quality;

/// <summary>Pratt's figure of merit: how near the edges found lie to the true ones, over the larger of the two counts.</summary>
internal static class FigureOfMerit
{
    private const double Penalty = 1.0 / 9;

    public static double Measure(Mask found, Mask ideal, ParallelOptions work)
    {
        int foundCount = found.Count(), idealCount = ideal.Count();
        if (foundCount == 0 || idealCount == 0)
        {
            return foundCount == idealCount ? 1 : 0;
        }

        int[] vertical = VerticalDistances(ideal);
        return Bands.Collect(found.Height, work, (top, bottom) =>
        {
            double sum = 0;
            foreach (int index in found.IndicesIn(top, bottom))
            {
                int x = index % found.Width;
                sum += 1 / (1 + (Penalty * SquaredDistance(vertical.AsSpan(index - x, found.Width), x)));
            }

            return sum;
        }).Sum() / Math.Max(foundCount, idealCount);
    }

    /// <summary>For each pixel, how far up or down its column the nearest edge lies.</summary>
    private static int[] VerticalDistances(Mask edges)
    {
        int far = edges.Width + edges.Height;
        var distances = new int[edges.Flags.Length];
        for (int i = 0; i < distances.Length; i++)
        {
            int fromAbove = i < edges.Width ? far : distances[i - edges.Width] + 1;
            distances[i] = edges.Flags[i] != 0 ? 0 : fromAbove;
        }

        for (int i = distances.Length - edges.Width - 1; i >= 0; i--)
        {
            distances[i] = Math.Min(distances[i], distances[i + edges.Width] + 1);
        }

        return distances;
    }

    private static long SquaredDistance(Span<int> vertical, int x)
    {
        long best = long.MaxValue;
        for (int step = 0; (long)step * step < best && step < vertical.Length; step++)
        {
            long nearest = Math.Min(vertical[Math.Max(0, x - step)], vertical[Math.Min(vertical.Length - 1, x + step)]);
            best = Math.Min(best, ((long)step * step) + (nearest * nearest));
        }

        return best;
    }
}
