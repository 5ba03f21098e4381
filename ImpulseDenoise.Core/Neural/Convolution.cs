using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Neural;

/// <summary>One layer, with its weights laid out for one kernel.</summary>
internal sealed unsafe class Convolution
{
    private const int RowsPerTask = 4;

    private readonly Kernel _kernel;
    private readonly int _size, _taps, _vectors, _start;
    private readonly float[] _packed;

    [MethodImpl(Jit.Hot)]
    public Convolution(Layer layer, Kernel kernel)
    {
        (_kernel, _size, _taps, Inputs, Outputs) = (kernel, layer.Size, layer.Taps, layer.Inputs, layer.Outputs);
        int vectors = (Outputs + kernel.Lanes - 1) / kernel.Lanes;
        PaddedOutputs = vectors * kernel.Lanes;
        _vectors = vectors % 3 == 0 ? 3 : 2 - (vectors % 2);
        _packed = PinnedFloats.Lasting<float>(PaddedOutputs * (1 + _taps), out _start);
        for (int output = 0, block = Block; output < Outputs; output++)
        {
            int at = _start + (output / block * block * (1 + _taps)) + (output % block);
            _packed[at] = layer.Biases[output];
            foreach (float weight in layer.Weights.AsSpan(output * _taps, _taps))
            {
                _packed[at += block] = weight;
            }
        }
    }

    public int Inputs { get; }

    public int Outputs { get; }

    /// <summary>The channels that an output tensor must have: whole vectors.</summary>
    public int PaddedOutputs { get; }

    public int Stride => 2 - (_size % 2);

    /// <summary>The outputs that the kernel computes at once.</summary>
    private int Block => _vectors * _kernel.Lanes;

    /// <summary>An output twice as wide as the input takes each pixel's channels as a 2x2 cell.</summary>
    public void Apply(Tensor input, Tensor output, Finish finish, ParallelOptions work) =>
        Bands.Run(input.Height / Stride, work, (top, bottom) => ApplyToRows(input, output, finish, top, bottom), RowsPerTask);

    /// <summary>On the caller's thread.</summary>
    public void Apply(Tensor input, Tensor output, Finish finish) => ApplyToRows(input, output, finish, 0, input.Height / Stride);

    /// <summary>Applies a layer of size 1 to pixels that lie end to end. Both buffers must hold whole runs of the kernel.</summary>
    [MethodImpl(Jit.Hot)]
    public void Multiply(float* input, float* output, int outputStep, int pixels, Finish finish)
    {
        var strip = new Strip
        {
            Pixels = pixels,
            Rows = 1,
            TapsPerRow = Inputs,
            InputStep = Inputs,
            OutputStep = outputStep,
            Finish = finish,
        };
        fixed (float* packed = &_packed[_start])
        {
            for (int channel = 0, block = Block; channel < PaddedOutputs; channel += block)
            {
                strip.Weights = packed + (channel * (1 + _taps));
                _kernel.Convolve(strip, _vectors, input, output + channel);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void ApplyToRows(Tensor input, Tensor output, Finish finish, int top, int bottom)
    {
        int width = input.Width / Stride, zoom = output.Width / width, padding = (_size - Stride) / 2, perRow = zoom * output.Channels;
        var strip = new Strip
        {
            Pixels = width,
            Rows = _size,
            TapsPerRow = _size * Inputs,
            RowStep = input.Stride,
            InputStep = Stride * Inputs,
            OutputStep = perRow,
            Finish = finish,
        };
        fixed (float* packed = &_packed[_start])
        {
            for (int y = top; y < bottom; y++)
            {
                for (int channel = 0, block = Block; channel < PaddedOutputs; channel += block)
                {
                    strip.Weights = packed + (channel * (1 + _taps));
                    float* target = output.At(0, (y * zoom) + (channel / perRow)) + (channel % perRow);
                    _kernel.Convolve(strip, _vectors, input.At(-padding, (y * Stride) - padding), target);
                }

                for (int row = 0; row < zoom; row++)
                {
                    output.ClearSpill((y * zoom) + row);
                }
            }
        }
    }
}
