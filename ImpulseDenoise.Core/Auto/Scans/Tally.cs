using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>An amount for each <see cref="Print.Cell"/> of a page, which can be summed over any rectangle of cells at once.</summary>
internal sealed class Tally(int columns, int rows, int cell)
{
    /// <summary>Once it is closed, each cell holds the sum of all that lie above it and to its left.</summary>
    private readonly int[] _sums = new int[(columns + 1) * (rows + 1)];

    /// <summary>Counts each mark in the cell of its middle, once or by an amount that goes by its place in the list.</summary>
    public static Tally OfMarks(Print print, IEnumerable<Mark> marks, Func<int, int>? amount = null)
    {
        var tally = new Tally(print.Columns, print.Rows, print.Cell);
        int index = 0;
        foreach (Mark mark in marks)
        {
            tally.Add(mark.X / print.Cell, mark.Y / print.Cell, amount?.Invoke(index++) ?? 1);
        }

        return tally.Close();
    }

    [MethodImpl(Jit.Hot)]
    public static Tally OfPixels(Print print, IEnumerable<Mark> marks)
    {
        var tally = new Tally(print.Columns, print.Rows, print.Cell);
        foreach (Mark mark in marks)
        {
            foreach (Run run in mark.Runs)
            {
                for (int side = print.Cell, column = run.Left / side, row = run.Y / side; column * side < run.End; column++)
                {
                    tally.Add(column, row, Math.Min(run.End, (column + 1) * side) - Math.Max(run.Left, column * side));
                }
            }
        }

        return tally.Close();
    }

    /// <summary>The share of the cells that have nothing within so many cells of them.</summary>
    public double ShareOfEmpty(int reach)
    {
        int empty = 0, seen = 0;
        for (int row = 0; row < rows; row += reach)
        {
            for (int column = 0; column < columns; column += reach, seen++)
            {
                empty += Around(column, row, reach, reach) == 0 ? 1 : 0;
            }
        }

        return (double)empty / seen;
    }

    /// <summary>Adds the amounts of another tally of the same page.</summary>
    [MethodImpl(Jit.Hot)]
    public Tally Including(Tally other)
    {
        for (int i = 0; i < _sums.Length; i++)
        {
            _sums[i] += other._sums[i];
        }

        return this;
    }

    /// <summary>The sum within so many cells of the one that holds a mark's middle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Around(Mark mark, int reach) => Around(mark, reach, reach);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Around(Mark mark, int across, int down) => Around(mark.X / cell, mark.Y / cell, across, down);

    /// <summary>The sum within so many cells across and down from one cell. Off the page there is nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Around(int column, int row, int across, int down)
    {
        int left = Math.Clamp(column - across, 0, columns), right = Math.Clamp(column + across + 1, 0, columns);
        int top = Math.Clamp(row - down, 0, rows) * (columns + 1), bottom = Math.Clamp(row + down + 1, 0, rows) * (columns + 1);
        return _sums[bottom + right] - _sums[bottom + left] - _sums[top + right] + _sums[top + left];
    }

    /// <summary>Copies the amounts of the cells of a row from one column on.</summary>
    [MethodImpl(Jit.Hot)]
    public void CopyRow(int column, int row, Span<int> amounts)
    {
        amounts.Clear();
        if ((uint)row < rows)
        {
            ReadOnlySpan<int> above = _sums.AsSpan(row * (columns + 1)), below = above.Slice(columns + 1);
            for (int at = Math.Max(0, column), end = Math.Min(columns, column + amounts.Length); at < end; at++)
            {
                amounts[at - column] = below[at + 1] - below[at] - above[at + 1] + above[at];
            }
        }
    }

    /// <summary>The lesser of the sums on the two sides of a mark, in strips twice <paramref name="half"/> long.</summary>
    public int OnBothSides(Mark mark, int half, bool isRow)
    {
        (int column, int row) = (mark.X / cell, mark.Y / cell);
        return isRow
            ? Math.Min(Around(column - half, row, half, 1), Around(column + half, row, half, 1))
            : Math.Min(Around(column, row - half, 1, half), Around(column, row + half, 1, half));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int column, int row, int amount) => _sums[((row + 1) * (columns + 1)) + column + 1] += amount;

    [MethodImpl(Jit.Hot)]
    private Tally Close()
    {
        for (int row = 1; row <= rows; row++)
        {
            for (int at = (row * (columns + 1)) + 1, end = at + columns, sum = 0; at < end; at++)
            {
                sum += _sums[at];
                _sums[at] = sum + _sums[at - columns - 1];
            }
        }

        return this;
    }
}
