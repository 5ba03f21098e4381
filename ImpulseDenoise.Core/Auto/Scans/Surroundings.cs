using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>
/// Draws what lies round a small mark, for the network: the other ink and the mark itself within two letters, and the large and
/// the small marks within eight. The trainer takes these pictures from this code. Each thread needs its own.
/// </summary>
internal sealed class Surroundings(Print print)
{
    public const int Side = 32;

    public const int Channels = 4;

    private const int Middle = Side / 2;

    /// <summary>The side of a cell of the close view: an eighth of a letter.</summary>
    private readonly int _cell = (print.Letter + 4) / 8;

    private readonly int[] _all = new int[Side * Side], _own = new int[Side * Side];
    private readonly byte[] _picture = new byte[Side * Side * Channels];

    /// <summary>How much of each cell is covered, from 0 to 255, with the channels interleaved. It lasts until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<byte> Of(Mark mark)
    {
        int left = mark.X - (Middle * _cell) - (_cell / 2), top = mark.Y - (Middle * _cell) - (_cell / 2);
        DrawAll(left, top);
        DrawOwn(mark, left, top);
        int firstColumn = (mark.X / print.Cell) - Middle, firstRow = (mark.Y / print.Cell) - Middle;
        float close = 1f / (_cell * _cell), wide = (float)byte.MaxValue / (print.Cell * print.Cell);
        Span<int> large = stackalloc int[Side], small = stackalloc int[Side];
        for (int row = 0; row < Side; row++)
        {
            print.LargePixels.CopyRow(firstColumn, firstRow + row, large);
            print.SmallPixels.CopyRow(firstColumn, firstRow + row, small);
            ReadOnlySpan<int> all = _all.AsSpan(row * Side, Side), own = _own.AsSpan(row * Side, Side);
            Span<byte> cells = _picture.AsSpan(row * Side * Channels, Side * Channels);
            for (int i = 0, at = 0; i < Side; i++, at += Channels)
            {
                cells[at] = Level(close, mark.IsHole ? all[i] : all[i] - own[i]);
                cells[at + 1] = Level(close, own[i]);
                cells[at + 2] = Level(wide, large[i]);
                cells[at + 3] = Level(wide, small[i]);
            }
        }

        return _picture;
    }

    /// <summary>Most cells are empty, and need no arithmetic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte Level(float scale, int sum) => sum == 0 ? (byte)0 : (byte)(int)(scale * sum);

    [MethodImpl(Jit.Hot)]
    private void DrawAll(int left, int top)
    {
        Array.Clear(_all, 0, _all.Length);
        int end = Math.Min(print.Ink.Width, left + (Side * _cell));
        for (int y = Math.Max(0, top); y < Math.Min(print.Ink.Height, top + (Side * _cell)); y++)
        {
            ReadOnlySpan<byte> row = print.Ink.Row(y).Slice(0, end);
            int first = (y - top) / _cell * Side;
            for (int x = ByteRows.SkipZeros(row, Math.Max(0, left)); x < end; x = ByteRows.SkipZeros(row, x))
            {
                int column = (x - left) / _cell, sum = 0;
                for (int stop = Math.Min(end, left + ((column + 1) * _cell)); x < stop; x++)
                {
                    sum += row[x];
                }

                _all[first + column] += sum;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void DrawOwn(Mark mark, int left, int top)
    {
        Array.Clear(_own, 0, _own.Length);
        foreach (Run run in mark.Runs)
        {
            for (int x = run.Left; x < run.End; x++)
            {
                _own[((run.Y - top) / _cell * Side) + ((x - left) / _cell)] += mark.IsHole ? byte.MaxValue : print.Ink.Row(run.Y)[x];
            }
        }
    }
}
