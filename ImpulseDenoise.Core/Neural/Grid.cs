using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Neural.Floats;

namespace ImpulseDenoise.Neural;

/// <summary>One float plane of a window, and its medians, for which edges repeat. A new one holds whatever the pool did.</summary>
internal sealed unsafe class Grid : IDisposable
{
    /// <summary>The widest step of a median.</summary>
    private const int MarginRows = 2;

    /// <summary>At least the widest vector, so that a row's last vector stays in its own margin.</summary>
    private const int MarginColumns = 16;

    private readonly PinnedFloats _memory;
    private readonly float* _origin;

    public Grid(int width, int height)
    {
        Width = width;
        Height = height;
        Stride = ((width + MarginColumns - 1) / MarginColumns * MarginColumns) + (2 * MarginColumns);
        int length = Stride * (height + (2 * MarginRows));
        _memory = new PinnedFloats(length);
        _origin = _memory.Start + (MarginRows * Stride) + MarginColumns;

        // Vectors read past the row's end, and leftovers there could be denormal numbers, which are slow.
        new Span<float>(_memory.Start, (MarginRows * Stride) + MarginColumns).Clear();
        for (int y = 0; y < height; y++)
        {
            new Span<float>(Row(y) + width, Stride - width).Clear();
        }

        new Span<float>(Row(height), (MarginRows * Stride) - MarginColumns).Clear();
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>Floats from one row to the next.</summary>
    public int Stride { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* Row(int y) => _origin + (y * Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* NearestRow(int y) => Row(Math.Max(0, Math.Min(y, Height - 1)));

    /// <summary>Reads a window with <paramref name="scale"/> mapped to 0..1. What is not a number stays so.</summary>
    [MethodImpl(Jit.Hot)]
    public void Read(Imaging.Plane plane, Area window, SampleRange scale)
    {
        Vector<float> min = new(scale.Min), span = new(scale.Span);
        for (int y = 0; y < Height; y++)
        {
            float* row = Row(y);
            plane.ReadRow(window.X, window.Y + y, new Span<float>(row, Width));
            for (int x = 0; x < Width; x += Vector<float>.Count)
            {
                At(row + x) = (At(row + x) - min) / span;
            }
        }
    }

    public void CopyTo(Grid other) => new Span<float>(Row(0), Height * Stride).CopyTo(new Span<float>(other.Row(0), Height * Stride));

    /// <summary>The median of 3x3 samples that are a step apart: that of the columns' highest low, middle middle and lowest high.</summary>
    [MethodImpl(Jit.Hot)]
    public void Median(Grid result, int step = 1)
    {
        RepeatEdges(step);
        for (int y = 0; y < Height; y++)
        {
            float* row = Row(y), target = result.Row(y);
            for (int x = 0; x < Width; x += Vector<float>.Count)
            {
                SortColumn(row + x - step, step, out Vector<float> low0, out Vector<float> middle0, out Vector<float> high0);
                SortColumn(row + x, step, out Vector<float> low1, out Vector<float> middle1, out Vector<float> high1);
                SortColumn(row + x + step, step, out Vector<float> low2, out Vector<float> middle2, out Vector<float> high2);
                Vector<float> low = Vector.Max(Vector.Max(low0, low1), low2), high = Vector.Min(Vector.Min(high0, high1), high2);
                At(target + x) = Middle(low, Middle(middle0, middle1, middle2), high);
            }
        }
    }

    /// <summary>Whether a sample's eight neighbours equal it.</summary>
    [MethodImpl(Jit.Hot)]
    public bool IsFlatAround(int x, int y)
    {
        int left = Math.Max(x - 1, 0), right = Math.Min(x + 1, Width - 1);
        float centre = Row(y)[x];
        for (int line = Math.Max(y - 1, 0); line <= Math.Min(y + 1, Height - 1); line++)
        {
            float* row = Row(line);
            if (row[left] != centre || row[x] != centre || row[right] != centre)
            {
                return false;
            }
        }

        return true;
    }

    public void Dispose() => _memory.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Middle(Vector<float> a, Vector<float> b, Vector<float> c) =>
        Vector.Max(Vector.Min(a, b), Vector.Min(Vector.Max(a, b), c));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SortColumn(float* centre, int step, out Vector<float> low, out Vector<float> middle, out Vector<float> high)
    {
        Vector<float> a = At(centre - (step * Stride)), b = At(centre), c = At(centre + (step * Stride));
        low = Vector.Min(Vector.Min(a, b), c);
        middle = Middle(a, b, c);
        high = Vector.Max(Vector.Max(a, b), c);
    }

    [MethodImpl(Jit.Hot)]
    private void RepeatEdges(int reach)
    {
        for (int y = 0; y < Height; y++)
        {
            float* row = Row(y);
            for (int i = 1; i <= reach; i++)
            {
                row[-i] = row[0];
                row[Width - 1 + i] = row[Width - 1];
            }
        }

        int bytes = (Width + (2 * reach)) * sizeof(float);
        for (int i = 1; i <= reach; i++)
        {
            Buffer.MemoryCopy(Row(0) - reach, Row(-i) - reach, bytes, bytes);
            Buffer.MemoryCopy(Row(Height - 1) - reach, Row(Height - 1 + i) - reach, bytes, bytes);
        }
    }
}
