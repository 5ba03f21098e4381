using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>Finds the marks near a place. Each is listed in every square of the page that its box touches.</summary>
internal sealed class MarkIndex
{
    private readonly int _side, _columns, _rows;
    private readonly int[] _starts;
    private readonly Mark[] _marks;

    [MethodImpl(Jit.Hot)]
    public MarkIndex(IReadOnlyList<Mark> marks, int width, int height, int side)
    {
        (_side, _columns, _rows) = (side, (width / side) + 1, (height / side) + 1);
        _starts = new int[(_columns * _rows) + 1];
        List<(int Square, Mark Mark)> entries = new(marks.Count);
        foreach (Mark mark in marks)
        {
            for (int row = mark.Box.Y / side; row <= (mark.Box.Bottom - 1) / side; row++)
            {
                for (int column = mark.Box.X / side; column <= (mark.Box.Right - 1) / side; column++)
                {
                    entries.Add(((row * _columns) + column, mark));
                    _starts[(row * _columns) + column]++;
                }
            }
        }

        for (int square = 1; square < _starts.Length; square++)
        {
            _starts[square] += _starts[square - 1];
        }

        _marks = new Mark[entries.Count];
        foreach ((int square, Mark mark) in entries)
        {
            _marks[--_starts[square]] = mark;
        }
    }

    /// <summary>Replaces <paramref name="found"/> with the other marks within reach of this one's box, some of them twice.</summary>
    [MethodImpl(Jit.Hot)]
    public void Near(Mark mark, int reach, List<Mark> found)
    {
        found.Clear();
        Area box = mark.Box;
        int first = Math.Max(0, box.X - reach - 1) / _side, last = Math.Min(_columns - 1, (box.Right + reach) / _side);
        for (int row = Math.Max(0, box.Y - reach - 1) / _side, end = Math.Min(_rows - 1, (box.Bottom + reach) / _side); row <= end; row++)
        {
            for (int i = _starts[(row * _columns) + first]; i < _starts[(row * _columns) + last + 1]; i++)
            {
                if (_marks[i] != mark && Gap(box, _marks[i].Box) <= reach)
                {
                    found.Add(_marks[i]);
                }
            }
        }
    }

    /// <summary>The pixels between two boxes, across or down, whichever is more. It is negative if they overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Gap(Area one, Area other) =>
        Math.Max(Math.Max(one.X - other.Right, other.X - one.Right), Math.Max(one.Y - other.Bottom, other.Y - one.Bottom));
}
