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
    private const float Momentum = 0.55f, Rate = 0.045f;

    /// <summary>Just short of the third at which three channels would be taken to have the very same detail.</summary>
    private const float Coupling = 0.333f;

    /// <summary>The rows that a step needs the one before it to have finished.</summary>
    private const int Lag = 2;

    /// <summary>The rows of its Laplacian that a step keeps. A power of two.</summary>
    private const int Kept = 4;

    private readonly SmoothFill[] _fills;
    private readonly int _steps, _width, _height;
    private readonly Grid _laplacians, _velocities, _bends;

    private Relaxation(SmoothFill[] fills, int steps)
    {
        (_fills, _steps, _width, _height) = (fills, steps, fills[0].Values.Width, fills[0].Values.Height);
        _laplacians = new(_width, Kept * steps * fills.Length);
        _velocities = new(_width, Lag * steps * fills.Length);
        _bends = new(_width, fills.Length);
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
        _bends.Dispose();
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
            Grid values = _fills[channel].Values;
            for (int row = y == 0 ? 0 : y + 1; row <= y + 1 && row < _height; row++)
            {
                float* laplacian = LaplacianRow(step, channel, row);
                Laplacian(values.NearestRow(row - 1), values.Row(row), values.NearestRow(row + 1), laplacian);
                RepeatEnds(laplacian);
            }

            float* above = LaplacianRow(step, channel, Math.Max(y - 1, 0));
            float* below = LaplacianRow(step, channel, Math.Min(y + 1, _height - 1));
            Laplacian(above, LaplacianRow(step, channel, y), below, _bends.Row(channel));
        }

        if (_fills.Length > 1)
        {
            SubtractKnownBend(y);
        }

        for (int channel = 0; channel < _fills.Length; channel++)
        {
            float* velocity = _velocities.Row((y % (Lag * _steps) * _fills.Length) + channel);
            if (step == 0)
            {
                new Span<float>(velocity, WholeVectors(_width)).Clear();
            }

            Descend(_fills[channel], y, _bends.Row(channel), velocity);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float* LaplacianRow(int step, int channel, int y) =>
        _laplacians.Row((((step * _fills.Length) + channel) * Kept) + (y & (Kept - 1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RepeatEnds(float* row) => (row[-1], row[_width]) = (row[0], row[_width - 1]);

    [MethodImpl(Jit.Hot)]
    private void Laplacian(float* above, float* row, float* below, float* result)
    {
        var four = new Vector<float>(4);
        for (nint x = 0, width = _width; x < width; x += VectorLength)
        {
            At(result + x) = MultiplySubtract(four, At(row + x), At(row + x - 1) + At(row + x + 1) + (At(above + x) + At(below + x)));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void SubtractKnownBend(int y)
    {
        float* knownA = _fills[0].Known.Row(y), knownB = _fills[1].Known.Row(y), knownC = _fills[2].Known.Row(y);
        float* a = _bends.Row(0), b = _bends.Row(1), c = _bends.Row(2);
        var slack = new Vector<float>((1 / Coupling) - 3);
        for (nint x = 0, width = _width; x < width; x += VectorLength)
        {
            Vector<float> given = (At(knownA + x) * At(a + x)) + (At(knownB + x) * At(b + x)) + (At(knownC + x) * At(c + x));
            Vector<float> shared = given / (slack + At(knownA + x) + At(knownB + x) + At(knownC + x));
            At(a + x) -= shared;
            At(b + x) -= shared;
            At(c + x) -= shared;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Descend(SmoothFill fill, int y, float* bend, float* velocity)
    {
        Vector<float> momentum = new(Momentum), rate = new(Rate);
        float* values = fill.Values.Row(y), known = fill.Known.Row(y);
        for (nint x = 0, width = _width; x < width; x += VectorLength)
        {
            Vector<float> speed = MultiplySubtract(MultiplySubtract(rate, At(known + x), rate), At(bend + x), momentum * At(velocity + x));
            At(velocity + x) = speed;
            At(values + x) += speed;
        }

        RepeatEnds(values);
    }
}
