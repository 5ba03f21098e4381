using ImpulseDenoise.Imaging;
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
            Convolution layer = Layer(size, inputs, weights, kernel);
            int depth = layer.PaddedOutputs / (zoom * zoom);
            var output = new Tensor(Width * zoom, Height * zoom, depth, _outputMemory.Start);
            Fill(output, () => 7);
            var window = new Area(0, 0, Width * Demand.Cell, Height * Demand.Cell);

            layer.Apply(input, output, finish, new Demand(window, window, null), 0, Pictures.Work);

            for (int i = 0; i < Width * Height * outputs; i++)
            {
                (int x, int y, int channel) = (i / outputs % Width, i / outputs / Width, i % outputs);
                float actual = output.At((x * zoom) + (channel / depth % 2), (y * zoom) + (channel / depth / 2))[channel % depth];
                Assert.Equal(Plain(x, y, channel), actual, 1e-4);
            }

            Assert.Equal(0, *output.At(output.Width, 0));
        }
    }

    [Fact]
    public void Pixels_beyond_reach_of_a_flag_are_not_computed()
    {
        var window = new Area(0, 0, 160, 40);
        var mask = new Mask(window.Width, window.Height) { [81, 22] = true };
        Tensor input = new(40, 10, 1, _inputMemory.Start), output = new(40, 10, 16, _outputMemory.Start);
        Fill(input, () => 0);
        Fill(output, () => 7);

        Layer(1, 1, [.. Enumerable.Repeat(new byte[1], 16)], Kernel.Supported().First())
            .Apply(input, output, Finish.Store, new Demand(window, window, [mask]), 1, Pictures.Work);

        Assert.Equal([4, 5, 6], Enumerable.Range(0, 10).Where(y => *output.At(20, y) != 7));
        Assert.Equal([7, Bias(0), Bias(0), 7], new[] { 18, 19, 21, 19 + Kernel.LongestRun }.Select(x => *output.At(x, 5)));
    }

    private static float Bias(int channel) => (channel % 5) - 2;

    private static Convolution Layer(int size, int inputs, byte[][] weights, Kernel kernel)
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
        return new Convolution(new BinaryReader(writer.BaseStream), kernel);
    }

    internal static void Fill(Tensor tensor, Func<float> next)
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
