using ImpulseDenoise.Neural;
using ImpulseDenoise.Neural.Winograd;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Neural;

public sealed unsafe class ConvolutionTests : IDisposable
{
    private const float Scale = 1 / 256f;

    private readonly PinnedFloats _inputMemory = new(1 << 16), _outputMemory = new(1 << 16);

    public void Dispose()
    {
        _inputMemory.Dispose();
        _outputMemory.Dispose();
    }

    [Theory]
    [InlineData(6, 3, 48, 1, nameof(Finish.Store))]
    [InlineData(3, 48, 48, 1, nameof(Finish.Rectify))]
    [InlineData(3, 16, 64, 1, nameof(Finish.Accumulate))]
    [InlineData(2, 48, 64, 1, nameof(Finish.Store))]
    [InlineData(1, 64, 192, 2, nameof(Finish.Accumulate))]
    [InlineData(3, 48, 4, 1, nameof(Finish.Store))]
    [InlineData(3, 48, 24, 1, nameof(Finish.Store))]
    public void Every_kernel_of_this_processor_matches_a_plain_convolution(int size, int inputs, int outputs, int zoom, string finishName)
    {
        const int Width = 13, Height = 5;
        var random = new Random(size + outputs);
        Finish finish = Enum.Parse<Finish>(finishName);
        int stride = 2 - (size % 2), padding = (size - stride) / 2;
        byte[][] weights = RandomWeights(random, outputs, size * size * inputs);
        var input = new Tensor(Width * stride, Height * stride, inputs, _inputMemory.Start);
        Fill(input, () => random.NextSingle() - 0.5f);

        double Plain(int x, int y, int channel)
        {
            double sum = Bias(channel);
            for (int tap = 0; tap < weights[channel].Length; tap++)
            {
                int column = (x * stride) - padding + (tap / inputs % size), row = (y * stride) - padding + (tap / inputs / size);
                bool inside = column >= 0 && column < input.Width && row >= 0 && row < input.Height;
                sum += inside ? Scale * (sbyte)weights[channel][tap] * input.At(column, row)[tap % inputs] : 0;
            }

            return finish == Finish.Rectify ? Math.Max(sum, 0) : finish == Finish.Accumulate ? sum + 7 : sum;
        }

        foreach (Kernel kernel in Kernel.Supported())
        {
            var layer = new Convolution(Written(size, inputs, weights), kernel);
            int depth = layer.PaddedOutputs / (zoom * zoom);
            var output = new Tensor(Width * zoom, Height * zoom, depth, _outputMemory.Start);
            Fill(output, () => 7);

            layer.Apply(input, output, finish, Pictures.Work);

            for (int i = 0; i < Width * Height * outputs; i++)
            {
                (int x, int y, int channel) = (i / outputs % Width, i / outputs / Width, i % outputs);
                float actual = output.At((x * zoom) + (channel / depth % 2), (y * zoom) + (channel / depth / 2))[channel % depth];
                Assert.Equal(Plain(x, y, channel), actual, 1e-4);
            }

            Assert.Equal(0, *output.At(output.Width, 0));
        }
    }

    [Theory]
    [InlineData(48, 48, 1, 1, nameof(Finish.Rectify))]
    [InlineData(48, 48, 13, 18, nameof(Finish.Accumulate))]
    [InlineData(64, 64, 22, 7, nameof(Finish.Rectify))]
    [InlineData(12, 32, 37, 9, nameof(Finish.Store))]
    [InlineData(32, 4, 9, 21, nameof(Finish.Store))]
    [InlineData(16, 24, 70, 5, nameof(Finish.Store))]
    public void Winograd_matches_a_convolution(int inputs, int outputs, int width, int height, string finishName)
    {
        var random = new Random(width);
        var input = new Tensor(width, height, inputs, _inputMemory.Start);
        Fill(input, () => random.NextSingle() - 0.5f);
        Layer layer = Written(3, inputs, RandomWeights(random, outputs, 9 * inputs));

        foreach (Kernel kernel in Kernel.Supported())
        {
            Assert.InRange(WorstError(layer, kernel, input, Enum.Parse<Finish>(finishName)), 0, kernel.PrefersIntegers ? 3e-2 : 1e-4);
        }
    }

    /// <summary>Alike in every channel, and in the pattern that a term weighs most, is as large as a sum can be.</summary>
    [Theory]
    [InlineData(1e-3f)]
    [InlineData(1)]
    [InlineData(1e6f)]
    public void Winograd_does_not_overflow_at_any_scale(float scale)
    {
        const int Channels = 64;
        float[] pattern = [0, 1, 0, -2.5f, 0, 1];
        var input = new Tensor(5, 5, Channels, _inputMemory.Start);
        int next = 0;
        Fill(input, () => scale * pattern[1 + (next / Channels % 5)] * pattern[1 + (next++ / Channels / 5)]);
        var layer = new Layer(3, Channels, new float[Channels], [.. Enumerable.Repeat(1f / Channels, 9 * Channels * Channels)]);

        Assert.All(Kernel.Supported(), kernel => Assert.InRange(WorstError(layer, kernel, input, Finish.Store) / scale, 0, 0.1));
    }

    [Fact]
    public void A_folded_layer_gives_on_cells_what_the_layer_gives_on_pixels()
    {
        const int Side = 6, Inputs = 3, Outputs = 16;
        var random = new Random(1);
        Layer layer = Written(6, Inputs, RandomWeights(random, Outputs, 36 * Inputs));
        var pixels = new Tensor(2 * Side, 2 * Side, Inputs, _inputMemory.Start);
        var folded = new Tensor(Side, Side, 4 * Inputs, _inputMemory.Start + Tensor.Length(2 * Side, 2 * Side, Inputs));
        Fill(pixels, random.NextSingle);
        for (int i = 0; i < 4 * Side * Side; i++)
        {
            (int y, int x) = Math.DivRem(i, 2 * Side);
            new Span<float>(pixels.At(x, y), Inputs).CopyTo(new(new Cells(folded, Inputs).At(x, y), Inputs));
        }

        float[] Result(Layer applied, Tensor input) => Capture(Side, Side, Outputs, Outputs, output =>
            new Convolution(applied, Kernel.Fastest).Apply(input, output, Finish.Store));

        Assert.Equal(Result(layer, pixels), Result(layer.Folded(), folded), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    private float WorstError(Layer layer, Kernel kernel, Tensor input, Finish finish)
    {
        (var plain, var quick) = (new Convolution(layer, kernel), WinogradLayer.Of(layer, kernel));
        float[] expected = Capture(
            input.Width, input.Height, plain.PaddedOutputs, layer.Outputs, output => plain.Apply(input, output, finish));
        float[] actual = Capture(
            input.Width, input.Height, quick.Outputs, layer.Outputs, output => quick.Apply(input, output, finish, Pictures.Work));
        return expected.Zip(actual, (a, b) => float.IsNaN(b) ? float.MaxValue : Math.Abs(a - b)).Max();
    }

    /// <summary>The first channels of a tensor of sevens after it was written to, with its border.</summary>
    private float[] Capture(int width, int height, int channels, int wanted, Action<Tensor> write)
    {
        var output = new Tensor(width, height, channels, _outputMemory.Start);
        Fill(output, () => 7);
        write(output);
        float[] all = new Span<float>(_outputMemory.Start, Tensor.Length(width, height, channels)).ToArray();
        return [.. all.Where((_, index) => index % channels < wanted)];
    }

    private static byte[][] RandomWeights(Random random, int outputs, int taps)
    {
        byte[][] weights = [.. Enumerable.Range(0, outputs).Select(_ => new byte[taps])];
        Array.ForEach(weights, random.NextBytes);
        return weights;
    }

    private static float Bias(int channel) => (channel % 5) - 2;

    private static Layer Written(int size, int inputs, byte[][] weights)
    {
        using var writer = new BinaryWriter(new MemoryStream());
        Array.ForEach([weights.Length, size, inputs], writer.Write);
        for (int channel = 0; channel < weights.Length; channel++)
        {
            writer.Write(Bias(channel));
            writer.Write(Scale);
            writer.Write(weights[channel]);
        }

        writer.BaseStream.Position = 0;
        return Layer.ReadAll(writer.BaseStream).Single();
    }

    private static void Fill(Tensor tensor, Func<float> next)
    {
        for (int y = 0; y < tensor.Height; y++)
        {
            foreach (ref float value in new Span<float>(tensor.At(0, y), tensor.Width * tensor.Channels))
            {
                value = next();
            }
        }
    }
}
