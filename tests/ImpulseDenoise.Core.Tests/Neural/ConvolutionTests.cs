using ImpulseDenoise.Neural;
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
        byte[][] weights = [.. Enumerable.Range(0, outputs).Select(_ => new byte[size * size * inputs])];
        Array.ForEach(weights, random.NextBytes);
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
    [InlineData(48, 1, 1, nameof(Finish.Rectify))]
    [InlineData(48, 13, 18, nameof(Finish.Accumulate))]
    [InlineData(64, 22, 7, nameof(Finish.Rectify))]
    public void Winograd_matches_a_convolution(int channels, int width, int height, string finishName)
    {
        var random = new Random(width);
        byte[][] weights = [.. Enumerable.Range(0, channels).Select(_ => new byte[9 * channels])];
        Array.ForEach(weights, random.NextBytes);
        (Layer layer, Finish finish) = (Written(3, channels, weights), Enum.Parse<Finish>(finishName));
        var input = new Tensor(width, height, channels, _inputMemory.Start);
        Fill(input, () => random.NextSingle() - 0.5f);
        float[] Result(Action<Tensor, Tensor, Finish, ParallelOptions> apply)
        {
            var output = new Tensor(width, height, channels, _outputMemory.Start);
            Fill(output, () => 7);
            apply(input, output, finish, Pictures.Work);
            return new Span<float>(_outputMemory.Start, Tensor.Length(width, height, channels)).ToArray();
        }

        foreach (Kernel kernel in Kernel.Supported())
        {
            float[] plain = Result(new Convolution(layer, kernel).Apply), quick = Result(new Winograd(layer, kernel).Apply);

            Assert.InRange(plain.Zip(quick, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-3);
        }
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
