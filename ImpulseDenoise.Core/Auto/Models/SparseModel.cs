using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;
using Plane = ImpulseDenoise.Imaging.Plane;

namespace ImpulseDenoise.Auto.Models;

/// <summary>
/// Restores a few scattered samples, each from its own window, so that the cost follows the noise and not the page.
/// It mirrors tools/trainer/filling/sparse.py, and keeps buffers, so each thread needs its own.
/// </summary>
internal sealed class SparseModel(Plane filled, Mask mask, float span, Perceptron.Bench bench)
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

    private readonly float[] _window = new float[Side * Side], _details = new float[Perceptron.Batch * Near.Length];
    private readonly float[] _means = new float[Perceptron.Batch];

    /// <param name="filled">A plane whose flagged samples hold a first guess.</param>
    /// <param name="mask">Its flags.</param>
    /// <param name="work">Threads and cancellation.</param>
    public static Plane Restore(Plane filled, Mask mask, ParallelOptions work)
    {
        Plane result = filled.Clone();
        float span = KnownRange.Of([filled], [mask]).Span;
        Bands.Run(filled.Height, work, (top, bottom) =>
        {
            using var bench = new Perceptron.Bench(Networks.Sparse);
            new SparseModel(filled, mask, span, bench).Restore(mask.IndicesIn(top, bottom), result);
        }, 4 * Bands.DefaultRows);
        return result;
    }

    [MethodImpl(Jit.Hot)]
    private void Restore(int[] samples, Plane result)
    {
        for (int first = 0; first < samples.Length; first += Perceptron.Batch)
        {
            int count = Math.Min(Perceptron.Batch, samples.Length - first);
            for (int i = 0; i < count; i++)
            {
                Describe(i, samples[first + i] % mask.Width, samples[first + i] / mask.Width);
            }

            bench.Run(count);
            for (int i = 0; i < count; i++)
            {
                // Beside a sample that is not a number, the first guess stands.
                if (Blend(i) is var value && float.IsFinite(value))
                {
                    result[samples[first + i] % mask.Width, samples[first + i] / mask.Width] = value;
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Describe(int index, int x, int y)
    {
        float[] window = _window;
        for (int row = 0; row < Side; row++)
        {
            filled.ReadRow(x - Radius, y + row - Radius, window.AsSpan(row * Side, Side));
        }

        float mean = (window[Centre - Side] + window[Centre - 1] + window[Centre + 1] + window[Centre + Side]) / 4, detail = 0;
        Span<float> features = bench.Case(index);
        for (int i = 0; i < Near.Length; i++)
        {
            int column = x + (Near[i] % Side) - Radius, row = y + (Near[i] / Side) - Radius;
            features[Window + i] = mask[Border.Mirror(column, mask.Width), Border.Mirror(row, mask.Height)] ? 2 : 0;
            detail += Math.Abs(_details[(index * Near.Length) + i] = window[Near[i]] - mean);
        }

        float contrast = (detail / Near.Length) + (ContrastFloor * span);
        features[Window + Near.Length] = 0.7f * (float)Math.Log(25 * contrast / span);
        Array.Copy(window, Centre + 1, window, Centre, Centre);
        for (int i = 0; i < Window; i += Vector<float>.Count)
        {
            Vector<float> scaled = (new Vector<float>(window, i) - new Vector<float>(mean)) / new Vector<float>(contrast);
            Lanes.Store(scaled / Vector.SquareRoot(Vector<float>.One + (Vector.Abs(scaled) * 0.25f)), ref features[0], i);
        }

        _means[index] = mean;
    }

    [MethodImpl(Jit.Hot)]
    private float Blend(int index)
    {
        ReadOnlySpan<float> weights = bench.Answers(index);
        float value = _means[index];
        for (int i = 0; i < Near.Length; i++)
        {
            value += 0.25f * weights[i] * _details[(index * Near.Length) + i];
        }

        return value;
    }
}
