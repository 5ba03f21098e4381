using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>Vector loops over the bytes of a page.</summary>
internal static class ByteRows
{
    /// <summary>The greatest level within <paramref name="reach"/> of each pixel, in rows of this width.</summary>
    public static byte[] Lightest(byte[] levels, int width, int reach) => Spread(levels, width, reach, lighten: true);

    /// <summary>The least level within <paramref name="reach"/> of each pixel.</summary>
    public static byte[] Darkest(byte[] levels, int width, int reach) => Spread(levels, width, reach, lighten: false);

    public static void Darken(Span<byte> levels, ReadOnlySpan<byte> others) => Merge(levels, others, lighten: false);

    public static void Lighten(Span<byte> levels, ReadOnlySpan<byte> others) => Merge(levels, others, lighten: true);

    /// <summary>255 where a level is at least the one given, which is above 0, and 0 elsewhere.</summary>
    public static byte[] AtLeast(byte[] levels, byte least) => Outside(levels, 0, (byte)(least - 1));

    /// <summary>0 where a level lies from <paramref name="low"/> to <paramref name="high"/>, and 255 elsewhere.</summary>
    [MethodImpl(Jit.Hot)]
    public static byte[] Outside(byte[] levels, byte low, byte high)
    {
        byte[] flags = Buffers.Uninitialized<byte>(levels.Length);
        int i = 0;
        for (; i <= levels.Length - Vector<byte>.Count; i += Vector<byte>.Count)
        {
            Vector<byte> some = Lanes.Load(ref levels[0], i);
            Lanes.Store(Vector.LessThan(some, new(low)) | Vector.GreaterThan(some, new(high)), ref flags[0], i);
        }

        for (; i < levels.Length; i++)
        {
            flags[i] = levels[i] < low || levels[i] > high ? byte.MaxValue : (byte)0;
        }

        return flags;
    }

    /// <summary>The first place from <paramref name="x"/> on that is not 0, or the row's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SkipZeros(ReadOnlySpan<byte> row, int x)
    {
        while (x <= row.Length - Vector<byte>.Count && Lanes.Load(ref MemoryMarshal.GetReference(row), x) == Vector<byte>.Zero)
        {
            x += Vector<byte>.Count;
        }

        while (x <= row.Length - sizeof(long) && Unsafe.ReadUnaligned<long>(ref Unsafe.Add(ref MemoryMarshal.GetReference(row), x)) == 0)
        {
            x += sizeof(long);
        }

        while (x < row.Length && row[x] == 0)
        {
            x++;
        }

        return x;
    }

    private static byte[] Spread(byte[] levels, int width, int reach, bool lighten)
    {
        byte[] across = (byte[])levels.Clone();
        for (int start = 0; start < levels.Length; start += width)
        {
            MergeShifted(across.AsSpan(start, width), levels.AsSpan(start, width), 1, reach, lighten);
        }

        byte[] spread = (byte[])across.Clone();
        MergeShifted(spread, across, width, reach, lighten);
        return spread;
    }

    private static void MergeShifted(Span<byte> into, ReadOnlySpan<byte> from, int step, int reach, bool lighten)
    {
        for (int shift = step; shift <= reach * step && shift < into.Length; shift += step)
        {
            Merge(into.Slice(shift), from, lighten);
            Merge(into.Slice(0, into.Length - shift), from.Slice(shift), lighten);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Merge(Span<byte> levels, ReadOnlySpan<byte> others, bool lighten)
    {
        ref byte mine = ref MemoryMarshal.GetReference(levels), theirs = ref MemoryMarshal.GetReference(others.Slice(0, levels.Length));
        int i = 0;
        for (; i <= levels.Length - Vector<byte>.Count; i += Vector<byte>.Count)
        {
            Vector<byte> one = Lanes.Load(ref mine, i), other = Lanes.Load(ref theirs, i);
            Lanes.Store(lighten ? Vector.Max(one, other) : Vector.Min(one, other), ref mine, i);
        }

        for (; i < levels.Length; i++)
        {
            levels[i] = lighten ? Math.Max(levels[i], others[i]) : Math.Min(levels[i], others[i]);
        }
    }
}
