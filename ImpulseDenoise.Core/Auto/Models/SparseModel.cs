using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;

namespace ImpulseDenoise.Auto.Models;

/// <summary>
/// Restores a few scattered samples, each from its own window, so that the cost follows the noise and not the page.
/// It mirrors tools/trainer/filling/sparse.py, and keeps buffers, so each thread needs its own.
/// </summary>
internal sealed unsafe class SparseModel : IDisposable
{
    /// <summary>How far the network sees round a sample.</summary>
    private const int Radius = 4;

    /// <summary>How far the neighbours lie that it blends.</summary>
    private const int NearRadius = 2;

    private const int Side = (2 * Radius) + 1;
    private const int Centre = Side * Side / 2;
    private const int Window = (Side * Side) - 1;

    /// <summary>The share of the span that is added to the contrast, so that a flat window divides by no zero.</summary>
    private const float ContrastFloor = 0.005f;

    /// <summary>Places in the whole window, of the neighbours whose weights the network gives.</summary>
    private static readonly int[] Near =
    [
        .. Enumerable.Range(0, Side * Side)
            .Where(i => i != Centre && Math.Abs((i % Side) - Radius) <= NearRadius && Math.Abs((i / Side) - Radius) <= NearRadius),
    ];

    private readonly Perceptron _network = Networks.Sparse;
    private readonly Imaging.Plane _filled, _result;
    private readonly Mask _mask;
    private readonly float _span;
    private readonly PinnedFloats _cases, _scratch;
    private readonly float[] _window = new float[Side * Side], _details = new float[Perceptron.Batch * Near.Length];
    private readonly (int X, int Y, float Base)[] _waiting = new (int, int, float)[Perceptron.Batch];
    private int _count;

    private SparseModel(Imaging.Plane filled, Mask mask, float span, Imaging.Plane result)
    {
        (_filled, _mask, _span, _result) = (filled, mask, span, result);
        (_cases, _scratch) = (new(Perceptron.Batch * _network.Inputs), new(_network.ScratchLength));
        new Span<float>(_cases.Start, Perceptron.Batch * _network.Inputs).Clear();
    }

    /// <param name="filled">A plane whose flagged samples hold a first guess.</param>
    /// <param name="mask">Its flags.</param>
    /// <param name="work">Threads and cancellation.</param>
    public static Imaging.Plane Restore(Imaging.Plane filled, Mask mask, ParallelOptions work)
    {
        Imaging.Plane result = filled.Clone();
        float span = KnownRange.Of([filled], [mask]).Span;
        Bands.Run(filled.Height, work, (top, bottom) =>
        {
            using var model = new SparseModel(filled, mask, span, result);
            model.Restore(top, bottom);
        }, 4 * Bands.DefaultRows);
        return result;
    }

    public void Dispose()
    {
        _cases.Dispose();
        _scratch.Dispose();
    }

    private void Restore(int top, int bottom)
    {
        for (int y = top; y < bottom; y++)
        {
            Span<byte> flags = _mask.Row(y);
            for (int x = 0, gap; (gap = flags.Slice(x).IndexOf(Mask.Set)) >= 0; x += gap + 1)
            {
                Describe(x + gap, y);
                if (_count == Perceptron.Batch)
                {
                    Conclude();
                }
            }
        }

        Conclude();
    }

    [MethodImpl(Jit.Hot)]
    private void Describe(int x, int y)
    {
        float[] window = _window;
        for (int row = 0; row < Side; row++)
        {
            _filled.ReadRow(x - Radius, y + row - Radius, window.AsSpan(row * Side, Side));
        }

        float mean = (window[Centre - Side] + window[Centre - 1] + window[Centre + 1] + window[Centre + Side]) / 4, detail = 0;
        float* features = _cases.Start + (_count * _network.Inputs);
        for (int i = 0; i < Near.Length; i++)
        {
            int column = x + (Near[i] % Side) - Radius, row = y + (Near[i] / Side) - Radius;
            features[Window + i] = _mask[Border.Mirror(column, _mask.Width), Border.Mirror(row, _mask.Height)] ? 2 : 0;
            detail += Math.Abs(_details[(_count * Near.Length) + i] = window[Near[i]] - mean);
        }

        float contrast = (detail / Near.Length) + (ContrastFloor * _span);
        features[Window + Near.Length] = 0.7f * (float)Math.Log(25 * contrast / _span);
        Array.Copy(window, Centre + 1, window, Centre, Centre);
        for (int i = 0; i < Window; i += Vector<float>.Count)
        {
            Vector<float> scaled = (new Vector<float>(window, i) - new Vector<float>(mean)) / new Vector<float>(contrast);
            Floats.At(features + i) = scaled / Vector.SquareRoot(Vector<float>.One + (Vector.Abs(scaled) * 0.25f));
        }

        _waiting[_count++] = (x, y, mean);
    }

    [MethodImpl(Jit.Hot)]
    private void Conclude()
    {
        float* weights = _network.Run(_cases.Start, _count, _scratch.Start);
        for (int index = 0; index < _count; index++, weights += _network.AnswerStep)
        {
            (int x, int y, float value) = _waiting[index];
            for (int i = 0; i < Near.Length; i++)
            {
                value += 0.25f * weights[i] * _details[(index * Near.Length) + i];
            }

            // Beside a sample that is not a number, the first guess stands.
            if (float.IsFinite(value))
            {
                _result[x, y] = value;
            }
        }

        _count = 0;
    }
}
