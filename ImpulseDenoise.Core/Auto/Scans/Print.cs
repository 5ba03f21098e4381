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

    public Print(Plane<byte> ink, CancellationToken cancellation)
    {
        Ink = ink;
        List<Run> runs = MarkFinder.RunsOf(ink, cancellation);
        List<Mark> marks = MarkFinder.Ink(runs);
        Letter = LetterSize(marks, Math.Max(ink.Width, ink.Height));
        List<Mark> small = marks.FindAll(IsSmall);
        LargeMarks = marks.FindAll(mark => !IsSmall(mark));
        Letters = LargeMarks.FindAll(mark => mark.Longer <= LongestWord * Letter);
        SmallMarks = [.. small, .. MarkFinder.Holes(runs, ink, Math.Max(1, (int)(LargestPinhole * Letter * Letter)))];
        cancellation.ThrowIfCancellationRequested();

        LetterIndex = new(Letters, ink.Width, ink.Height, 2 * Letter);
        SmallIndex = new(SmallMarks, ink.Width, ink.Height, Letter);
        Cell = Letter / 2;
        (Columns, Rows) = ((ink.Width / Cell) + 1, (ink.Height / Cell) + 1);
        (LargePixels, SmallPixels, SmallCount) = (PixelsOf(LargeMarks), PixelsOf(small), new(Columns, Rows));
        Array.ForEach(SmallMarks, mark => SmallCount.Add(mark.X / Cell, mark.Y / Cell, 1));
        SmallCount.Close();
    }

    public Plane<byte> Ink { get; }

    /// <summary>The usual shorter side of a letter, in pixels.</summary>
    public int Letter { get; }

    /// <summary>The ink and the holes that are small enough to be dirt.</summary>
    public Mark[] SmallMarks { get; }

    /// <summary>The rest of the ink.</summary>
    public List<Mark> LargeMarks { get; }

    /// <summary>The large marks that could be letters or words.</summary>
    public List<Mark> Letters { get; }

    public MarkIndex LetterIndex { get; }

    public MarkIndex SmallIndex { get; }

    /// <summary>The side of the cells of the tallies: half a letter.</summary>
    public int Cell { get; }

    public int Columns { get; }

    public int Rows { get; }

    public Tally LargePixels { get; }

    public Tally SmallPixels { get; }

    public Tally SmallCount { get; }

    /// <summary>Whether a mark has bowls or several stems, as most letters have and blots have not.</summary>
    public static bool HasStrokes(Mark mark) => mark.Shorter >= 4 && 4 * mark.Runs.Length >= 5 * mark.Box.Height;

    /// <summary>Whether a large mark lies within so many cells of this one's middle.</summary>
    public bool IsNearPrint(Mark mark, int cells) => LargePixels.Around(mark.X / Cell, mark.Y / Cell, cells, cells) > 0;

    /// <summary>How many small marks lie within two letters of this one, itself included.</summary>
    public int SmallMarksRound(Mark mark) => SmallCount.Around(mark.X / Cell, mark.Y / Cell, 4, 4);

    /// <summary>A median in which large marks weigh most, so that specks, however many, have little say.</summary>
    [MethodImpl(Jit.Hot)]
    private static int LetterSize(List<Mark> marks, int sheetLength)
    {
        static int Weight(int side) => Math.Min(side, HeaviestLetter) * Math.Min(side, HeaviestLetter);
        long[] weights = new long[LargestLetter + 1];
        int guess = Math.Clamp(sheetLength / LettersInSheet, 2 * SmallestLetter, HeaviestLetter);
        weights[guess] = WeightOfGuess * Weight(guess);
        foreach (Mark mark in marks)
        {
            if (mark.Shorter <= LargestLetter && HasStrokes(mark))
            {
                weights[mark.Shorter] += Weight(mark.Shorter);
            }
        }

        int size = 0;
        for (long left = weights.Sum(); left > 0; left -= 2 * weights[size])
        {
            size++;
        }

        return Math.Max(SmallestLetter, size);
    }

    private bool IsSmall(Mark mark) => 10 * mark.Shorter <= Math.Max(40, 7 * Letter) && mark.Longer <= Letter;

    [MethodImpl(Jit.Hot)]
    private Tally PixelsOf(List<Mark> marks)
    {
        var tally = new Tally(Columns, Rows);
        foreach (Mark mark in marks)
        {
            foreach (Run run in mark.Runs)
            {
                for (int column = run.Left / Cell, row = run.Y / Cell; column * Cell < run.End; column++)
                {
                    tally.Add(column, row, Math.Min(run.End, (column + 1) * Cell) - Math.Max(run.Left, column * Cell));
                }
            }
        }

        tally.Close();
        return tally;
    }
}
