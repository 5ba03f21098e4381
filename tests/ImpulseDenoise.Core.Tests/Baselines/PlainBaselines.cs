using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Tests.Support.Plain;

namespace ImpulseDenoise.Tests.Baselines;

/// <summary>The definitions in docs/baselines.md, written slowly and by sorting, for 8-bit planes.</summary>
internal static class PlainBaselines
{
    public static Plane Amf(Plane noisy) => Map(noisy, (x, y) =>
    {
        for (int radius = 1; ; radius++)
        {
            float[] window = Sorted(noisy, x, y, radius);
            float median = Median(window);
            if (window[0] < median && median < window[^1])
            {
                return window[0] < noisy[x, y] && noisy[x, y] < window[^1] ? noisy[x, y] : median;
            }

            if (radius == 7)
            {
                return median;
            }
        }
    });

    public static Plane PsmfFlags(Plane noisy)
    {
        double density = Points(noisy).Average(p => Math.Abs(Median(Sorted(noisy, p.X, p.Y, 1)) - noisy[p.X, p.Y]) >= 40 ? 1 : 0);
        Plane current = noisy, flags = noisy.Blank(noisy.Width, noisy.Height);
        for (int pass = 0; pass < 3; pass++)
        {
            Plane before = current;
            current = Map(before, (x, y) =>
            {
                float median = Median(Sorted(before, x, y, density <= 0.25 ? 1 : 2));
                bool found = flags[x, y] == 0 && Math.Abs(median - before[x, y]) >= 65 - (50 * density);
                flags[x, y] = found ? Mask.Set : flags[x, y];
                return found ? median : before[x, y];
            });
        }

        return flags;
    }

    public static Plane BdndFlags(Plane noisy) => Map(noisy, (x, y) => new[] { 10, 1 }.All(radius =>
    {
        float[] window = Sorted(noisy, x, y, radius);
        (float Low, float High)[] gaps = [.. window.Zip(window.Skip(1))];
        (float Low, float High) below = gaps[..(gaps.Length / 2)].MaxBy(gap => gap.High - gap.Low);
        (float Low, float High) above = gaps[(gaps.Length / 2)..].Reverse().MaxBy(gap => gap.High - gap.Low);
        return noisy[x, y] <= (below.Low == below.High ? 0 : below.Low) || noisy[x, y] >= (above.Low == above.High ? 255 : above.High);
    }) ? Mask.Set : 0);

    public static Plane Acwmf(Plane noisy)
    {
        Plane result = noisy.Clone();
        foreach ((int x, int y) in Points(noisy))
        {
            float[] window = Sorted(result, x, y, 1);
            float centre = result[x, y], median = Median(window), deviation = Median(window.Select(value => Math.Abs(value - median)));
            float Weighted(int k) => Median(window.Concat(Enumerable.Repeat(centre, 2 * k)));
            bool noise = new[] { 40, 25, 10, 5 }.Where((delta, k) => Math.Abs(Weighted(k) - centre) > delta + (0.1 * deviation)).Any();
            result[x, y] = noise ? median : centre;
        }

        return result;
    }

    public static Plane Dwmf(Plane noisy) => Enumerable.Range(0, 10).Aggregate(noisy, (before, pass) => Map(before, (x, y) =>
    {
        int[] along = [-2, -1, 1, 2];
        float[][] lines = [.. Directions.Steps.Select(step => along.Select(i => At(before, x + (i * step.X), y + (i * step.Y))).ToArray())];
        float index = lines.Min(line => line.Zip([1, 2, 2, 1], (value, weight) => weight * Math.Abs(value - before[x, y])).Sum());
        float[] even = lines.MinBy(line => line.Sum(value => (value - line.Average()) * (value - line.Average())));
        return index > 510 * Math.Pow(0.8, pass) ? Median([.. Sorted(before, x, y, 1), even[1], even[2]]) : before[x, y];
    }));

    /// <summary>One pass: the costs of the more alike half of the neighbours, against as many times the cost of the threshold.</summary>
    public static Plane RankOrderFlags(Plane noisy, int radius, double threshold, Func<double, double> cost) => Map(noisy, (x, y) =>
    {
        double[] costs = [.. Neighbours(noisy, x, y, radius).Select(value => cost(Math.Abs(value - noisy[x, y]))).Order()];
        return costs.Take(costs.Length / 2).Average() > cost(threshold) + 1e-9 ? Mask.Set : 0;
    });

    private static Plane<byte> Map(Plane like, Func<int, int, float> value) =>
        new(like.Width, like.Height, like.Range, [.. Points(like).Select(p => (byte)value(p.X, p.Y))]);

    private static float[] Sorted(Plane plane, int x, int y, int radius) => [.. Square(plane, x, y, radius).Order()];
}
