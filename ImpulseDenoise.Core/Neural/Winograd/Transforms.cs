using System.Numerics;
using System.Runtime.CompilerServices;
using static ImpulseDenoise.Neural.Floats;

namespace ImpulseDenoise.Neural.Winograd;

/// <summary>
/// Winograd's F(4, 3) along one axis, as Lavin and Gray use it (2016), but at the points 0, ±1/√2, ±√2 and infinity.
/// With those the terms are of like size and little cancels, so that 16 bits are enough for them.
/// </summary>
internal static unsafe class Transforms
{
    /// <summary>The side of the outputs that are made together.</summary>
    public const int Block = 4;

    /// <summary>The side of the inputs that they depend on, and of their terms.</summary>
    public const int Patch = Block + 2;

    public const int Terms = Patch * Patch;

    /// <summary>No term of a patch exceeds the root of its sum of squares by more than this factor.</summary>
    public const float Gain = 8.25f;

    private const float Near = 0.70710678f, Far = 2 * Near;

    /// <summary>For each term, its share of the three taps.</summary>
    private static readonly float[][] TapShares =
    [
        [1, 0, 0], [-2 / 3f, -2 * Near / 3, -1 / 3f], [-2 / 3f, 2 * Near / 3, -1 / 3f],
        [1 / 6f, Far / 6, 1 / 3f], [1 / 6f, -Far / 6, 1 / 3f], [0, 0, 1],
    ];

    /// <summary>For each term of a 3x3 layer, the layer of size 1 that multiplies it. Its inputs are padded to whole vectors.</summary>
    [MethodImpl(Jit.Hot)]
    public static Layer[] Matrices(Layer layer)
    {
        int inputs = WholeVectors(layer.Inputs);
        float[] tap = new float[inputs], noBiases = new float[layer.Outputs];
        Layer[] matrices = [.. Enumerable.Range(0, Terms).Select(_ => new Layer(1, inputs, noBiases, new float[layer.Outputs * inputs]))];
        for (int i = 0; i < layer.Outputs * 9; i++)
        {
            (int output, int row, int column) = (i / 9, i / 3 % 3, i % 3);
            Array.Copy(layer.Weights, i * layer.Inputs, tap, 0, layer.Inputs);
            for (int term = 0; term < Terms; term++)
            {
                float share = TapShares[term / Patch][row] * TapShares[term % Patch][column];
                float[] sums = matrices[term].Weights;
                for (int input = 0, at = output * inputs; input < inputs && share != 0; input += VectorLength, at += VectorLength)
                {
                    (new Vector<float>(sums, at) + (new Vector<float>(tap, input) * share)).CopyTo(sums, at);
                }
            }
        }

        return matrices;
    }

    /// <summary>Six samples into six terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Six Spread(Six samples)
    {
        Vector<float> minusTwo = new(-2), minusHalf = new(-0.5f), middle = new(-2.5f), near = new(Near), far = new(Far);
        Vector<float> nearEven = MultiplyAdd(minusTwo, samples.C, samples.E), nearOdd = MultiplyAdd(minusTwo, samples.B, samples.D);
        Vector<float> farEven = MultiplyAdd(minusHalf, samples.C, samples.E), farOdd = MultiplyAdd(minusHalf, samples.B, samples.D);
        return new(
            MultiplyAdd(middle, samples.C, samples.A + samples.E),
            MultiplyAdd(near, nearOdd, nearEven),
            MultiplySubtract(near, nearOdd, nearEven),
            MultiplyAdd(far, farOdd, farEven),
            MultiplySubtract(far, farOdd, farEven),
            MultiplyAdd(middle, samples.D, samples.B + samples.F));
    }

    /// <summary>Six terms into four samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(
        Six terms, out Vector<float> first, out Vector<float> second, out Vector<float> third, out Vector<float> fourth)
    {
        Vector<float> nearSum = terms.B + terms.C, nearGap = terms.B - terms.C, farSum = terms.D + terms.E, farGap = terms.D - terms.E;
        first = terms.A + nearSum + farSum;
        second = MultiplyAdd(new(Near), nearGap, new Vector<float>(Far) * farGap);
        third = MultiplyAdd(new(0.5f), nearSum, farSum + farSum);
        fourth = MultiplyAdd(new(Near / 2), nearGap, MultiplyAdd(new(2 * Far), farGap, terms.F));
    }
}

/// <summary>A row or column of a patch, for one vector of channels. The JIT keeps it in registers.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct Six(Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d, Vector<float> e, Vector<float> f)
{
    public readonly Vector<float> A = a, B = b, C = c, D = d, E = e, F = f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Six Load(float* from, nint step)
    {
        float* half = from + (3 * step);
        return new(At(from), At(from + step), At(from + (2 * step)), At(half), At(half + step), At(half + (2 * step)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(float* to, nint step)
    {
        At(to) = A;
        At(to += step) = B;
        At(to += step) = C;
        At(to += step) = D;
        At(to += step) = E;
        At(to + step) = F;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> SumOfSquares() => MultiplyAdd(A, A, MultiplyAdd(B, B, C * C)) + MultiplyAdd(D, D, MultiplyAdd(E, E, F * F));
}
