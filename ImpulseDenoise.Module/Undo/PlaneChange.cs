using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Undo;

/// <summary>One channel of a page before and after, measured in the 256 levels in which it would be shown.</summary>
internal sealed class PlaneChange(Plane before, Plane after, SampleRange shown)
{
    /// <summary>A sample that moved by more levels than this was replaced, and not merely smoothed or coded again.</summary>
    public const int Strong = 40;

    private readonly float _levelsPerUnit = byte.MaxValue / shown.Span;

    public int Width => after.Width;

    public int Height => after.Height;

    public float Old(int x, int y) => before[x, y] * _levelsPerUnit;

    public float New(int x, int y) => after[x, y] * _levelsPerUnit;

    /// <summary>How far each sample moved, row by row: 0 only where it did not, and at most 127 either way.</summary>
    public sbyte[] Moves(CancellationToken cancellation)
    {
        var moves = new sbyte[after.Length];
        float[] old = new float[Width], now = new float[Width];
        for (int y = 0; y < Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            before.ReadRow(0, y, old);
            after.ReadRow(0, y, now);
            for (int x = 0; x < Width; x++)
            {
                moves[(y * Width) + x] = old[x].Equals(now[x]) ? (sbyte)0 : Rounded((now[x] - old[x]) * _levelsPerUnit);
            }
        }

        return moves;
    }

    /// <summary>The darkest and the brightest of the old samples.</summary>
    public (float Lowest, float Highest) OldExtremes()
    {
        (float lowest, float highest) = (float.MaxValue, float.MinValue);
        var row = new float[Width];
        for (int y = 0; y < Height; y++)
        {
            before.ReadRow(0, y, row);
            foreach (float sample in row)
            {
                (lowest, highest) = (sample < lowest ? sample : lowest, sample > highest ? sample : highest);
            }
        }

        return (lowest * _levelsPerUnit, highest * _levelsPerUnit);
    }

    // A sample that was or became NaN has moved as far as can be.
    private static sbyte Rounded(float move) => float.IsNaN(move)
        ? sbyte.MaxValue
        : (sbyte)(Math.Sign(move) * Math.Clamp(Math.Round(Math.Abs(move)), 1, sbyte.MaxValue));
}
