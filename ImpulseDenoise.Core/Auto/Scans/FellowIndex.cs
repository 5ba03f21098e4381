using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>A small mark as seen from another: how far its middle lies across and down, its pixels, and its number on the page.</summary>
internal readonly record struct Fellow(int Across, int Down, int Pixels, int Index);

/// <summary>Finds the small marks round a place by their middles. A halftone has many, so they lie side by side in memory.</summary>
internal sealed class FellowIndex
{
    private readonly int _side, _columns, _rows;
    private readonly int[] _starts;

    /// <summary>As seen from the page's corner, square by square.</summary>
    private readonly Fellow[] _fellows;

    [MethodImpl(Jit.Hot)]
    public FellowIndex(Mark[] marks, int width, int height, int side)
    {
        (_side, _columns, _rows) = (side, (width / side) + 1, (height / side) + 1);
        (_starts, _fellows) = (new int[(_columns * _rows) + 1], new Fellow[marks.Length]);
        foreach (Mark mark in marks)
        {
            _starts[SquareOf(mark)]++;
        }

        for (int square = 1; square < _starts.Length; square++)
        {
            _starts[square] += _starts[square - 1];
        }

        for (int i = 0; i < marks.Length; i++)
        {
            _fellows[--_starts[SquareOf(marks[i])]] = new(marks[i].X, marks[i].Y, marks[i].Pixels, i);
        }
    }

    /// <summary>Replaces <paramref name="found"/> with the other marks within so many pixels of this one's middle.</summary>
    [MethodImpl(Jit.Hot)]
    public void Round(Mark mark, int across, int down, List<Fellow> found)
    {
        found.Clear();
        (int x, int y) = (mark.X, mark.Y);
        int first = Math.Max(0, x - across) / _side, last = Math.Min(_columns - 1, (x + across) / _side);
        for (int row = Math.Max(0, y - down) / _side, lastRow = Math.Min(_rows - 1, (y + down) / _side); row <= lastRow; row++)
        {
            for (int i = _starts[(row * _columns) + first], end = _starts[(row * _columns) + last + 1]; i < end; i++)
            {
                int dx = _fellows[i].Across - x, dy = _fellows[i].Down - y;
                if ((uint)(dx + across) <= 2 * across && (uint)(dy + down) <= 2 * down && (dx | dy) != 0)
                {
                    found.Add(new(dx, dy, _fellows[i].Pixels, _fellows[i].Index));
                }
            }
        }
    }

    private int SquareOf(Mark mark) => (mark.Y / _side * _columns) + (mark.X / _side);
}
