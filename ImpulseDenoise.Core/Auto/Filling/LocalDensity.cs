using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Filling;

/// <summary>How closely flags lie, wherever they are.</summary>
internal static class LocalDensity
{
    /// <summary>The side of the squares that are counted. A column's count must fit a byte.</summary>
    private const int Square = 32;

    /// <summary>The density that the average flag lies in, so that one dense patch on a clean page counts as dense.</summary>
    [MethodImpl(Jit.Hot)]
    public static double AroundFlags(Mask mask)
    {
        double flags = 0, densities = 0;
        byte[] columns = new byte[mask.Width];
        for (int top = 0; top < mask.Height; top += Square)
        {
            int height = Math.Min(Square, mask.Height - top);
            CountColumns(mask, top, top + height, columns);
            for (int left = 0; left < mask.Width; left += Square)
            {
                int width = Math.Min(Square, mask.Width - left), count = 0;
                foreach (byte column in columns.AsSpan(left, width))
                {
                    count += column;
                }

                flags += count;
                densities += (double)count * count / (width * height);
            }
        }

        return densities / Math.Max(flags, 1);
    }

    [MethodImpl(Jit.Hot)]
    private static void CountColumns(Mask mask, int top, int bottom, byte[] counts)
    {
        Array.Clear(counts, 0, counts.Length);
        for (int y = top; y < bottom; y++)
        {
            Span<byte> flags = mask.Row(y);
            int x = 0;
            for (; x <= flags.Length - Vector<byte>.Count; x += Vector<byte>.Count)
            {
                Lanes.Store(Lanes.Load(ref counts[0], x) - Lanes.Load(ref flags[0], x), ref counts[0], x);
            }

            for (; x < flags.Length; x++)
            {
                counts[x] += (byte)(flags[x] & 1);
            }
        }
    }
}
