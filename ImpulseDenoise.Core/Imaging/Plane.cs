using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ImpulseDenoise.Imaging;

/// <summary>One channel of one page. A plane is filled once, by whoever makes it, and shared freely afterwards.</summary>
internal abstract class Plane(int width, int height, SampleRange range)
{
    public int Width { get; } = width;

    public int Height { get; } = height;

    public SampleRange Range { get; } = range;

    public int Length => Width * Height;

    public bool IsFloat => this is Plane<float>;

    public abstract int BytesPerSample { get; }

    /// <summary>One sample, for code that is not hot. Setting rounds and clamps.</summary>
    public abstract float this[int x, int y] { get; set; }

    public abstract Plane Clone();

    /// <summary>A zeroed plane of the same sample type and range.</summary>
    public abstract Plane Blank(int width, int height);

    /// <summary>The same samples, shared, read against another range: 12-bit data in a 16-bit file, say.</summary>
    public abstract Plane WithRange(SampleRange newRange);

    public abstract Span<byte> RowBytes(int y);

    /// <summary>Reads a run of row <paramref name="y"/> from column <paramref name="x"/>, mirroring whatever lies outside.</summary>
    public abstract void ReadRow(int x, int y, Span<float> destination);

    /// <summary>Writes a run of a row, rounding and clamping.</summary>
    public abstract void WriteRow(int x, int y, ReadOnlySpan<float> source);
}

/// <summary>A plane of byte, ushort or float samples, row after row with no padding.</summary>
internal sealed class Plane<T>(int width, int height, SampleRange range, T[] samples) : Plane(width, height, range)
    where T : unmanaged
{
    public Plane(int width, int height, SampleRange range)
        : this(width, height, range, Buffers.Zeroed<T>(checked(width * height)))
    {
    }

    public T[] Samples { get; } = samples;

    public override unsafe int BytesPerSample => sizeof(T);

    public override float this[int x, int y]
    {
        [MethodImpl(Jit.Early)]
        get => Sample.ToFloat(Samples[(y * Width) + x]);
        [MethodImpl(Jit.Early)]
        set => Samples[(y * Width) + x] = Sample.FromFloat<T>(value, Range);
    }

    public Span<T> Row(int y) => Samples.AsSpan(y * Width, Width);

    public override Span<byte> RowBytes(int y) => MemoryMarshal.AsBytes(Row(y));

    public override Plane Clone() => Copy();

    public Plane<T> Copy() => new(Width, Height, Range, (T[])Samples.Clone());

    public override Plane Blank(int width, int height) => new Plane<T>(width, height, Range);

    public override Plane WithRange(SampleRange newRange) => new Plane<T>(Width, Height, newRange, Samples);

    [MethodImpl(Jit.Hot)]
    public override void ReadRow(int x, int y, Span<float> destination)
    {
        Span<T> row = Row(Border.Mirror(y, Height));
        int first = Math.Clamp(-x, 0, destination.Length);
        int end = Math.Clamp(Width - x, first, destination.Length);
        for (int i = 0; i < first; i++)
        {
            destination[i] = Sample.ToFloat(row[Border.Mirror(x + i, Width)]);
        }

        if (end > first)
        {
            Lanes.ToFloats<T>(row.Slice(x + first, end - first), destination.Slice(first));
        }

        for (int i = end; i < destination.Length; i++)
        {
            destination[i] = Sample.ToFloat(row[Border.Mirror(x + i, Width)]);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void WriteRow(int x, int y, ReadOnlySpan<float> source)
    {
        Span<T> row = Row(y).Slice(x, source.Length);
        SampleRange limits = Range;
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = Sample.FromFloat<T>(source[i], limits);
        }
    }
}
