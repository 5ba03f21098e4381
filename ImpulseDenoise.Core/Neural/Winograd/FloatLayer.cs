using System.Numerics;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics.X86;
#endif
using static ImpulseDenoise.Neural.Floats;
using static ImpulseDenoise.Neural.Winograd.Transforms;

namespace ImpulseDenoise.Neural.Winograd;

/// <summary>Multiplies the terms as floats, on any processor.</summary>
internal sealed unsafe class FloatLayer(Layer layer, Kernel kernel) : WinogradLayer(layer)
{
    private readonly Convolution[] _matrices = [.. Matrices(layer).Select(matrix => new Convolution(matrix, kernel))];

    protected override int TermsLength => Terms * TermStep;

    [MethodImpl(Jit.Hot)]
    protected override float SpreadRows(float* scratch, Vector<float> energy, float* terms, int block)
    {
        nint channels = Inputs, termStep = TermStep;
        terms += block * PaddedInputs;
        for (int row = 0; row < Patch; row++, scratch += ScratchStep, terms += Patch * termStep)
        {
            for (nint i = 0; i < channels; i += VectorLength)
            {
                Spread(Six.Load(scratch + i, channels)).Store(terms + i, termStep);
            }
        }

        return 1;
    }

    [MethodImpl(Jit.Hot)]
    protected override void Multiply(int term, float* terms, float* products, int count, float* soonNeeded)
    {
#if NET
        for (float* end = soonNeeded + (Batch * Outputs); Sse.IsSupported && soonNeeded < end; soonNeeded += Line)
        {
            Sse.Prefetch1(soonNeeded);
        }
#endif
        _matrices[term].Multiply(terms + (term * TermStep), products, BlockStep, count, Finish.Store);
    }
}
