using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Tests.Papers;

/// <summary>The published methods written straight from their definitions, with no thought for speed.</summary>
internal sealed class PlainMethods(Plane plane)
{
    private readonly float _max = plane.Range.Max;

    public bool[] Detect(string detector) => detector switch
    {
        "Extreme" => Each((x, y) => IsExtreme(At(plane, x, y))),
        "Ttsd" => Each(Ttsd),
        "Atirf" => Each((x, y) => !new[] { (1, 3, 6), (2, 5, 12), (3, 7, 8), (4, 9, 12) }.Any(stage =>
            Neighbours(plane, x, y, stage.Item1).Count(value => Math.Abs(value - plane[x, y]) <= Levels(stage.Item2)) >= stage.Item3)),
        "FonSon" => Each(FonSon),
        _ => Each((x, y) => IsExtreme(plane[x, y]) && ComponentSize(x, y) <= 20),
    };

    public Plane Restore(string restorer, Mask mask)
    {
        if (restorer == "FonSon")
        {
            return RestoreFonSon(mask);
        }

        Plane output = plane.Clone();
        foreach ((int x, int y) in Positions().Where(at => mask[at.X, at.Y]))
        {
            float[] clean = NearestClean(mask, x, y, restorer switch { "Mdbutmf" => 1, "Fswm" => 3, "Dbcwmf" => 4, _ => 20 });
            clean = restorer == "Mdbutmf" ? [.. clean.Where(value => !IsExtreme(value))] : clean;
            output[x, y] = restorer switch
            {
                "Median" => Median(Offsets(1).Select(d => At(plane, x + d.X, y + d.Y))),
                "Atirf" => clean.Length > 0 ? (clean.Min() + clean.Max()) / 2 : plane[x, y],
                "Fswm" => Fswm(output, clean, x, y),
                _ => clean.Length > 0 ? Median(clean) : Offsets(1).Sum(d => At(plane, x + d.X, y + d.Y)) / 9,
            };
        }

        return output;
    }

    private static IEnumerable<(int X, int Y)> Offsets(int radius) =>
        from y in Enumerable.Range(-radius, (2 * radius) + 1) from x in Enumerable.Range(-radius, (2 * radius) + 1) select (x, y);

    private static int Fold(int index, int length) => index < 0 ? Fold(-1 - index, length) : index >= length ? Fold((2 * length) - 1 - index, length) : index;

    private static float At(Plane source, int x, int y) => source[Fold(x, source.Width), Fold(y, source.Height)];

    private static float[] Neighbours(Plane source, int x, int y, int radius) =>
        [.. Offsets(radius).Where(d => d != (0, 0)).Select(d => At(source, x + d.X, y + d.Y))];

    private static float Median(IEnumerable<float> values)
    {
        float[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    private static double Deviation(double[] values)
    {
        double mean = values.Average();
        return Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
    }

    private IEnumerable<(int X, int Y)> Positions() => Enumerable.Range(0, plane.Length).Select(i => (i % plane.Width, i / plane.Width));

    private bool[] Each(Func<int, int, bool> rule) => [.. Positions().Select(at => rule(at.X, at.Y))];

    private bool IsExtreme(float value) => value == 0 || value == _max;

    private float Levels(int levels) => (float)(levels * (double)_max / 255);

    private bool Ttsd(int x, int y)
    {
        float c = plane[x, y];
        double[] window = [.. Neighbours(plane, x, y, 2).Select(value => (double)value).Order()];
        double mean = window.Average();
        double[] p = [.. window.Select(value => Math.Abs(value - mean))];
        return (c <= Levels(4) || c >= _max - Levels(4))
            && (window.Average(value => Math.Abs(value - c)) >= p.Average() + Deviation(p)
                || Math.Abs(c - mean) >= 0.5 * Deviation(window)
                || c <= (0.75 * window[5]) + (0.25 * window[6])
                || c >= (0.25 * window[17]) + (0.75 * window[18]));
    }

    private bool FonSon(int x, int y)
    {
        float c = plane[x, y];
        float[] near = Neighbours(plane, x, y, 1);
        return IsExtreme(c) && (near.All(IsExtreme)
            ? 1 + Neighbours(plane, x, y, 2).Count(value => value == c) <= 21
            : near.Any(value => !IsExtreme(value) && Math.Abs(value - c) > Levels(10))
                || near.Aggregate(0f, (sum, value) => sum + (IsExtreme(value) && value != c ? Levels(10) : Math.Abs(value - c))) / 8 > Levels(3));
    }

    private int ComponentSize(int x, int y)
    {
        List<(int X, int Y)> members = [(x, y)];
        for (int i = 0; i < members.Count && members.Count <= 20; i++)
        {
            members.AddRange([.. Offsets(1).Select(d => (X: members[i].X + d.X, Y: members[i].Y + d.Y))
                .Where(at => (uint)at.X < plane.Width && (uint)at.Y < plane.Height && plane[at.X, at.Y] == plane[x, y]).Except(members)]);
        }

        return members.Count;
    }

    private float[] NearestClean(Mask mask, int x, int y, int maxRadius) => Enumerable.Range(1, maxRadius)
        .Select(radius => Offsets(radius).Where(d => At(mask.AsPlane(), x + d.X, y + d.Y) == 0).Select(d => At(plane, x + d.X, y + d.Y)).ToArray())
        .FirstOrDefault(values => values.Length > 0, []);

    private float Fswm(Plane restored, float[] clean, int x, int y)
    {
        float c = plane[x, y], contrast = Neighbours(plane, x, y, 1).Max(value => Math.Abs(value - c));
        float median = Median(clean.Length > 0
            ? clean.SelectMany(value => Enumerable.Repeat(value, Math.Abs(value - c) < Levels(5) ? 3 : Math.Abs(value - c) < Levels(10) ? 2 : 1))
            : Neighbours(restored, x, y, 1).Take(4));
        median = plane.IsFloat ? median : MathF.Ceiling(median);
        return contrast < Levels(10) ? c : contrast >= Levels(30) ? median : c + ((median - c) * (contrast - Levels(10)) / (Levels(30) - Levels(10)));
    }

    private Plane RestoreFonSon(Mask mask)
    {
        Plane current = plane;
        HashSet<(int, int)> waiting = [.. Positions().Where(at => mask[at.X, at.Y])];
        for (bool changed = true; changed;)
        {
            Plane next = current.Clone();
            HashSet<(int, int)> still = [];
            changed = false;
            foreach ((int x, int y) in waiting)
            {
                float[] Usable(int distance) => [.. Offsets(1).Where(d => Math.Abs(d.X) + Math.Abs(d.Y) == distance)
                    .Where(d => !waiting.Contains((Fold(x + d.X, plane.Width), Fold(y + d.Y, plane.Height))))
                    .Select(d => At(current, x + d.X, y + d.Y)).Where(value => !IsExtreme(value))];
                float[] usable = Usable(1).Length > 0 ? Usable(1) : Usable(2), near = Neighbours(current, x, y, 1);
                next[x, y] = usable.Length > 0 ? Median(usable) : new[] { 0, _max }.FirstOrDefault(extreme => near.Count(value => value == extreme) > 6, current[x, y]);
                changed |= next[x, y] != current[x, y] || usable.Length > 0;
                if (usable.Length == 0)
                {
                    still.Add((x, y));
                }
            }

            (current, waiting) = (next, still);
        }

        return current;
    }
}
