using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Imaging;

internal static class Levels
{
    /// <summary>Part of a plane on the 8-bit scale, with <paramref name="shown"/> running from black to white. NaN is black.</summary>
    [MethodImpl(Jit.Hot)]
    public static Plane<byte> ToLevels(this Plane plane, SampleRange shown, Area area)
    {
        var levels = new Plane<byte>(area.Width, area.Height, SampleRange.Byte);
        var row = new float[area.Width];
        float scale = byte.MaxValue / shown.Span;
        Vector<float> black = new(shown.Min), white = new(byte.MaxValue);
        for (int y = 0; y < area.Height; y++)
        {
            plane.ReadRow(area.X, area.Y + y, row);
            Span<byte> output = levels.Row(y);
            int x = 0;
            for (; Vector.IsHardwareAccelerated && x <= row.Length - Vector<byte>.Count; x += Vector<byte>.Count)
            {
                for (int i = x; i < x + Vector<byte>.Count; i += Vector<float>.Count)
                {
                    Vector<float> level = (Lanes.Load(ref row[0], i) - black) * scale;
                    level = Vector.ConditionalSelect(Vector.GreaterThan(level, Vector<float>.Zero), level, Vector<float>.Zero);
                    Lanes.Store(Vector.ConditionalSelect(Vector.LessThan(level, white), level, white), ref row[0], i);
                }

                Lanes.Store(Lanes.ToBytes(ref row[x], SampleRange.Byte), ref output[0], x);
            }

            for (; x < row.Length; x++)
            {
                float level = (row[x] - shown.Min) * scale;
                output[x] = level > 0 ? (byte)Math.Min(level + 0.5f, byte.MaxValue) : (byte)0;
            }
        }

        return levels;
    }
}
