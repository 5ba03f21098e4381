using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>Walks over short runs of pixels, spread evenly over a page, and gives each sample with its eight neighbours.</summary>
internal sealed class Sites
{
    public const int RunLength = 64;
    public const int Neighbours = 8;

    private const int Stride = RunLength + 16;
    private const int Origin = Stride + 4;

    private readonly Frame _frame;
    private readonly float[][] _rows;
    private readonly int[] _offsets;
    private readonly bool _isThin;
    private readonly int _runsPerRow;
    private readonly long _runs;
    private readonly long _wanted;
    private long _visited;

    /// <param name="frame">The page.</param>
    /// <param name="pixels">How many pixels to visit, at most.</param>
    public Sites(Frame frame, int pixels)
    {
        _frame = frame;
        _rows = [.. frame.Color.Select(_ => new float[3 * Stride])];

        // A strip has no neighbours across it, so it borrows four on either side along it.
        _isThin = Math.Min(frame.Width, frame.Height) < 3;
        _offsets = _isThin ? [-1, 1, -2, 2, -3, 3, -4, 4] : [-1, 1, -Stride, Stride, -Stride - 1, -Stride + 1, Stride - 1, Stride + 1];
        _runsPerRow = (Usable + RunLength - 1) / RunLength;
        _runs = _isThin ? _runsPerRow : (long)_runsPerRow * (frame.Height - 2);
        _wanted = Math.Min(_runs, pixels / Math.Clamp(Usable, 1, RunLength));
    }

    /// <summary>The pixels in the current run. Vectors may be read up to <see cref="RunLength"/>.</summary>
    public int Count { get; private set; }

    private int Usable => _isThin ? Math.Max(0, (int)_frame.PixelCount - Neighbours) : _frame.Width - 2;

    /// <summary>Fractions that cover 0 to 1 evenly and never repeat, so that no regular layout can hide from a sample.</summary>
    public static double GoldenFraction(long index)
    {
        double turns = index * 0.6180339887498949;
        return turns - Math.Floor(turns);
    }

    public bool MoveNext()
    {
        if (_visited == _wanted)
        {
            return false;
        }

        long first = _visited * _runs / _wanted, end = ++_visited * _runs / _wanted;
        long run = first + (long)(GoldenFraction(_visited) * (end - first));
        int x = (int)(run % _runsPerRow) * RunLength, y = (int)(run / _runsPerRow);
        Count = Math.Min(RunLength, Usable - x);
        for (int channel = 0; channel < _rows.Length; channel++)
        {
            Imaging.Plane plane = _frame.Color[channel];
            for (int row = 0; row < 3 && !_isThin; row++)
            {
                plane.ReadRow(x, y + row, _rows[channel].AsSpan((row * Stride) + 3, Count + 2));
            }

            for (int i = 0; i < Count + Neighbours && _isThin; i++)
            {
                _rows[channel][Stride + i] = plane[(x + i) % plane.Width, (x + i) / plane.Width];
            }
        }

        return true;
    }

    public float Value(int channel, int i) => _rows[channel][Origin + i];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Centres(int channel, int i) => Lanes.Load(ref _rows[channel][0], Origin + i);

    /// <summary>The first four neighbours are the nearest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Neighbour(int channel, int i, int which) => Lanes.Load(ref _rows[channel][0], Origin + i + _offsets[which]);

    /// <summary>Whether the first three channels, or the only one, agree at each pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<int> AreGrey(int i, Vector<float> tolerance) => _rows.Length < 3
        ? new Vector<int>(-1)
        : Vector.LessThanOrEqual(Vector.Abs(Centres(0, i) - Centres(1, i)), tolerance)
            & Vector.LessThanOrEqual(Vector.Abs(Centres(0, i) - Centres(2, i)), tolerance);
}
