using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>One byte for each sample of a plane, saying where it lies relative to the extremes. Outside the plane no bit is set.</summary>
internal sealed class StateMap
{
    /// <summary>Set for a sample at the low end.</summary>
    public const byte At = 1;

    /// <summary>Set for one within 10 levels of it.</summary>
    public const byte Close = 2;

    /// <summary>Set for one within 40 levels of it.</summary>
    public const byte Near = 4;

    /// <summary>The same three bits for the high end are so many places up.</summary>
    public const int HighShift = 3;

    /// <summary>Set for a sample at neither end.</summary>
    public const byte Between = 64;

    /// <summary>Rows may be read and written this far past their end.</summary>
    public const int Slack = 64;

    private const int Margin = 2;

    public StateMap(Imaging.Plane plane, UsedLevels levels, float band, ParallelOptions work)
    {
        Width = plane.Width;
        Height = plane.Height;
        Stride = Width + Margin;
        States = new byte[checked((Stride * (Height + (2 * Margin))) + Margin + (2 * Slack))];
        Bands.Run(Height, work, (top, bottom) => Classify(plane, levels, band, top, bottom));
    }

    public int Width { get; }

    public int Height { get; }

    public int Stride { get; }

    public byte[] States { get; }

    public static byte Bit(byte low, bool high) => (byte)(high ? low << HighShift : low);

    public int IndexOf(int x, int y) => ((y + Margin) * Stride) + Margin + x;

    public Span<byte> Row(int y) => States.AsSpan(IndexOf(0, y), Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Bits(Vector<float> distance, Vector<float> band, Vector<float> close, Vector<float> near, int shift) =>
        Vector.ConditionalSelect(
            Vector.LessThanOrEqual(distance, band),
            new Vector<int>(At << shift),
            (Vector.LessThanOrEqual(distance, close) & new Vector<int>(Close << shift))
            | (Vector.LessThanOrEqual(distance, near) & new Vector<int>(Near << shift)));

    [MethodImpl(Jit.Hot)]
    private void Classify(Imaging.Plane plane, UsedLevels levels, float width, int top, int bottom)
    {
        int lanes = Vector<float>.Count;
        float[] values = new float[Width + Slack];
        int[] wide = new int[Width + Slack];
        byte[] narrow = new byte[Width + Slack];
        Vector<float> low = new(levels.Low), high = new(levels.High), band = new(width);
        Vector<float> close = new(width + (10 * levels.Level)), near = new(width + (40 * levels.Level));
        for (int y = top; y < bottom; y++)
        {
            plane.ReadRow(0, y, values.AsSpan(0, Width));
            for (int x = 0; x < Width; x += lanes)
            {
                Vector<float> value = Lanes.Load(ref values[0], x);
                Vector<int> bits = Bits(value - low, band, close, near, 0) | Bits(high - value, band, close, near, HighShift);
                Vector<int> ends = bits & new Vector<int>(At | (At << HighShift));
                Vector<int> isBetween = Vector.Equals(ends, Vector<int>.Zero);
                Lanes.Store(Vector.ConditionalSelect(isBetween, bits | new Vector<int>(Between), ends), ref wide[0], x);
            }

            for (int x = 0; x < Width; x += 4 * lanes)
            {
                ref int four = ref wide[x];
                Vector<short> first = Vector.Narrow(Lanes.Load(ref four, 0), Lanes.Load(ref four, lanes));
                Vector<short> second = Vector.Narrow(Lanes.Load(ref four, 2 * lanes), Lanes.Load(ref four, 3 * lanes));
                Lanes.Store(Vector.AsVectorByte(Vector.Narrow(first, second)), ref narrow[0], x);
            }

            narrow.AsSpan(0, Width).CopyTo(Row(y));
        }
    }
}
