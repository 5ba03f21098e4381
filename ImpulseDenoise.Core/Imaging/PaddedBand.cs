using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Imaging;

/// <summary>A pooled copy of some rows with a mirrored margin, so that a kernel needs no border cases.</summary>
internal readonly struct PaddedBand<T> : IDisposable where T : unmanaged
{
    private readonly int _top;
    private readonly int _margin;

    /// <summary>A band with one value throughout.</summary>
    public PaddedBand(T value, int width, int top, int bottom, int margin)
        : this(width, top, bottom, margin) => Samples.AsSpan(0, IndexOf(-margin, bottom + margin)).Fill(value);

    [MethodImpl(Jit.Hot)]
    public PaddedBand(Plane<T> plane, int top, int bottom, int margin)
        : this(plane.Width, top, bottom, margin)
    {
        int width = plane.Width;
        for (int y = top - margin; y < bottom + margin; y++)
        {
            Span<T> row = plane.Row(Border.Mirror(y, plane.Height));
            int start = IndexOf(0, y);
            row.CopyTo(Samples.AsSpan(start));
            for (int i = 1; i <= margin; i++)
            {
                Samples[start - i] = row[Border.Mirror(-i, width)];
                Samples[start + width - 1 + i] = row[Border.Mirror(width - 1 + i, width)];
            }
        }
    }

    private PaddedBand(int width, int top, int bottom, int margin)
    {
        (_top, _margin, Stride) = (top, margin, width + (2 * margin));

        // The slack lets the last vector of the last row read past its end.
        Samples = ArrayPool<T>.Shared.Rent(checked((Stride * (bottom - top + (2 * margin))) + Vector<byte>.Count));
    }

    public T[] Samples { get; }

    public int Stride { get; }

    /// <summary>Where the plane's sample (x, y) is in <see cref="Samples"/>.</summary>
    public int IndexOf(int x, int y) => ((y - _top + _margin) * Stride) + x + _margin;

    public void Dispose() => ArrayPool<T>.Shared.Return(Samples);
}
