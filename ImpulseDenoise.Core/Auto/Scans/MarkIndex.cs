using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>A mark as seen from another: how far its middle lies across and down, its pixels, and its place in the list.</summary>
internal readonly record struct Fellow(int Across, int Down, int Pixels, int Index);

/// <summary>Finds the marks near a place, by listing them in the squares of a grid.</summary>
internal sealed class MarkIndex
{
    private readonly IReadOnlyList<Mark> _marks;
    private readonly int _side, _columns, _rows;
    private readonly int[] _starts;

    /// <summary>As seen from the page's corner, square by square. A halftone has many, so they lie side by side in memory.</summary>
    private readonly Fellow[] _fellows;

    /// <summary>Lists each mark in every square, of this side, that its <paramref name="extent"/> touches.</summary>
    [MethodImpl(Jit.Hot)]
    public MarkIndex(IReadOnlyList<Mark> marks, Plane page, int side, Func<Mark, Area> extent)
    {
        (_marks, _side, _columns, _rows) = (marks, side, (page.Width / side) + 1, (page.Height / side) + 1);
        _starts = new int[(_columns * _rows) + 1];
        List<(int Square, int Index)> entries = new(marks.Count);
        for (int index = 0; index < marks.Count; index++)
        {
            Area box = extent(marks[index]);
            for (int row = box.Y / side; row <= (box.Bottom - 1) / side; row++)
            {
                for (int column = box.X / side; column <= (box.Right - 1) / side; column++)
                {
                    entries.Add(((row * _columns) + column, index));
                    _starts[(row * _columns) + column]++;
                }
            }
        }

        for (int square = 1; square < _starts.Length; square++)
        {
            _starts[square] += _starts[square - 1];
        }

        _fellows = new Fellow[entries.Count];
        foreach ((int square, int index) in entries)
        {
            _fellows[--_starts[square]] = new(marks[index].X, marks[index].Y, marks[index].Pixels, index);
        }
    }

    /// <summary>Replaces <paramref name="found"/> with the other marks within reach of this one's box, some of them twice.</summary>
    [MethodImpl(Jit.Hot)]
    public void Near(Mark mark, int reach, List<Mark> found)
    {
        found.Clear();
        Area squares = SquaresUnder(mark.Box.Widened(reach + 1));
        for (int row = squares.Y; row < squares.Bottom; row++)
        {
            foreach (Fellow fellow in InRow(squares, row))
            {
                if (_marks[fellow.Index] is var other && other != mark && Gap(mark.Box, other.Box) <= reach)
                {
                    found.Add(other);
                }
            }
        }
    }

    /// <summary>Replaces <paramref name="found"/> with the other marks whose middles lie within so many pixels of this one's.</summary>
    [MethodImpl(Jit.Hot)]
    public void Round(Mark mark, int across, int down, List<Fellow> found)
    {
        found.Clear();
        (int x, int y) = (mark.X, mark.Y);
        Area squares = SquaresUnder(new(x - across, y - down, (2 * across) + 1, (2 * down) + 1));
        for (int row = squares.Y; row < squares.Bottom; row++)
        {
            foreach (Fellow fellow in InRow(squares, row))
            {
                int dx = fellow.Across - x, dy = fellow.Down - y;
                if ((uint)(dx + across) <= 2 * across && (uint)(dy + down) <= 2 * down && (dx | dy) != 0)
                {
                    found.Add(new(dx, dy, fellow.Pixels, fellow.Index));
                }
            }
        }
    }

    /// <summary>The pixels between two boxes, across or down, whichever is more. It is negative if they overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Gap(Area one, Area other) =>
        Math.Max(Math.Max(one.X - other.Right, other.X - one.Right), Math.Max(one.Y - other.Bottom, other.Y - one.Bottom));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Area SquaresUnder(Area area)
    {
        (int left, int top) = (Math.Max(0, area.X) / _side, Math.Max(0, area.Y) / _side);
        return new Area(left, top, ((area.Right - 1) / _side) + 1 - left, ((area.Bottom - 1) / _side) + 1 - top).Within(_columns, _rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Fellow> InRow(Area squares, int row)
    {
        int first = _starts[(row * _columns) + squares.X];
        return new(_fellows, first, _starts[(row * _columns) + squares.Right] - first);
    }
}
