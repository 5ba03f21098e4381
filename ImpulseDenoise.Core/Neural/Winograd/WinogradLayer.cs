using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Neural.Grid;

namespace ImpulseDenoise.Neural;

/// <summary>
/// A 3x3 layer in a quarter of the multiplications: Winograd's F(4x4, 3x3), as Lavin and Gray give it (2016).
/// Each 6x6 patch of the input is transformed, its 36 terms are multiplied by a matrix each, and they turn back into a 4x4 block.
/// The layer must have as many outputs as inputs, in whole vectors.
/// </summary>
internal sealed unsafe class Winograd
{
    public const int Block = 4;

    private const int Patch = Block + 2, Terms = Patch * Patch;

    /// <summary>Blocks that are transformed together: enough to reuse a matrix, and few enough to stay in the cache with it.</summary>
    private const int Batch = 2 * Kernel.LongestRun;

    /// <summary>Floats between terms, without which they would all fall in one set of the cache.</summary>
    private const int Stagger = 16;

    /// <summary>Every output takes this term once, so it carries the bias.</summary>
    private const int CommonTerm = Patch + 1;

    /// <summary>For each term along one axis, its share of the three taps.</summary>
    private static readonly float[][] TapShares =
    [
        [1 / 4f, 0, 0], [-1 / 6f, -1 / 6f, -1 / 6f], [-1 / 6f, 1 / 6f, -1 / 6f],
        [1 / 24f, 1 / 12f, 1 / 6f], [1 / 24f, -1 / 12f, 1 / 6f], [0, 0, 1],
    ];

    private readonly Convolution[] _matrices;
    private readonly int _channels, _termStep;

    public Winograd(Layer layer, Kernel kernel)
    {
        (_channels, _termStep) = (layer.Inputs, (Batch * layer.Inputs) + Stagger);
        _matrices = [.. Enumerable.Range(0, Terms).Select(term => new Convolution(Matrix(layer, term), kernel))];
    }

    /// <summary>The finish must be Rectify or Accumulate.</summary>
    public void Apply(Tensor input, Tensor output, Finish finish, ParallelOptions work) =>
        Bands.Run(input.Height, work, (top, bottom) => ApplyToBand(input, output, finish, top, bottom), 4 * Block);

    [MethodImpl(Jit.Hot)]
    private static Layer Matrix(Layer layer, int term)
    {
        float[] weights = new float[layer.Outputs * layer.Inputs];
        for (int tap = 0; tap < 9; tap++)
        {
            float share = TapShares[term / Patch][tap / 3] * TapShares[term % Patch][tap % 3];
            for (int output = 0; output < layer.Outputs && share != 0; output++)
            {
                for (int input = 0; input < layer.Inputs; input += Vector<float>.Count)
                {
                    int from = (output * layer.Taps) + (tap * layer.Inputs) + input, to = (output * layer.Inputs) + input;
                    (new Vector<float>(weights, to) + (new Vector<float>(layer.Weights, from) * share)).CopyTo(weights, to);
                }
            }
        }

        return new(1, layer.Inputs, term == CommonTerm ? layer.Biases : new float[layer.Outputs], weights);
    }

    /// <summary>Six samples into six terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread(float* from, nint fromStep, float* to, nint toStep)
    {
        Vector<float> a = At(from), b = At(from += fromStep), c = At(from += fromStep);
        Vector<float> d = At(from += fromStep), e = At(from += fromStep), f = At(from + fromStep);
        Vector<float> four = new(4), even = e - c, odd = d - b, wideEven = e - (four * c), wideOdd = d - (four * b);
        At(to) = (four * (a - c)) + even;
        At(to += toStep) = wideEven + wideOdd;
        At(to += toStep) = wideEven - wideOdd;
        At(to += toStep) = even + (odd + odd);
        At(to += toStep) = even - (odd + odd);
        At(to + toStep) = f - d - (four * odd);
    }

    /// <summary>Six terms into four samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(
        float* from, nint step, out Vector<float> first, out Vector<float> second, out Vector<float> third, out Vector<float> fourth)
    {
        Vector<float> a = At(from), b = At(from += step), c = At(from += step), d = At(from += step), e = At(from += step);
        Vector<float> nearSum = b + c, nearGap = b - c, farSum = d + e, farGap = d - e;
        first = a + nearSum + farSum;
        second = nearGap + (farGap + farGap);
        third = nearSum + (new Vector<float>(4) * farSum);
        fourth = nearGap + (new Vector<float>(8) * farGap) + At(from + step);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Rectified(Vector<float> value) =>
        Vector.AsVectorSingle(Vector.Max(Vector.AsVectorInt32(value), Vector<int>.Zero));

    private void ApplyToBand(Tensor input, Tensor output, Finish finish, int top, int bottom)
    {
        using var memory = new PinnedFloats((2 * Terms * _termStep) + (Terms * _channels));
        float* terms = memory.Start, products = terms + (Terms * _termStep), scratch = products + (Terms * _termStep);
        int across = (input.Width + Block - 1) / Block, blocks = across * ((bottom - top + Block - 1) / Block);
        for (int first = 0; first < blocks; first += Batch)
        {
            // A kernel's last run may pass the last block, and whatever the pool held there could be slow to multiply.
            int count = Math.Min(Batch, blocks - first);
            for (int i = 0; i < Math.Min(Batch, count + Kernel.LongestRun); i++)
            {
                int block = Math.Min(first + i, blocks - 1);
                Transform(input, block % across * Block, top + (block / across * Block), scratch, terms + (i * _channels));
            }

            for (int term = 0; term < Terms; term++)
            {
                _matrices[term].Multiply(terms + (term * _termStep), products + (term * _termStep), count, Finish.Store);
            }

            for (int i = 0, block = first; i < count; i++, block++)
            {
                TurnBack(products + (i * _channels), scratch, output, block % across * Block, top + (block / across * Block), finish);
            }
        }

        for (int y = top; y < bottom; y++)
        {
            output.ClearSpill(y);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Transform(Tensor input, int x, int y, float* scratch, float* terms)
    {
        nint channels = _channels, rowLength = Patch * channels, stride = input.Stride, termStep = _termStep;
        float* corner = input.At(x - 1, y - 1);
        for (nint i = 0; i < rowLength; i += Vector<float>.Count)
        {
            Spread(corner + i, stride, scratch + i, rowLength);
        }

        for (int row = 0; row < Patch; row++, scratch += rowLength, terms += Patch * termStep)
        {
            for (nint i = 0; i < channels; i += Vector<float>.Count)
            {
                Spread(scratch + i, channels, terms + i, termStep);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void TurnBack(float* products, float* scratch, Tensor output, int x, int y, Finish finish)
    {
        nint channels = _channels, rowLength = Patch * channels, termStep = _termStep;
        for (int column = 0; column < Patch; column++, products += termStep)
        {
            for (nint i = 0; i < channels; i += Vector<float>.Count)
            {
                float* to = scratch + (column * channels) + i;
                Gather(products + i, Patch * termStep, out Vector<float> a, out Vector<float> b, out Vector<float> c, out Vector<float> d);
                At(to) = a;
                At(to += rowLength) = b;
                At(to += rowLength) = c;
                At(to + rowLength) = d;
            }
        }

        for (int row = 0, rows = Math.Min(Block, output.Height - y); row < rows; row++, scratch += rowLength)
        {
            float* start = output.At(x, y + row);
            for (nint i = 0; i < channels; i += Vector<float>.Count)
            {
                Gather(scratch + i, channels, out Vector<float> a, out Vector<float> b, out Vector<float> c, out Vector<float> d);
                float* to = start + i;
                if (finish == Finish.Rectify)
                {
                    At(to) = Rectified(a);
                    At(to += channels) = Rectified(b);
                    At(to += channels) = Rectified(c);
                    At(to + channels) = Rectified(d);
                }
                else
                {
                    At(to) += a;
                    At(to += channels) += b;
                    At(to += channels) += c;
                    At(to + channels) += d;
                }
            }
        }
    }
}
