using System.Numerics;
using System.Runtime.CompilerServices;
using static ImpulseDenoise.Neural.Floats;

namespace ImpulseDenoise.Neural;

/// <summary>Filters a grid down and then across, a row at a time. Edges repeat. Each thread needs its own.</summary>
/// <param name="taps">The weight at each distance, from zero.</param>
/// <param name="width">That of the grids.</param>
internal sealed unsafe class RowBlur(float[] taps, int width) : IDisposable
{
    private readonly Grid _columnSums = new(width, 1);

    /// <summary>The result must be a row of another grid.</summary>
    [MethodImpl(Jit.Hot)]
    public void Apply(Grid source, int y, float* result)
    {
        float* sums = _columnSums.Row(0);
        float** before = stackalloc float*[taps.Length], after = stackalloc float*[taps.Length];
        for (int distance = 0; distance < taps.Length; distance++)
        {
            before[distance] = source.NearestRow(y - distance);
            after[distance] = source.NearestRow(y + distance);
        }

        Weigh(before, after, sums);
        for (int distance = 0; distance < taps.Length; distance++)
        {
            (sums[-distance], sums[width - 1 + distance]) = (sums[0], sums[width - 1]);
            before[distance] = sums - distance;
            after[distance] = sums + distance;
        }

        Weigh(before, after, result);
    }

    public void Dispose() => _columnSums.Dispose();

    [MethodImpl(Jit.Hot)]
    private void Weigh(float** before, float** after, float* result)
    {
        float[] weights = taps;
        for (nint x = 0, end = width; x < end; x += 2 * VectorLength)
        {
            Vector<float> left = weights[0] * At(before[0] + x), right = weights[0] * At(before[0] + x + VectorLength);
            for (int distance = 1; distance < weights.Length; distance++)
            {
                float* first = before[distance] + x, second = after[distance] + x;
                var weight = new Vector<float>(weights[distance]);
                left = MultiplyAdd(weight, At(first) + At(second), left);
                right = MultiplyAdd(weight, At(first + VectorLength) + At(second + VectorLength), right);
            }

            At(result + x) = left;
            At(result + x + VectorLength) = right;
        }
    }
}
