using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ImpulseDenoise.Imaging;

/// <summary>Which samples of one plane are flagged. A flag is 0 or <see cref="Set"/>, so that it can drive a vector select.</summary>
internal sealed class Mask
{
    public const byte Set = byte.MaxValue;

    private byte[]? _flags;

    /// <summary>What every flag is, while they have not been written out.</summary>
    private byte _implied = Set;

    public Mask(int width, int height, byte[]? flags) => (Width, Height, _flags) = (width, height, flags);

    public Mask(int width, int height)
        : this(width, height, Buffers.Zeroed<byte>(checked(width * height)))
    {
    }

    public int Width { get; }

    public int Height { get; }

    public byte[] Flags => _flags ?? SpellOut();

    /// <summary>True for a mask from <see cref="Full"/> whose flags nobody has asked for.</summary>
    public bool IsImplicit => _flags is null && _implied == Set;

    public bool this[int x, int y]
    {
        get => Flags[(y * Width) + x] != 0;
        set => Flags[(y * Width) + x] = value ? Set : (byte)0;
    }

    /// <summary>Flags everything. Storing such a mask would double the time of a median, so it is written out only on demand.</summary>
    public static Mask Full(int width, int height) => new(width, height, null);

    /// <summary>Flags nothing, and likewise takes no memory unless its flags are asked for.</summary>
    public static Mask Empty(int width, int height) => new(width, height, null) { _implied = 0 };

    public Span<byte> Row(int y) => Flags.AsSpan(y * Width, Width);

    /// <summary>Flags the part of an area that lies on the mask.</summary>
    public void Flag(Area area)
    {
        int left = Math.Max(0, area.X), width = Math.Min(Width, area.Right) - left;
        for (int y = Math.Max(0, area.Y); y < Math.Min(Height, area.Bottom); y++)
        {
            Row(y).Slice(left, width).Fill(Set);
        }
    }

    /// <summary>The flags, shared, as a black and white plane.</summary>
    public Plane<byte> AsPlane() => new(Width, Height, SampleRange.Byte, Flags);

    public bool Any() => _flags is null ? _implied == Set : Flags.AsSpan().IndexOf(Set) >= 0;

    /// <summary>The index of the first flag at or after <paramref name="start"/>, or -1.</summary>
    public int NextFlag(int start) => Array.IndexOf(Flags, Set, start);

    /// <summary>The index of each flag from row <paramref name="top"/> up to row <paramref name="bottom"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public int[] IndicesIn(int top, int bottom)
    {
        (byte[] flags, int i, int end) = (Flags, top * Width, bottom * Width);
        List<int> indices = [];
        for (; Vector.IsHardwareAccelerated && i <= end - Vector<byte>.Count; i += Vector<byte>.Count)
        {
            for (ulong lanes = VectorMath<byte>.Bits(new(flags, i)); lanes != 0; lanes &= lanes - 1)
            {
                indices.Add(i + BitScan.Lowest(lanes));
            }
        }

        for (; i < end; i++)
        {
            if (flags[i] != 0)
            {
                indices.Add(i);
            }
        }

        return [.. indices];
    }

    public int Count() => _flags is null ? (_implied & 1) * Width * Height : CountIn(0, Height);

    [MethodImpl(Jit.Hot)]
    public int CountIn(int top, int bottom)
    {
        (byte[] flags, int i, int end, int count) = (Flags, top * Width, bottom * Width, 0);
        while (i <= end - Vector<byte>.Count)
        {
            // A byte lane can count 255 flags before it overflows.
            Vector<byte> tally = Vector<byte>.Zero;
            for (int step = 0; step < byte.MaxValue && i <= end - Vector<byte>.Count; step++, i += Vector<byte>.Count)
            {
                tally -= new Vector<byte>(flags, i);
            }

            for (int lane = 0; lane < Vector<byte>.Count; lane++)
            {
                count += tally[lane];
            }
        }

        for (; i < end; i++)
        {
            count += flags[i] & 1;
        }

        return count;
    }

    [MethodImpl(Jit.Hot)]
    public int CountIn(Area area)
    {
        const ulong LowBits = 0x0101010101010101;
        int count = 0;
        for (int y = area.Y; y < area.Bottom; y++)
        {
            Span<byte> row = Row(y).Slice(area.X, area.Width);
            foreach (ulong eight in MemoryMarshal.Cast<byte, ulong>(row))
            {
                count += (int)(((eight & LowBits) * LowBits) >> 56);
            }

            for (int x = row.Length / sizeof(ulong) * sizeof(ulong); x < row.Length; x++)
            {
                count += row[x] & 1;
            }
        }

        return count;
    }

    private byte[] SpellOut()
    {
        byte[] flags = Buffers.Uninitialized<byte>(Width * Height);
        flags.AsSpan().Fill(_implied);
        return Interlocked.CompareExchange(ref _flags, flags, null) ?? flags;
    }
}
