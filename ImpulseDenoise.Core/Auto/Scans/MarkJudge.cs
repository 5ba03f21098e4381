using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>
/// Tells specks from full stops, accents and halftone dots. As in ScanTailor, what counts is the company that a mark keeps,
/// at the scale of the letters; here a network weighs it. It keeps buffers, so each thread needs its own.
/// </summary>
internal sealed unsafe class MarkJudge : IDisposable
{
    private const int Side = 32, Middle = Side / 2, Features = 5, MarksInTask = 128;

    private static readonly float[] Roots = [.. Enumerable.Range(0, 256).Select(level => (float)Math.Sqrt(level / 255.0))];

    private readonly Print _print;
    private readonly Classifier.Bench _bench = new(Networks.Marks, Side);
    private readonly int[] _own = new int[Side * Side], _shape = new int[Side * Side];

    private MarkJudge(Print print) => _print = print;

    /// <summary>The log-odds that each small mark is a speck.</summary>
    public static float[] Weigh(Print print, ParallelOptions work)
    {
        float[] odds = new float[print.SmallMarks.Length];
        Bands.Run(odds.Length, work, (first, end) =>
        {
            using var judge = new MarkJudge(print);
            for (int i = first; i < end; i++)
            {
                odds[i] = judge.Weigh(print.SmallMarks[i]);
            }
        }, MarksInTask);
        return odds;
    }

    public void Dispose() => _bench.Dispose();

    /// <summary>The features are those of tools/trainer/marks.py.</summary>
    [MethodImpl(Jit.Hot)]
    private float Weigh(Mark mark)
    {
        Area box = mark.Box;
        int x = (box.X + box.Right - 1) / 2, y = (box.Y + box.Bottom - 1) / 2, area = _print.Cell * _print.Cell;
        int left = (x / _print.Cell) - Middle, top = (y / _print.Cell) - Middle;
        Draw(mark, x, y, left, top);
        float sign = mark.IsHole ? -3 : 3, scale = (float)Math.Log(_print.Letter / 16.0) / 2;
        for (int row = 0; row < Side; row++)
        {
            float* pixel = _bench.Patch.At(0, row);
            for (int column = 0, i = row * Side; column < Side; column++, i++, pixel += Features)
            {
                (int all, int large) = _print.InkOfCell(left + column, top + row);
                pixel[0] = all == 0 ? 0 : 2 * Roots[(mark.IsHole ? all : all - _own[i]) / area];
                pixel[1] = large == 0 ? 0 : 2 * Roots[large / area];
                pixel[2] = _own[i] == 0 ? 0 : sign * Roots[_own[i] / area];
                pixel[3] = sign * Roots[_shape[i]];
                pixel[4] = scale;
            }
        }

        return _bench.Classify()[0];
    }

    /// <summary>Draws the mark alone: in cells from (left, top), and in pixels round (x, y).</summary>
    [MethodImpl(Jit.Hot)]
    private void Draw(Mark mark, int x, int y, int left, int top)
    {
        Array.Clear(_own, 0, _own.Length);
        Array.Clear(_shape, 0, _shape.Length);
        foreach (Run run in mark.Runs)
        {
            for (int column = run.Left; column < run.End; column++)
            {
                int depth = mark.IsHole ? byte.MaxValue : _print.Ink.Row(run.Y)[column];
                _own[(((run.Y / _print.Cell) - top) * Side) + (column / _print.Cell) - left] += depth;
                if ((uint)(column - x + Middle) < Side && (uint)(run.Y - y + Middle) < Side)
                {
                    _shape[((run.Y - y + Middle) * Side) + column - x + Middle] = depth;
                }
            }
        }
    }
}
