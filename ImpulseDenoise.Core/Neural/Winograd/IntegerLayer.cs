#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ImpulseDenoise.Neural.Winograd.Transforms;

namespace ImpulseDenoise.Neural.Winograd;

/// <summary>
/// Multiplies the terms as 16-bit integers, of which AVX2 takes twice as many at once as floats. Each patch has its own scale.
/// Two neighbouring terms of eight channels share a vector, as packing leaves them: four channels of each, then the other four.
/// The vectors lie by pair of terms, run of blocks, eight channels, and block.
/// </summary>
internal sealed unsafe class IntegerLayer : WinogradLayer
{
    private const int Lanes = 8;

    /// <summary>The blocks, and the outputs, whose sums are in registers together.</summary>
    private const int Run = 4, Span = 2 * Lanes;

    /// <summary>
    /// The greatest length of one output's weights, and of every fourth channel of a term. A whole term is then at most twice
    /// as long, so no sum of products passes 31 bits.
    /// </summary>
    private const float Longest = 32000;

    /// <summary>Keeps the scale of an empty patch finite.</summary>
    private const float LeastEnergy = 1e-12f;

    private readonly short[] _weights;
    private readonly int _start;
    private readonly float _weightUnit;

    [MethodImpl(Jit.Hot)]
    public IntegerLayer(Layer layer)
        : base(layer)
    {
        Layer[] matrices = Matrices(layer);
        _weightUnit = matrices.Max(LongestRow) / Longest;
        _weights = PinnedFloats.Lasting<short>(Terms * ProductStep * PaddedInputs, out _start);
        for (int term = 0; term < Terms; term++)
        {
            for (int output = 0; output < layer.Outputs; output++)
            {
                ReadOnlySpan<float> row = matrices[term].Weights.AsSpan(output * PaddedInputs, PaddedInputs);
                int first = _start + (((term * ProductStep) + (output / Span * Span)) * PaddedInputs) + (2 * (output % Span));
                for (int input = 0; input < row.Length; input++)
                {
                    _weights[first + ((input & ~1) * Span) + (input & 1)] = (short)MathF.Round(row[input] / _weightUnit);
                }
            }
        }
    }

    protected override int TermsLength => Terms / 2 * TermStep;

    [MethodImpl(Jit.Hot)]
    protected override float SpreadRows(float* scratch, Vector<float> energy, float* terms, int block)
    {
        // Whatever multiple of four the channels are, each keeps to one lane of this sum.
        Vector128<float> quarters = energy.AsVector256().GetLower() + energy.AsVector256().GetUpper();
        quarters = Sse.Max(quarters, Sse.MoveHighToLow(quarters, quarters));
        quarters = Sse.Max(quarters, Sse3.MoveHighAndDuplicate(quarters));
        float unit = MathF.Sqrt(quarters.ToScalar() + LeastEnergy) * (Gain / Longest);
        var scale = new Vector<float>(1 / unit);

        nint channels = Inputs, pairStep = TermStep, step = ScratchStep;
        terms += ((block & -Run) * PaddedInputs) + ((block & (Run - 1)) * Lanes);
        for (int row = 0; row < Patch; row++, scratch += step, terms += Patch / 2 * pairStep)
        {
            for (nint i = 0; i < channels; i += Lanes)
            {
                float* to = terms + (i * Run);
                Six spread = Spread(Six.Load(scratch + i, channels));
                Pack(spread.A * scale, spread.B * scale, to);
                Pack(spread.C * scale, spread.D * scale, to + pairStep);
                Pack(spread.E * scale, spread.F * scale, to + (2 * pairStep));
            }
        }

        return unit * _weightUnit;
    }

    [MethodImpl(Jit.Hot)]
    protected override void Multiply(int term, float* terms, float* products, int count, float* soonNeeded)
    {
        nint inputs = PaddedInputs, outputs = ProductStep, blockStep = BlockStep;
        int* first = (int*)terms + ((term >> 1) * TermStep) + ((term & 1) * 2);
        fixed (short* matrix = &_weights[_start + (term * outputs * inputs)])
        {
            for (nint block = 0; block < count; block += Run, first += Run * inputs, products += Run * blockStep)
            {
                var weights = (Vector256<short>*)matrix;
                for (float* sums = products; sums < products + outputs; sums += Span, soonNeeded += Run * Line)
                {
                    Sse.Prefetch1(soonNeeded);
                    Sse.Prefetch1(soonNeeded + Line);
                    Sse.Prefetch1(soonNeeded + (2 * Line));
                    Sse.Prefetch1(soonNeeded + (3 * Line));
                    Vector256<int> a0 = default, a1 = default, a2 = default, a3 = default;
                    Vector256<int> b0 = default, b1 = default, b2 = default, b3 = default;
                    for (int* pairs = first, end = first + (Run * inputs); pairs < end; pairs += Run * Lanes, weights += Lanes)
                    {
                        Add(pairs, weights, ref a0, ref b0, ref a1, ref b1, ref a2, ref b2, ref a3, ref b3);
                        Add(pairs + 1, weights + 2, ref a0, ref b0, ref a1, ref b1, ref a2, ref b2, ref a3, ref b3);
                        Add(pairs + 4, weights + 4, ref a0, ref b0, ref a1, ref b1, ref a2, ref b2, ref a3, ref b3);
                        Add(pairs + 5, weights + 6, ref a0, ref b0, ref a1, ref b1, ref a2, ref b2, ref a3, ref b3);
                    }

                    Store(a0, b0, sums);
                    Store(a1, b1, sums + blockStep);
                    Store(a2, b2, sums + (2 * blockStep));
                    Store(a3, b3, sums + (3 * blockStep));
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static float LongestRow(Layer matrix)
    {
        float most = LeastEnergy;
        for (int row = 0; row < matrix.Weights.Length; row += matrix.Inputs)
        {
            Vector<float> squares = Vector<float>.Zero;
            for (int input = 0; input < matrix.Inputs; input += Lanes)
            {
                var weights = new Vector<float>(matrix.Weights, row + input);
                squares += weights * weights;
            }

            most = Math.Max(most, Vector.Sum(squares));
        }

        return MathF.Sqrt(most);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pack(Vector<float> even, Vector<float> odd, float* to) => Avx2.PackSignedSaturate(
        Avx.ConvertToVector256Int32(even.AsVector256()), Avx.ConvertToVector256Int32(odd.AsVector256())).Store((short*)to);

    /// <summary>Two channels of each block of a run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(
        int* pairs, Vector256<short>* weights, ref Vector256<int> a0, ref Vector256<int> b0, ref Vector256<int> a1, ref Vector256<int> b1,
        ref Vector256<int> a2, ref Vector256<int> b2, ref Vector256<int> a3, ref Vector256<int> b3)
    {
        Vector256<short> a = weights[0], b = weights[1];
        Add(pairs, a, b, ref a0, ref b0);
        Add(pairs + Lanes, a, b, ref a1, ref b1);
        Add(pairs + (2 * Lanes), a, b, ref a2, ref b2);
        Add(pairs + (3 * Lanes), a, b, ref a3, ref b3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(int* pair, Vector256<short> a, Vector256<short> b, ref Vector256<int> sumA, ref Vector256<int> sumB)
    {
        // Broadcast as a float, which needs no arithmetic unit.
        Vector256<short> values = Avx.BroadcastScalarToVector256((float*)pair).AsInt16();
        sumA += Avx2.MultiplyAddAdjacent(values, a);
        sumB += Avx2.MultiplyAddAdjacent(values, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<int> a, Vector256<int> b, float* to)
    {
        Avx.ConvertToVector256Single(a).Store(to);
        Avx.ConvertToVector256Single(b).Store(to + Lanes);
    }
}
#endif
