using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>The marks that stay whatever the network says. Pages may lie on their side, so each rule is tried both ways.</summary>
internal sealed class Floor
{
    /// <summary>In pixels: nothing lower can be read as type.</summary>
    private const int LowestType = 5;

    /// <summary>The smallest type is the height that this share of the page's letters lie under, which leaves out broken ones.</summary>
    private const double SmallTypeShare = 0.03;

    /// <summary>The letters that are measured for that.</summary>
    private const int MeasuredLetters = 1000;

    /// <summary>A lone footnote figure may be this share of the usual letter, though no other type is so small.</summary>
    private const double SmallestFigure = 0.5;

    /// <summary>It then covers this share of a letter's square.</summary>
    private const double FigureInk = 0.09;

    /// <summary>The shortest dash that stays though it stands alone, as a share of a letter.</summary>
    private const double ShortestDash = 0.33;

    /// <summary>The shortest minus sign, as a share of its figure's height.</summary>
    private const double ShortestSign = 0.2;

    /// <summary>The smallest point between two figures, as a share of the square of their height.</summary>
    private const double SmallestInnerPoint = 0.004;

    /// <summary>The smallest point before or after a number, likewise.</summary>
    private const double SmallestOuterPoint = 0.009;

    /// <summary>The widest space between a figure and its sign or point, as a share of its height.</summary>
    private const double WidestSpace = 0.7;

    /// <summary>How far figures' heads and feet, and a point's foot, may be out of line, as a share of their height.</summary>
    private const double OutOfLine = 0.12;

    /// <summary>A dotted rule has at least so many other dots in line with each one.</summary>
    private const int FewestInRule = 4;

    /// <summary>They are at least this many times the dots that lie beside it, as those of a streak of dirt are not.</summary>
    private const int RuleClearness = 3;

    /// <summary>A line within so many letters of the edge of a scan is the edge of the sheet.</summary>
    private const int EdgeLetters = 2;

    private readonly Print _print;
    private readonly Pattern _pattern;
    private readonly List<Mark> _near = [];
    private readonly List<Fellow> _fellows = [];
    private readonly int _smallestType;

    public Floor(Print print)
    {
        (_print, _pattern) = (print, new(print));
        int step = (print.Letters.Count / MeasuredLetters) + 1;
        int[] heights = [.. print.Letters.Where((mark, i) => i % step == 0 && Print.HasStrokes(mark) && IsInWord(mark))
            .Select(mark => mark.Longer).OrderBy(height => height)];
        _smallestType = heights.Length == 0 ? print.Letter : Math.Max(LowestType, heights[(int)(SmallTypeShare * heights.Length)]);
    }

    /// <summary>Not for several threads at once.</summary>
    public bool Spares(Mark mark) =>
        mark.IsHole ? IsInFigure(mark)
        : MayBeType(mark) || IsDashOnLine(mark) || IsPartOfNumber(mark) || IsInDottedLine(mark);

    private static Area Turned(Area box) => new(box.Y, box.X, box.Height, box.Width);

    private static bool AreInLine(Area one, Area other)
    {
        double slack = Math.Max(1, OutOfLine * one.Height);
        return Math.Abs(one.Y - other.Y) <= slack && Math.Abs(one.Bottom - other.Bottom) <= slack;
    }

    /// <summary>Whether a box lies to the left or right of a taller one, and no further off than the parts of a number do.</summary>
    private static bool IsBeside(Area box, Area figure) =>
        figure.Height >= 2 * box.Height && (2 * box.X) + box.Width is var middle && (middle <= 2 * figure.X || middle >= 2 * figure.Right)
        && MarkIndex.Gap(box, figure) <= WidestSpace * figure.Height;

    private static bool IsSign(Area box, Area figure) =>
        2 * box.Width >= 3 * box.Height && box.Width >= Math.Max(2, ShortestSign * figure.Height)
        && 2 * Math.Abs(box.Y + box.Bottom - figure.Y - figure.Bottom) <= figure.Height;

    /// <summary>A point stands on the line and a comma hangs through it. Upside down, the line is at the figure's head.</summary>
    private static bool IsOnLine(Area box, Area figure)
    {
        double slack = Math.Max(1, OutOfLine * figure.Height);
        return (box.Y < figure.Bottom && box.Bottom >= figure.Bottom - slack) || (box.Bottom > figure.Y && box.Y <= figure.Y + slack);
    }

    private static bool IsSignOrPoint(Area box, int pixels, Area[] letters)
    {
        foreach (Area figure in letters.Where(letter => IsBeside(box, letter)))
        {
            double size = (double)pixels / (figure.Height * figure.Height);
            bool IsOpposite(Area other) => IsBeside(box, other) && other.X < box.X != figure.X < box.X;
            if (IsSign(box, figure) || (size >= SmallestInnerPoint && IsOnLine(box, figure)
                && letters.Any(other => other != figure && AreInLine(figure, other) && (size >= SmallestOuterPoint || IsOpposite(other)))))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A hole in a picture is a highlight, and one in a black band may be a point of white type.</summary>
    private bool IsInFigure(Mark hole) => _print.FigurePixels.Around(hole, 0) > 0;

    /// <summary>A rule has dots at any steps with little dirt beside them. A leader has them at one step, whatever lies beside.</summary>
    private bool IsInDottedLine(Mark mark)
    {
        static bool IsRule(Pattern.Line line) => line.InLine >= Math.Max(FewestInRule, RuleClearness * line.Beside);
        bool RunsAlong(bool isRow) =>
            (_print.ZoneOf(mark) != Zone.Margin && IsRule(_pattern.LineThrough(mark, isRow))) || _pattern.IsInLeader(mark, isRow);
        return _print.FromEdge(mark) > EdgeLetters * _print.Letter && (RunsAlong(isRow: true) || RunsAlong(isRow: false));
    }

    private bool MayBeType(Mark mark) => mark.Longer >= _smallestType || (mark.Longer >= LowestType
        && ((mark.Longer >= SmallestFigure * _print.Letter && mark.Pixels >= FigureInk * _print.Letter * _print.Letter)
            || (Print.HasStrokes(mark) && IsInWord(mark))));

    private bool IsPartOfNumber(Mark mark)
    {
        _print.LetterIndex.Near(mark, 3 * _print.Letter, _near);

        // The figures of small type are small marks themselves.
        _print.SmallIndex.Round(mark, 2 * _print.Letter, 2 * _print.Letter, _fellows);
        _near.AddRange(_fellows.Select(fellow => _print.SmallMarks[fellow.Index])
            .Where(other => !other.IsHole && other.Longer >= SmallestFigure * _print.Letter && Print.HasStrokes(other)));
        if (_near.Count == 0)
        {
            return false;
        }

        Area[] letters = [.. _near.Select(letter => letter.Box)], turned = Array.ConvertAll(letters, Turned);
        bool Fits(Area box) => IsSignOrPoint(box, mark.Pixels, letters) || IsSignOrPoint(Turned(box), mark.Pixels, turned);
        Area core = CoreOf(mark);
        return Fits(mark.Box) || (core != mark.Box && Fits(core));
    }

    /// <summary>The box of the deeper half of a mark's ink. On a grey page, its blurred rim makes a dash look round.</summary>
    private Area CoreOf(Mark mark)
    {
        int half = mark.InkIn(_print.Ink).Deepest / 2, left = int.MaxValue, top = int.MaxValue, right = 0, bottom = 0;
        foreach (Run run in mark.Runs)
        {
            for (int x = run.Left; x < run.End; x++)
            {
                if (_print.Ink.Row(run.Y)[x] > half)
                {
                    (left, top, right, bottom) = (Math.Min(left, x), Math.Min(top, run.Y), Math.Max(right, x + 1), run.Y + 1);
                }
            }
        }

        return new(left, top, right - left, bottom - top);
    }

    /// <summary>A straight dash with print somewhere on its line may stand for nothing in a table, however far off the print is.</summary>
    private bool IsDashOnLine(Mark mark)
    {
        Area core = CoreOf(mark);
        (int length, int thickness) = (Math.Max(core.Width, core.Height), Math.Min(core.Width, core.Height));
        (int across, int down) = core.Width > core.Height ? (_print.Columns, 0) : (0, _print.Rows);
        return length >= Math.Max(3, ShortestDash * _print.Letter) && length >= 2 * thickness
            && _print.LargePixels.Around(mark, across, down) > 0;
    }

    /// <summary>Whether a mark of the same height stands close beside it on the same line.</summary>
    private bool IsInWord(Mark mark)
    {
        bool IsFellow(Mark other) => AreInLine(mark.Box, other.Box) || AreInLine(Turned(mark.Box), Turned(other.Box));
        _print.LetterIndex.Near(mark, mark.Longer / 2, _near);
        if (_near.Exists(IsFellow))
        {
            return true;
        }

        _print.SmallIndex.Round(mark, 3 * mark.Longer / 2, 3 * mark.Longer / 2, _fellows);
        return _fellows.Select(fellow => _print.SmallMarks[fellow.Index])
            .Any(other => MarkIndex.Gap(mark.Box, other.Box) <= mark.Longer / 2 && IsFellow(other));
    }
}
