using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Tests.Support.Plain;

namespace ImpulseDenoise.Tests.Papers;

/// <summary>The published methods written straight from their definitions, with no thought for speed.</summary>
internal sealed class PlainMethods(Plane plane)
{
    private readonly float _max = plane.Range.Max;

    public int Hdv { get; init; } = 10;

    public int Hmv { get; init; } = 3;

    public int FlipCount { get; init; } = 6;

    public int MaxPasses { get; init; } = 1000;

    public int MaxComponentSize { get; init; } = 20;

    public bool[] Detect(string detector) => detector switch
    {
        "Extreme" => Each((x, y) => IsExtreme(plane[x, y])),
        "Ttsd" => Each(Ttsd),
        "Atirf" => Each(Atirf),
        "FonSon" => Each(FonSon),
        _ => Each((x, y) => IsExtreme(plane[x, y]) && IsInSmallComponent(x, y)),
    };

    public Plane Restore(string restorer, Mask mask)
    {
        if (restorer == "FonSon")
        {
            return RestoreFonSon(mask);
        }

        Plane output = plane.Clone();
        foreach ((int x, int y) in Points(plane).Where(at => mask[at.X, at.Y]))
        {
            float[] clean = NearestClean(mask, x, y, restorer switch { "Mdbutmf" => 1, "Fswm" => 3, "Dbcwmf" => 4, _ => 20 });
            clean = restorer == "Mdbutmf" ? [.. clean.Where(value => !IsExtreme(value))] : clean;
            output[x, y] = restorer switch
            {
                "Median" => Median(Square(plane, x, y, 1)),
                "Atirf" => clean.Length > 0 ? (clean.Min() + clean.Max()) / 2 : plane[x, y],
                "Fswm" => Fswm(output, clean, x, y),
                _ => clean.Length > 0 ? Median(clean) : Square(plane, x, y, 1).Sum() / 9,
            };
        }

        return output;
    }

    private static double Deviation(double[] values)
    {
        double mean = values.Average();
        return Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
    }

    private bool[] Each(Func<int, int, bool> rule) => [.. Points(plane).Select(at => rule(at.X, at.Y))];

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

    private bool Atirf(int x, int y)
    {
        (int Radius, int Range, int Count)[] stages = [(1, 3, 6), (2, 5, 12), (3, 7, 8), (4, 9, 12)];
        return !stages.Any(stage =>
            Neighbours(plane, x, y, stage.Radius).Count(value => Math.Abs(value - plane[x, y]) <= Levels(stage.Range)) >= stage.Count);
    }

    private bool FonSon(int x, int y)
    {
        float c = plane[x, y];
        if (!IsExtreme(c))
        {
            return false;
        }

        float[] near = Neighbours(plane, x, y, 1);
        if (near.All(IsExtreme))
        {
            return Square(plane, x, y, 2).Count(value => value == c) <= 21;
        }

        float total = near.Aggregate(0f, (sum, value) => sum + (IsExtreme(value) && value != c ? Levels(Hdv) : Math.Abs(value - c)));
        return near.Any(value => !IsExtreme(value) && Math.Abs(value - c) > Levels(Hdv)) || total / 8 > Levels(Hmv);
    }

    private bool IsInSmallComponent(int x, int y)
    {
        bool Belongs((int X, int Y) at) => (uint)at.X < plane.Width && (uint)at.Y < plane.Height && plane[at.X, at.Y] == plane[x, y];
        List<(int X, int Y)> members = [(x, y)];
        for (int i = 0; i < members.Count && members.Count <= MaxComponentSize; i++)
        {
            members.AddRange([.. Offsets(1).Select(d => (members[i].X + d.X, members[i].Y + d.Y)).Where(Belongs).Except(members)]);
        }

        return members.Count <= MaxComponentSize;
    }

    private float[] NearestClean(Mask mask, int x, int y, int maxRadius) => Enumerable.Range(1, maxRadius)
        .Select(radius => Offsets(radius).Where(d => At(mask.AsPlane(), x + d.X, y + d.Y) == 0))
        .Select(clean => clean.Select(d => At(plane, x + d.X, y + d.Y)).ToArray())
        .FirstOrDefault(values => values.Length > 0, []);

    private float Fswm(Plane restored, float[] clean, int x, int y)
    {
        float c = plane[x, y], contrast = Neighbours(plane, x, y, 1).Max(value => Math.Abs(value - c));
        if (contrast < Levels(10))
        {
            return c;
        }

        int Weight(float value) => 1 + (Math.Abs(value - c) < Levels(10) ? 1 : 0) + (Math.Abs(value - c) < Levels(5) ? 1 : 0);
        float median = Median(clean.Length > 0
            ? clean.SelectMany(value => Enumerable.Repeat(value, Weight(value)))
            : Neighbours(restored, x, y, 1).Take(4));
        median = plane.IsFloat ? median : MathF.Ceiling(median);
        return contrast >= Levels(30) ? median : c + ((median - c) * (contrast - Levels(10)) / (Levels(30) - Levels(10)));
    }

    private Plane RestoreFonSon(Mask mask)
    {
        Plane current = plane;
        HashSet<(int, int)> waiting = [.. Points(plane).Where(at => mask[at.X, at.Y])];
        bool changed = true;
        for (int pass = 0; changed && pass < MaxPasses; pass++)
        {
            Plane next = current.Clone();
            HashSet<(int, int)> still = [];
            changed = false;
            foreach ((int x, int y) in waiting)
            {
                float[] Usable(int distance) => [.. Offsets(1).Where(d => Math.Abs(d.X) + Math.Abs(d.Y) == distance)
                    .Where(d => !waiting.Contains((Fold(x + d.X, plane.Width), Fold(y + d.Y, plane.Height))))
                    .Select(d => At(current, x + d.X, y + d.Y)).Where(value => !IsExtreme(value))];
                float[] usable = Usable(1).Length > 0 ? Usable(1) : Usable(2);
                next[x, y] = usable.Length > 0 ? Median(usable) : Flipped(current, x, y);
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

    private float Flipped(Plane current, int x, int y) => new[] { 0, _max }
        .Where(extreme => extreme != current[x, y])
        .FirstOrDefault(extreme => Neighbours(current, x, y, 1).Count(value => value == extreme) > FlipCount, current[x, y]);
}
