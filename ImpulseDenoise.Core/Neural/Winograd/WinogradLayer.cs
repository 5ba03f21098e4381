using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Neural.Floats;
using static ImpulseDenoise.Neural.Winograd.Transforms;

namespace ImpulseDenoise.Neural.Winograd;

/// <summary>
/// A 3x3 layer in a quarter of the multiplications. Each 6x6 patch of the input is transformed, its 36 terms are multiplied
/// by a matrix each, and the products turn back into a 4x4 block. The inputs must be a multiple of four.
/// </summary>
internal abstract unsafe class WinogradLayer
{
    /// <summary>Blocks that are transformed together: enough to reuse a matrix, and few enough to stay in the cache with it.</summary>
    protected const int Batch = 2 * Kernel.LongestRun;

    /// <summary>Floats in a cache line, which the widest vector also holds.</summary>
    protected const int Line = 16;

    private readonly float[] _biases;

    protected WinogradLayer(Layer layer)
    {
        (Inputs, PaddedInputs, Outputs) = (layer.Inputs, WholeVectors(layer.Inputs), WholeVectors(layer.Outputs));
        _biases = [.. layer.Biases, .. new float[Outputs - layer.Outputs]];
        ProductStep = WholeLines(Outputs);
        ScratchStep = WholeLines(Patch * Math.Max(Inputs, Outputs)) + Line;
    }

    public int Inputs { get; }

    /// <summary>The channels that an output tensor must have: whole vectors.</summary>
    public int Outputs { get; }

    protected int PaddedInputs { get; }

    /// <summary>Floats from one term of a batch, or one packed pair, to the next. The odd line spreads them over the cache.</summary>
    protected int TermStep => (Batch * PaddedInputs) + Line;

    /// <summary>Floats from one product of a block to its next.</summary>
    protected int ProductStep { get; }

    /// <summary>Floats from the products of one block to those of the next. The odd line spreads them over the sets of the cache.</summary>
    protected int BlockStep => (Terms * ProductStep) + Line;

    /// <summary>Floats from one row of a half-transformed patch to the next.</summary>
    protected int ScratchStep { get; }

    /// <summary>The floats that the terms of a batch take up.</summary>
    protected abstract int TermsLength { get; }

    public static WinogradLayer Of(Layer layer, Kernel kernel)
    {
#if NET
        if (kernel.PrefersIntegers)
        {
            return new IntegerLayer(layer);
        }
#endif
        return new FloatLayer(layer, kernel);
    }

    public void Apply(Tensor input, Tensor output, Finish finish, ParallelOptions work) =>
        Bands.Run(input.Height, work, (top, bottom) => ApplyToBand(input, output, finish, top, bottom), 4 * Block);

    /// <summary>Transforms the rows of a patch whose columns are done, and returns the factor that its products will need.</summary>
    /// <param name="scratch">The patch.</param>
    /// <param name="energy">Its sums of squares before any transform, lane by lane.</param>
    /// <param name="terms">Those of the whole batch.</param>
    /// <param name="block">The patch's place in the batch.</param>
    protected abstract float SpreadRows(float* scratch, Vector<float> energy, float* terms, int block);

    /// <summary>Multiplies one term of so many blocks, or of up to <see cref="Kernel.LongestRun"/> more.</summary>
    /// <remarks>It may ask the cache meanwhile for <see cref="Batch"/> pixels from <paramref name="soonNeeded"/>.</remarks>
    protected abstract void Multiply(int term, float* terms, float* products, int count, float* soonNeeded);

    private static int WholeLines(int floats) => (floats + Line - 1) / Line * Line;

    [MethodImpl(Jit.Hot)]
    private void ApplyToBand(Tensor input, Tensor output, Finish finish, int top, int bottom)
    {
        using var memory = new PinnedFloats(TermsLength + (Batch * BlockStep) + (Patch * ScratchStep));
        float* terms = memory.Start, products = terms + TermsLength, scratch = products + (Batch * BlockStep);
        float* factors = stackalloc float[Batch];

        // A last vector of inputs can read past a row, and what it finds is multiplied by zero.
        new Span<float>(scratch, Patch * ScratchStep).Clear();
        int across = (input.Width + Block - 1) / Block, blocks = across * ((bottom - top + Block - 1) / Block);
        for (int first = 0; first < blocks; first += Batch)
        {
            // A kernel's last run may pass the last block, and whatever the pool held there could be slow to multiply.
            int count = Math.Min(Batch, blocks - first);
            for (int i = 0; i < Math.Min(Batch, count + Kernel.LongestRun); i++)
            {
                int block = Math.Min(first + i, blocks - 1);
                float* corner = input.At((block % across * Block) - 1, top + (block / across * Block) - 1);
                factors[i] = SpreadRows(scratch, SpreadColumns(corner, input.Stride, scratch), terms, i);
            }

            // Each term has the cache fetch a quarter of one of the next batch's rows, four of output and five of input.
            for (int quarter = 0, term = 0; quarter < 4; quarter++)
            {
                int next = Math.Min(first + Batch + (quarter * Batch / 4), blocks - 1);
                (int x, int y) = (next % across * Block, top + (next / across * Block));
                for (int row = 0; row < Terms / 4; row++, term++)
                {
                    float* soonNeeded = row < Block ? output.At(x, y + row) : input.At(x, y + row - Block);
                    Multiply(term, terms, products + (term * ProductStep), count, soonNeeded);
                }
            }

            for (int i = 0, block = first; i < count; i++, block++)
            {
                GatherColumns(products + (i * BlockStep), scratch);
                GatherRows(scratch, factors[i], output, block % across * Block, top + (block / across * Block), finish);
            }
        }

        for (int y = top; y < bottom; y++)
        {
            output.ClearSpill(y);
        }
    }

    [MethodImpl(Jit.Hot)]
    private Vector<float> SpreadColumns(float* corner, nint stride, float* scratch)
    {
        Vector<float> energy = Vector<float>.Zero;
        for (nint i = 0, length = Patch * Inputs, step = ScratchStep; i < length; i += VectorLength)
        {
            Six column = Six.Load(corner + i, stride);
            energy += column.SumOfSquares();
            Spread(column).Store(scratch + i, step);
        }

        return energy;
    }

    [MethodImpl(Jit.Hot)]
    private void GatherColumns(float* products, float* scratch)
    {
        nint channels = Outputs, step = ScratchStep, productStep = ProductStep;
        for (int column = 0; column < Patch; column++, products += productStep, scratch += channels)
        {
            for (nint i = 0; i < channels; i += VectorLength)
            {
                float* to = scratch + i;
                Six terms = Six.Load(products + i, Patch * productStep);
                Gather(terms, out Vector<float> a, out Vector<float> b, out Vector<float> c, out Vector<float> d);
                At(to) = a;
                At(to += step) = b;
                At(to += step) = c;
                At(to + step) = d;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void GatherRows(float* scratch, float factor, Tensor output, int x, int y, Finish finish)
    {
        nint channels = Outputs, step = ScratchStep, stride = output.Stride;
        float* start = output.At(x, y);
        var scale = new Vector<float>(factor);
        fixed (float* biases = _biases)
        {
            for (int rows = Math.Min(Block, output.Height - y); rows > 0; rows--, scratch += step, start += stride)
            {
                for (nint i = 0; i < channels; i += VectorLength)
                {
                    float* to = start + i;
                    Six terms = Six.Load(scratch + i, channels);
                    Gather(terms, out Vector<float> a, out Vector<float> b, out Vector<float> c, out Vector<float> d);
                    Vector<float> bias = At(biases + i);
                    (a, b) = (MultiplyAdd(a, scale, bias), MultiplyAdd(b, scale, bias));
                    (c, d) = (MultiplyAdd(c, scale, bias), MultiplyAdd(d, scale, bias));
                    if (finish == Finish.Rectify)
                    {
                        (a, b, c, d) = (Rectified(a), Rectified(b), Rectified(c), Rectified(d));
                    }
                    else if (finish == Finish.Accumulate)
                    {
                        (a, b, c, d) = (a + At(to), b + At(to + channels), c + At(to + (2 * channels)), d + At(to + (3 * channels)));
                    }

                    At(to) = a;
                    At(to += channels) = b;
                    At(to += channels) = c;
                    At(to + channels) = d;
                }
            }
        }
    }
}
