using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Neural;

/// <summary>A half-size tensor seen at full size: each of its pixels holds 2x2 pixels of <paramref name="depth"/> values.</summary>
internal sealed unsafe class Cells(Tensor tensor, int depth)
{
    public int Width => 2 * tensor.Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* At(int x, int y) => tensor.At(x >> 1, y >> 1) + ((((y & 1) * 2) + (x & 1)) * depth);

    /// <summary>Sets one value of every pixel of a row.</summary>
    [MethodImpl(Jit.Hot)]
    public void Write(int y, int index, float* row)
    {
        nint second = depth, step = tensor.Channels;
        for (float* cell = At(0, y) + index, end = row + Width; row < end; row += 2, cell += step)
        {
            (cell[0], cell[second]) = (row[0], row[1]);
        }
    }
}
