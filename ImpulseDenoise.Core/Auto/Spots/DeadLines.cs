using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>
/// Finds a sensor's dead columns and the rows that telemetry dropped. A dead line is thin, holds one value from an edge over most of
/// the page, and has a grainy scene go on behind it. Lines that are evenly spaced, or that cross, were drawn.
/// </summary>
internal static class DeadLines
{
    /// <summary>On a smaller page a line could be anything.</summary>
    private const int Shortest = 64;

    /// <summary>The most lines side by side.</summary>
    private const int Thickest = 3;

    /// <summary>How far from a line the scene is compared with itself.</summary>
    private const int Margin = 3;

    /// <summary>A line holds its value over at least this share of its length.</summary>
    private const double LeastLength = 0.6;

    /// <summary>In 8-bit levels: how far the line must lie from the scene on average.</summary>
    private const int Plain = 24;

    /// <summary>The scene is photographed if this share of its samples differ from the next.</summary>
    private const double Grainy = 0.4;

    /// <summary>The step across the line may be so many times that beside it. More is the seam of a montage.</summary>
    private const double MostStep = 2;

    /// <summary>The log-odds that each line adds. One alone could be a marker, so it raises only a doubt.</summary>
    private const double PerLine = 1.2;

    public static Verdict? Examine(Page page)
    {
        (List<Stretch> columns, List<Stretch> rows) = (Stuck(page, areColumns: true), Stuck(page, areColumns: false));
        int[] places = [.. columns.Concat(rows).Select(stretch => stretch.Line).Distinct()];
        int[] lines = [.. places.Where(line => !places.Contains(line - 1))];
        if (columns.Count > 0 == rows.Count > 0 || AreRegular(lines, rows.Count > 0 ? page.Frame.Height : page.Frame.Width))
        {
            return null;
        }

        var mask = new Mask(page.Frame.Width, page.Frame.Height);
        rows.ForEach(row => mask.Flag(new Area(row.Start, row.Line, row.Length, 1)));
        columns.ForEach(column => mask.Flag(new Area(column.Line, column.Start, 1, column.Length)));
        if (page.Frame.Model == ColorModel.Gray && rows.Exists(row => row.Start > 0))
        {
            FlagLostEnds(page.Frame.Color[0], mask);
        }

        Mask[] masks = [.. page.Frame.Color.Select(_ => mask)];
        string reason = $"The picture has {Wording.Count(places.Length, rows.Count > 0 ? "dead row" : "dead column")}, all of one value.";
        return new Verdict.Found(new(NoiseModel.Mixed, page.ShareOf(masks), reason), masks) { LogOdds = PerLine * lines.Length };
    }

    /// <summary>Telemetry that cut some rows short cut others by less. Their black ends go where the scene is above and below.</summary>
    private static void FlagLostEnds(Plane plane, Mask mask)
    {
        int BlackFrom(int x, int y, int step) =>
            Enumerable.Range(1, Thickest).TakeWhile(i => (uint)(y + (i * step)) >= plane.Height || plane[x, y + (i * step)] == 0).Count();
        for (int y = 0; y < plane.Height; y++)
        {
            for (int x = plane.Width - 1; x >= 0 && plane[x, y] == 0; x--)
            {
                mask[x, y] |= BlackFrom(x, y, -1) + BlackFrom(x, y, 1) < Thickest;
            }
        }
    }

    private static bool AreRegular(int[] lines, int extent)
    {
        const int Rounding = 2;
        int[] gaps = [.. lines.Zip(lines.Skip(1), (first, next) => next - first)];
        if (gaps.Length < 2)
        {
            return Math.Abs(lines[0] + lines[^1] + 1 - extent) <= Rounding;
        }

        // Some seams of a montage are too plain to pass for dead lines, which leaves gaps of several panels.
        int panel = gaps.Min();
        return gaps.Max() - panel < Rounding || (panel >= Shortest && gaps.All(gap => (gap + Rounding) % panel <= 2 * Rounding));
    }

    private static List<Stretch> Stuck(Page page, bool areColumns)
    {
        Frame frame = page.Frame;
        (int count, int length) = areColumns ? (frame.Width, frame.Height) : (frame.Height, frame.Width);
        List<Stretch> dead = [];
        float Sample(Plane plane, int line, int along) => areColumns ? plane[line, along] : plane[along, line];
        float At(int line, int along) => Sample(frame.Color[0], line, along);

        // A line that counts passes through the middle, and nearly every other line fails within a few samples of there.
        Stretch? StretchOf(int line)
        {
            (float value, int start, int end) = (At(line, length / 2), length / 2, length / 2);
            bool Holds(int along) => (uint)along < length && frame.Color.All(plane => Sample(plane, line, along) == value);
            while (Holds(start - 1))
            {
                start--;
            }

            while (Holds(end))
            {
                end++;
            }

            return end - start >= LeastLength * length && (start == 0 || end == length) ? new(line, start, end - start) : null;
        }

        bool IsDead(Stretch stretch, int before, int after)
        {
            double Mean(Func<int, double> measure) => Enumerable.Range(stretch.Start + 1, stretch.Length - 1).Average(measure);
            double Step(int from, int to) => Mean(along => Math.Abs(At(from, along) - At(to, along)));
            return Math.Min(Step(stretch.Line, before), Step(stretch.Line, after)) > Plain * page.Levels.Level
                && Mean(along => At(after, along) != At(after, along - 1) ? 1 : 0) > Grainy
                && Step(before, after) <= MostStep * Math.Max(Step(before + 1 - Margin, before), Step(after, after - 1 + Margin))
                && page.Criteria.Allows(Mean(along => At(after, along)) < At(stretch.Line, length / 2));
        }

        bool DiffersFromLast(int line) => Enumerable.Range(-1, 3).Any(i => At(line - 1, (length / 2) + i) != At(line, length / 2));
        for (int line = Margin; line < count - Margin && Math.Min(length, count) >= Shortest && !page.Levels.IsTwoValued; line++)
        {
            List<Stretch> band = [];
            while (band.Count <= Thickest && line < count && (band.Count > 0 || DiffersFromLast(line)) && StretchOf(line) is { } next)
            {
                band.Add(next);
                line++;
            }

            // Rows that a grey camera lost read as black. Any other thick or short line was drawn.
            bool isLost = (band.Count == 1 && band[0].Length == length)
                || (frame.Model == ColorModel.Gray && band.TrueForAll(one => At(one.Line, length / 2) == 0));
            if (band.Count is > 0 and <= Thickest && isLost && line <= count - Margin
                && band.TrueForAll(one => IsDead(one, band[0].Line - 1, line)))
            {
                dead.AddRange(band);
            }
        }

        return dead;
    }

    private readonly record struct Stretch(int Line, int Start, int Length);
}
