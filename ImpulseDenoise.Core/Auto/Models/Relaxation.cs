using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Neural;
using static ImpulseDenoise.Neural.Floats;

namespace ImpulseDenoise.Auto.Models;

/// <summary>
/// Heavy-ball steps towards the biharmonic surface, for one fill or for three whose missing channels bend as the known ones
/// of their pixel do. All steps go down the window together, each two rows behind the last, so their rows are still in the cache.
/// </summary>
internal sealed unsafe class Relaxation : IDisposable
{
    /// <summary>The share of its speed that a sample keeps from step to step.</summary>
    private const float Momentum = 0.55f;

    /// <summary>The speed that it gains for each unit of bend.</summary>
    private const float Rate = 0.045f;

    /// <summary>Just short of the third at which three channels would be taken to have the very same detail.</summary>
    private const float Coupling = 0.333f;

    /// <summary>The rows that a step needs the one before it to have finished.</summary>
    private const int Lag = 2;

    /// <summary>The rows of its Laplacian that a step keeps.</summary>
    private const int Kept = 3;

    private readonly SmoothFill[] _fills;
    private readonly int _steps, _width, _height;
    private readonly Grid _laplacians, _velocities;

    private Relaxation(SmoothFill[] fills, int steps)
    {
        (_fills, _steps, _width, _height) = (fills, steps, fills[0].Values.Width, fills[0].Values.Height);
        _laplacians = new(_width, Kept * steps * fills.Length);
        _velocities = new(_width, Lag * steps * fills.Length);
    }

    public static void Run(SmoothFill[] fills, int steps)
    {
        using var relaxation = new Relaxation(fills, steps);
        relaxation.Sweep();
    }

    public void Dispose()
    {
        _laplacians.Dispose();
        _velocities.Dispose();
    }

    [MethodImpl(Jit.Hot)]
    private void Sweep()
    {
        for (int channel = 0; channel < _fills.Length; channel++)
        {
            for (int y = 0; y < _height; y++)
            {
                RepeatEnds(_fills[channel].Values.Row(y));
            }
        }

        for (int front = 0; front < _height + (Lag * _steps); front++)
        {
            for (int step = 0, y = front; step < _steps && y >= 0; step++, y -= Lag)
            {
                if (y < _height)
                {
                    Advance(step, y);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Advance(int step, int y)
    {
        for (int channel = 0; channel < _fills.Length; channel++)
        {
            for (int row = y == 0 ? 0 : y + 1; row <= y + 1 && row < _height; row++)
            {
                Laplacian(_fills[channel].Values, row, LaplacianRow(step, row) + (channel * _laplacians.Stride));
            }
        }

        float* velocity = _velocities.Row(y % (Lag * _steps) * _fills.Length);
        if (step == 0)
        {
            new Span<float>(velocity, _fills.Length * _velocities.Stride).Clear();
        }

        float* above = LaplacianRow(step, Math.Max(y - 1, 0)), below = LaplacianRow(step, Math.Min(y + 1, _height - 1));
        if (_fills.Length == 1)
        {
            DescendAlone(y, above, LaplacianRow(step, y), below, velocity);
        }
        else
        {
            DescendTogether(y, above, LaplacianRow(step, y), below, velocity);
        }

        foreach (SmoothFill fill in _fills)
        {
            RepeatEnds(fill.Values.Row(y));
        }
    }

    /// <summary>That of the first channel. The others follow it, as their velocities do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float* LaplacianRow(int step, int y) => _laplacians.Row(((step * Kept) + (y % Kept)) * _fills.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RepeatEnds(float* row) => (row[-1], row[_width]) = (row[0], row[_width - 1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Laplacian(float* above, float* row, float* below, nint x) =>
        MultiplySubtract(new(4), At(row + x), At(row + x - 1) + At(row + x + 1) + (At(above + x) + At(below + x)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Descend(float* value, float* velocity, Vector<float> known, Vector<float> bend)
    {
        Vector<float> speed = MultiplySubtract(MultiplySubtract(new(Rate), known, new(Rate)), bend, Momentum * At(velocity));
        At(velocity) = speed;
        At(value) += speed;
    }

    [MethodImpl(Jit.Hot)]
    private void Laplacian(Grid values, int y, float* result)
    {
        float* above = values.NearestRow(y - 1), row = values.Row(y), below = values.NearestRow(y + 1);
        for (nint x = 0, width = _width; x < width; x += VectorLength)
        {
            At(result + x) = Laplacian(above, row, below, x);
        }

        RepeatEnds(result);
    }

    [MethodImpl(Jit.Hot)]
    private void DescendAlone(int y, float* above, float* row, float* below, float* velocity)
    {
        float* values = _fills[0].Values.Row(y), known = _fills[0].Known.Row(y);
        for (nint x = 0, width = _width; x < width; x += VectorLength)
        {
            Descend(values + x, velocity + x, At(known + x), Laplacian(above, row, below, x));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void DescendTogether(int y, float* above, float* row, float* below, float* velocity)
    {
        float* valuesA = _fills[0].Values.Row(y), valuesB = _fills[1].Values.Row(y), valuesC = _fills[2].Values.Row(y);
        float* knownA = _fills[0].Known.Row(y), knownB = _fills[1].Known.Row(y), knownC = _fills[2].Known.Row(y);
        var slack = new Vector<float>((1 / Coupling) - 3);
        for (nint x = 0, width = _width, next = _laplacians.Stride; x < width; x += VectorLength)
        {
            Vector<float> a = Laplacian(above, row, below, x), b = Laplacian(above, row, below, x + next);
            Vector<float> c = Laplacian(above, row, below, x + (2 * next));
            Vector<float> hasA = At(knownA + x), hasB = At(knownB + x), hasC = At(knownC + x);
            Vector<float> shared = ((hasA * a) + (hasB * b) + (hasC * c)) / (slack + hasA + hasB + hasC);
            Descend(valuesA + x, velocity + x, hasA, a - shared);
            Descend(valuesB + x, velocity + x + next, hasB, b - shared);
            Descend(valuesC + x, velocity + x + (2 * next), hasC, c - shared);
        }
    }
}
