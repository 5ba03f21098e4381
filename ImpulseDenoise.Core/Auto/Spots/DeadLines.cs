using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using static System.FormattableString;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>
/// Finds the dead columns or rows of a sensor, which no tile can tell from a drawn line. A dead line is one pixel wide, holds one value
/// from edge to edge, and has a grainy scene go on behind it. Lines that are evenly spaced, or that cross, were drawn.
/// </summary>
internal static class DeadLines
{
    private const int Shortest = 64, Margin = 3;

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
        (int[] columns, int[] rows) = (Stuck(page, areColumns: true), Stuck(page, areColumns: false));
        int[] lines = [.. columns, .. rows];
        if (columns.Length > 0 == rows.Length > 0 || AreRegular(lines, rows.Length > 0 ? page.Frame.Height : page.Frame.Width))
        {
            return null;
        }

        var mask = new Mask(page.Frame.Width, page.Frame.Height);
        Array.ForEach(rows, y => mask.Row(y).Fill(Mask.Set));
        for (int y = 0; y < mask.Height; y++)
        {
            Array.ForEach(columns, x => mask[x, y] = true);
        }

        Mask[] masks = [.. page.Frame.Color.Select(_ => mask)];
        string reason = Invariant($"{lines.Length} {(rows.Length > 0 ? "row" : "column")}(s) hold one value from edge to edge.");
        return new Verdict.Found(new(NoiseModel.Mixed, page.ShareOf(masks), reason), masks) { LogOdds = PerLine * lines.Length };
    }

    private static bool AreRegular(int[] lines, int extent)
    {
        const int Rounding = 2;
        int[] gaps = [.. lines.Zip(lines.Skip(1), (first, next) => next - first)];
        return gaps.Length > 1 ? gaps.Max() - gaps.Min() < Rounding : Math.Abs(lines[0] + lines[^1] + 1 - extent) <= Rounding;
    }

    private static int[] Stuck(Page page, bool areColumns)
    {
        Frame frame = page.Frame;
        (int count, int length) = areColumns ? (frame.Width, frame.Height) : (frame.Height, frame.Width);
        if (length < Shortest || count < Shortest || page.Levels.IsTwoValued)
        {
            return [];
        }

        bool IsDead(int line)
        {
            float Sample(Plane plane, int offset, int along) => areColumns ? plane[line + offset, along] : plane[along, line + offset];
            float At(int offset, int along) => Sample(frame.Color[0], offset, along);
            double Mean(Func<int, double> measure) => Enumerable.Range(1, length - 1).Average(measure);
            double Step(int from, int to) => Mean(along => Math.Abs(At(from, along) - At(to, along)));

            // Nearly every line fails at its ends or its middle, so the rest is seldom read.
            float value = At(0, 0);
            bool isSuspect = At(0, length / 2) == value && At(0, length - 1) == value
                && (At(1, 0) != value || At(1, length / 2) != value || At(1, length - 1) != value);
            return isSuspect
                && frame.Color.All(plane => Enumerable.Range(0, length).All(along => Sample(plane, 0, along) == value))
                && Math.Min(Step(0, -1), Step(0, 1)) > Plain * page.Levels.Level
                && Mean(along => At(1, along) != At(1, along - 1) ? 1 : 0) > Grainy
                && Step(-1, 1) <= MostStep * Math.Max(Step(-Margin, -1), Step(1, Margin))
                && page.Criteria.Allows(Mean(along => At(1, along)) < value);
        }

        return [.. Enumerable.Range(Margin, count - (2 * Margin)).Where(IsDead)];
    }
}
