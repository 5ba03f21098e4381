using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Stages.Biharmonic;

/// <summary>The pooled working copy of one layer within one tile and its halo.</summary>
internal sealed class Sheet : IDisposable
{
    /// <summary>Rows and columns at the rim that keep their first guess, since the stencil would leave the sheet.</summary>
    private const int Rim = 4;

    /// <summary>Holes deeper than this start from the half-size solution.</summary>
    private const int DeepestPeel = 6;

    private readonly Layer _layer;
    private readonly Area _area;

    public Sheet(Layer layer, Area area)
    {
        _layer = layer;
        _area = area;

        // A spare row lets the last vectors read past the end.
        int length = area.Width * (area.Height + 1);
        Values = ArrayPool<float>.Shared.Rent(length);
        Previous = ArrayPool<float>.Shared.Rent(length);
        Free = ArrayPool<float>.Shared.Rent(length);
        Values.AsSpan(length - area.Width, area.Width).Clear();
        Plane<byte> unknown = layer.Unknown.AsPlane();
        for (int y = 0; y < area.Height; y++)
        {
            layer.Source.ReadRow(area.X, area.Y + y, Values.AsSpan(y * area.Width, area.Width));
            unknown.ReadRow(area.X, area.Y + y, Free.AsSpan(y * area.Width, area.Width));
        }

        Normalise();
    }

    public float[] Values { get; private set; }

    /// <summary>The values one step ago.</summary>
    public float[] Previous { get; private set; }

    /// <summary>1 where a sample is to be found, and 0 where it is given.</summary>
    public float[] Free { get; }

    public void Swap() => (Values, Previous) = (Previous, Values);

    /// <summary>Gives every free sample a first value, and returns how far the deepest lies from a given one.</summary>
    public int Guess(ReadOnlySpan<int> vectors)
    {
        int depth = Peel(vectors, _layer.Coarse is null ? int.MaxValue : DeepestPeel);
        if (_layer.Coarse is not null && depth > DeepestPeel)
        {
            Enlarge(_layer.Coarse);
        }

        int stride = _area.Width;
        for (int y = 0; y < _area.Height; y++)
        {
            Span<float> row = Free.AsSpan(y * stride, stride);
            row.Slice(0, y < Rim || y >= _area.Height - Rim ? stride : Rim).Clear();
            row.Slice(stride - Rim).Clear();
        }

        Array.Copy(Values, Previous, stride * (_area.Height + 1));
        return Math.Min(depth, DeepestPeel + 1);
    }

    public void Dispose()
    {
        ArrayPool<float>.Shared.Return(Values);
        ArrayPool<float>.Shared.Return(Previous);
        ArrayPool<float>.Shared.Return(Free);
    }

    [MethodImpl(Jit.Hot)]
    private void Normalise()
    {
        ref float values = ref Values[0], free = ref Free[0];
        for (int i = 0; i < _area.Width * _area.Height; i += Vector<float>.Count)
        {
            Vector<int> given = Vector.Equals(Lanes.Load(ref free, i), Vector<float>.Zero);
            Lanes.Store(Vector.ConditionalSelect(given, Lanes.Load(ref values, i), Vector<float>.Zero), ref values, i);
            Lanes.Store(Vector.ConditionalSelect(given, Vector<float>.Zero, Vector<float>.One), ref free, i);
        }
    }

    /// <summary>
    /// Fills holes from their edges inwards with the mean of what is there. Returns the passes needed, or one more than the
    /// limit.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private int Peel(ReadOnlySpan<int> vectors, int limit)
    {
        int stride = _area.Width, lanes = Vector<float>.Count, length = stride * _area.Height;
        float[] filled = Previous, staged = ArrayPool<float>.Shared.Rent(2 * length);
        int[] open = ArrayPool<int>.Shared.Rent(length / lanes);
        ref float values = ref Values[0], weights = ref filled[0], stage = ref staged[0];
        for (int i = 0; i < length; i += lanes)
        {
            Lanes.Store(Vector<float>.One - Lanes.Load(ref Free[0], i), ref weights, i);
        }

        // Without this gap the end of one row would leak into the start of the next.
        filled.AsSpan(length, stride).Clear();
        for (int i = 0; i < length; i += stride)
        {
            filled[i] = Values[i] = filled[i + stride - 1] = Values[i + stride - 1] = 0;
        }

        float[] inside = new float[stride];
        inside.AsSpan(1, stride - 2).Fill(1);
        vectors.CopyTo(open);
        int count = vectors.Length, depth = 0;
        while (count > 0 && ++depth <= limit)
        {
            for (int k = 0; k < count; k++)
            {
                int i = open[k];
                Vector<float> weight = Around(ref weights, i, stride), own = Lanes.Load(ref weights, i);
                Vector<float> gain = Vector.Min(weight, Lanes.Load(ref inside[0], i % stride) * (Vector<float>.One - own));
                Vector<float> mean = Around(ref values, i, stride) / Vector.Max(weight, Vector<float>.One);
                Lanes.Store(Lanes.Load(ref values, i) + (gain * mean), ref stage, 2 * k * lanes);
                Lanes.Store(own + gain, ref stage, ((2 * k) + 1) * lanes);
            }

            int left = 0;
            for (int k = 0; k < count; k++)
            {
                int i = open[k];
                Vector<float> own = Lanes.Load(ref stage, ((2 * k) + 1) * lanes);
                Lanes.Store(Lanes.Load(ref stage, 2 * k * lanes), ref values, i);
                Lanes.Store(own, ref weights, i);
                open[left] = i;
                left += own == Lanes.Load(ref inside[0], i % stride) ? 0 : 1;
            }

            count = left;
        }

        ArrayPool<float>.Shared.Return(staged);
        ArrayPool<int>.Shared.Return(open);
        return depth;
    }

    /// <summary>The sum of the eight neighbours, with the four nearest counted four times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Around(ref float origin, nint i, nint stride) =>
        (new Vector<float>(4) * (Lanes.Load(ref origin, i - 1) + Lanes.Load(ref origin, i + 1)
            + (Lanes.Load(ref origin, i - stride) + Lanes.Load(ref origin, i + stride))))
        + (Lanes.Load(ref origin, i - stride - 1) + Lanes.Load(ref origin, i - stride + 1)
            + (Lanes.Load(ref origin, i + stride - 1) + Lanes.Load(ref origin, i + stride + 1)));

    [MethodImpl(Jit.Hot)]
    private void Enlarge(Imaging.Plane coarse)
    {
        // Tiles start on even coordinates, so a sample's parity in the sheet is its parity in the plane.
        float[] near = new float[(_area.Width / 2) + 2], far = new float[near.Length];
        for (int y = 0; y < _area.Height; y++)
        {
            int row = (_area.Y + y) >> 1;
            coarse.ReadRow((_area.X >> 1) - 1, row, near);
            coarse.ReadRow((_area.X >> 1) - 1, row + (2 * (y & 1)) - 1, far);
            for (int x = 0, i = y * _area.Width; x < _area.Width; x++, i++)
            {
                int own = (x / 2) + 1, other = own + (2 * (x & 1)) - 1;
                if (Free[i] != 0)
                {
                    Values[i] = ((9 * near[own]) + (3 * (near[other] + far[own])) + far[other]) / 16;
                }
            }
        }
    }
}
