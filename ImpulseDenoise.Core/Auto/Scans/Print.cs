using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>
/// The marks of a scan, measured in its own letters, so that nothing depends on the resolution or on which way up the page is.
/// It mirrors tools/trainer/marks.py.
/// </summary>
internal sealed class Print
{
    /// <summary>
    /// In pixels. A larger mark than the last is a picture or a table, and no mark weighs more than one of the middle size.
    /// </summary>
    private const int SmallestLetter = 6, HeaviestLetter = 40, LargestLetter = 100;

    private const int CellsInLetter = 8;

    private readonly int _columns;
    private readonly int[] _all, _large;

    public Print(Plane<byte> ink, ParallelOptions work)
    {
        Ink = ink;
        var sorts = new List<Mark>[2];
        Bands.ForEach(sorts.Length, work, sort => sorts[sort] = Mark.AllOf(ink, holes: sort == 1, work.CancellationToken));
        Letter = LetterSize(sorts[0]);
        Cell = (Letter + (CellsInLetter / 2)) / CellsInLetter;
        SmallMarks = [.. sorts.SelectMany(marks => marks).Where(IsSmall)];

        _columns = (ink.Width + Cell - 1) / Cell;
        _all = new int[_columns * ((ink.Height + Cell - 1) / Cell)];
        _large = new int[_all.Length];
        sorts[0].ForEach(AddToCells);
    }

    public Plane<byte> Ink { get; }

    /// <summary>The usual shorter side of a letter, in pixels.</summary>
    public int Letter { get; }

    /// <summary>The side of the squares in which a mark's surroundings are seen.</summary>
    public int Cell { get; }

    /// <summary>Those that could be specks.</summary>
    public Mark[] SmallMarks { get; }

    /// <summary>The sums of all ink in a cell, and of the ink of large marks. Off the page there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int All, int Large) InkOfCell(int column, int row)
    {
        int cell = (row * _columns) + column;
        return (uint)column < (uint)_columns && (uint)cell < (uint)_all.Length ? (_all[cell], _large[cell]) : (0, 0);
    }

    /// <summary>Whether a mark of ink has the size and shape of a full stop.</summary>
    public bool IsLikeDot(Mark mark)
    {
        // Its shorter side as a share of a letter's and of its own longer one, and the share of its box that it fills.
        const double Thinnest = 0.2, Narrowest = 0.6, Fullness = 0.6;
        (int shorter, int longer) = (Math.Min(mark.Box.Width, mark.Box.Height), Math.Max(mark.Box.Width, mark.Box.Height));
        return !mark.IsHole && shorter >= Math.Max(2, Thinnest * Letter) && shorter >= Narrowest * longer
            && mark.Pixels >= Fullness * shorter * longer;
    }

    /// <summary>Whether it could be a dash, wherever it lies, or a point, an accent or a vowel sign beside a letter.</summary>
    public bool CouldBePrint(Mark mark)
    {
        // As a share of a letter's side.
        const double ShortestDash = 0.3;

        // As a share of a letter's square.
        const double SmallestPoint = 0.03;
        (int shorter, int longer) = (Math.Min(mark.Box.Width, mark.Box.Height), Math.Max(mark.Box.Width, mark.Box.Height));
        bool isDash = longer >= Math.Max(3, ShortestDash * Letter) && longer >= 2 * shorter;
        return isDash || (mark.Pixels >= Math.Max(2, SmallestPoint * Letter * Letter) && (mark.IsHole || IsNearPrint(mark)));
    }

    /// <summary>Whether a large mark lies within a letter's size of this one's middle.</summary>
    public bool IsNearPrint(Mark mark)
    {
        int column = (mark.Box.X + (mark.Box.Width / 2)) / Cell, row = (mark.Box.Y + (mark.Box.Height / 2)) / Cell, reach = Letter / Cell;
        for (int y = row - reach; y <= row + reach; y++)
        {
            for (int x = column - reach; x <= column + reach; x++)
            {
                if (InkOfCell(x, y).Large > 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>A median in which large marks weigh most, so that specks, however many, have little say.</summary>
    private static int LetterSize(List<Mark> marks)
    {
        long[] weights = new long[LargestLetter + 1];
        foreach (int side in marks.Select(mark => Math.Min(mark.Box.Width, mark.Box.Height)).Where(side => side <= LargestLetter))
        {
            weights[side] += Math.Min(side, HeaviestLetter) * Math.Min(side, HeaviestLetter);
        }

        int size = 0;
        for (long left = weights.Sum(); left > 0; left -= 2 * weights[size])
        {
            size++;
        }

        return Math.Max(SmallestLetter, size);
    }

    private bool IsSmall(Mark mark)
    {
        // Shares of a letter, and what is small in pixels whatever the letters are.
        const double Shorter = 0.6, Longer = 1.5, Area = 0.3, Rounding = 1e-9;
        const int LeastShorter = 4, LeastLonger = 12, LeastArea = 20;
        (int width, int height) = (mark.Box.Width, mark.Box.Height);
        return Math.Min(width, height) <= Math.Max(LeastShorter, Shorter * Letter) + Rounding
            && Math.Max(width, height) <= Math.Max(LeastLonger, Longer * Letter)
            && mark.Pixels <= Math.Max(LeastArea, Area * Letter * Letter) + Rounding;
    }

    [MethodImpl(Jit.Hot)]
    private void AddToCells(Mark mark)
    {
        int share = IsSmall(mark) ? 0 : 1;
        foreach (Run run in mark.Runs)
        {
            Span<byte> row = Ink.Row(run.Y);
            for (int x = run.Left; x < run.End; x++)
            {
                int cell = (run.Y / Cell * _columns) + (x / Cell);
                _all[cell] += row[x];
                _large[cell] += share * row[x];
            }
        }
    }
}
