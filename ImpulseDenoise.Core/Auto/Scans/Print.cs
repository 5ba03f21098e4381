using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>The marks of a scan, measured in its own letters, so that nothing depends on the resolution or on which way up it is.</summary>
internal sealed class Print
{
    /// <summary>In pixels: letters are taken to be at least this wide.</summary>
    private const int SmallestLetter = 6;

    /// <summary>In pixels: in finding the usual size, no mark weighs more than one this wide.</summary>
    private const int HeaviestLetter = 30;

    /// <summary>In pixels: a wider mark is a picture or a table.</summary>
    private const int LargestLetter = 100;

    /// <summary>A sheet with hardly any letters is taken to be this many letters long.</summary>
    private const int LettersInSheet = 130;

    /// <summary>That guess weighs as much as this many letters.</summary>
    private const int WeightOfGuess = 6;

    /// <summary>A mark that is longer than this many letters is a rule, a frame or a picture.</summary>
    private const int LongestWord = 10;

    /// <summary>The largest pinhole, as a share of a letter's square.</summary>
    private const double LargestPinhole = 0.015;

    /// <summary>Print further than this many cells away leaves a mark in a blank area.</summary>
    private const int BlankReach = 4;

    public Print(Plane<byte> ink, CancellationToken cancellation)
    {
        Ink = ink;
        List<Run> runs = MarkFinder.RunsOf(ink, cancellation);
        List<Mark> marks = MarkFinder.Ink(runs);
        Letter = LetterSize(marks, Math.Max(ink.Width, ink.Height));
        List<Mark> small = marks.FindAll(IsSmall);
        List<Mark> figures = marks.FindAll(mark => mark.Longer > LongestWord * Letter);
        Letters = marks.FindAll(mark => !IsSmall(mark) && mark.Longer <= LongestWord * Letter);
        SmallMarks = [.. small, .. MarkFinder.Holes(runs, ink, Math.Max(1, (int)(LargestPinhole * Letter * Letter)))];
        cancellation.ThrowIfCancellationRequested();

        LetterIndex = new(Letters, ink, 2 * Letter, mark => mark.Box);
        SmallIndex = new(SmallMarks, ink, Letter, mark => new(mark.X, mark.Y, 1, 1));
        Cell = Letter / 2;
        (Columns, Rows) = ((ink.Width / Cell) + 1, (ink.Height / Cell) + 1);
        (FigurePixels, SmallPixels) = (Tally.OfPixels(this, figures), Tally.OfPixels(this, small));
        LargePixels = Tally.OfPixels(this, Letters).Including(FigurePixels);
        (SmallCount, TypeCount) = (Tally.OfMarks(this, SmallMarks), Tally.OfMarks(this, Letters.Where(HasStrokes)));
    }

    public Plane<byte> Ink { get; }

    /// <summary>The usual shorter side of a letter, in pixels.</summary>
    public int Letter { get; }

    /// <summary>The ink and the holes that are small enough to be dirt.</summary>
    public Mark[] SmallMarks { get; }

    /// <summary>The larger marks that could be letters or words.</summary>
    public List<Mark> Letters { get; }

    /// <summary>The letters, by their boxes.</summary>
    public MarkIndex LetterIndex { get; }

    /// <summary>The small marks, by their middles.</summary>
    public MarkIndex SmallIndex { get; }

    /// <summary>The side of the cells of the tallies: half a letter.</summary>
    public int Cell { get; }

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>The ink of all marks but the small ones.</summary>
    public Tally LargePixels { get; }

    /// <summary>The ink of rules, frames and pictures.</summary>
    public Tally FigurePixels { get; }

    /// <summary>The letters that have strokes, as blots of their size have not.</summary>
    public Tally TypeCount { get; }

    public Tally SmallPixels { get; }

    public Tally SmallCount { get; }

    /// <summary>Whether a mark has bowls or several stems, as most letters have and blots have not.</summary>
    public static bool HasStrokes(Mark mark) => mark.Shorter >= 4 && 4 * mark.Runs.Length >= 5 * mark.Box.Height;

    /// <summary>Whether a large mark lies within so many cells of this one's middle.</summary>
    public bool IsNearPrint(Mark mark, int cells) => LargePixels.Around(mark, cells) > 0;

    /// <summary>How many small marks lie within two letters of this one, itself included.</summary>
    public int SmallMarksRound(Mark mark) => SmallCount.Around(mark, 4);

    /// <summary>In pixels.</summary>
    public int FromEdge(Mark mark) => Math.Min(Math.Min(mark.X, Ink.Width - mark.X), Math.Min(mark.Y, Ink.Height - mark.Y));

    public Zone ZoneOf(Mark mark) => ZoneOf(mark.X / Cell, mark.Y / Cell);

    [MethodImpl(Jit.Hot)]
    public Zone ZoneOf(int column, int row)
    {
        if (LargePixels.Around(column, row, BlankReach, BlankReach) > 0)
        {
            return Zone.Text;
        }

        // A frame or the dark edge of a scan crosses every line, so a little ink does not count.
        int little = Letter * Letter;
        bool isInLine = LargePixels.Around(column, row, Columns, 1) > little && LargePixels.Around(column, row, 1, Rows) > little;
        return isInLine ? Zone.Blank : Zone.Margin;
    }

    /// <summary>A median in which large marks weigh most, so that specks, however many, have little say.</summary>
    [MethodImpl(Jit.Hot)]
    private static int LetterSize(List<Mark> marks, int sheetLength)
    {
        static int Weight(int side) => Math.Min(side, HeaviestLetter) * Math.Min(side, HeaviestLetter);
        int[] weights = new int[LargestLetter + 1];
        int guess = Math.Clamp(sheetLength / LettersInSheet, 2 * SmallestLetter, HeaviestLetter);
        weights[guess] = WeightOfGuess * Weight(guess);
        foreach (Mark mark in marks)
        {
            if (mark.Shorter <= LargestLetter && HasStrokes(mark))
            {
                weights[mark.Shorter] += Weight(mark.Shorter);
            }
        }

        return Math.Max(SmallestLetter, InkMap.Quantile(weights, 0.5));
    }

    private bool IsSmall(Mark mark) => 10 * mark.Shorter <= Math.Max(40, 7 * Letter) && mark.Longer <= Letter;
}
