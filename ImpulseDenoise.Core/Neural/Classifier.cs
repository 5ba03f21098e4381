using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Neural;

/// <summary>A network that answers for a whole square patch: the graph of tools/trainer/learning/classifier.py.</summary>
internal sealed class Classifier(Layer[] layers, Kernel kernel)
{
    private readonly Convolution[] _body = [.. layers.Take(layers.Length - 1).Select(layer => new Convolution(layer, kernel))];
    private readonly Convolution _tail = new(layers[^1], kernel);

    /// <summary>Memory for one thread to classify patches of one size in.</summary>
    internal sealed unsafe class Bench : IDisposable
    {
        private readonly Classifier _network;
        private readonly List<PinnedFloats> _memory = [];
        private readonly List<Tensor> _stages = [];
        private readonly Tensor _pooled, _answers;

        public Bench(Classifier network, int side)
        {
            _network = network;
            _stages.Add(NewTensor(side, network._body[0].Inputs));
            foreach (Convolution layer in network._body)
            {
                _stages.Add(NewTensor(_stages[^1].Width / layer.Stride, layer.PaddedOutputs));
            }

            _pooled = NewTensor(1, network._tail.Inputs);
            _answers = NewTensor(1, network._tail.PaddedOutputs);
        }

        /// <summary>To be filled before each call of <see cref="Classify"/>.</summary>
        public Tensor Patch => _stages[0];

        /// <summary>The answers, which last until the next call.</summary>
        public ReadOnlySpan<float> Classify()
        {
            for (int i = 0; i < _network._body.Length; i++)
            {
                _network._body[i].Apply(_stages[i], _stages[i + 1], Finish.Rectify);
            }

            Pool(_stages[^1], _pooled.At(0, 0));
            _network._tail.Apply(_pooled, _answers, Finish.Store);
            return new(_answers.At(0, 0), _network._tail.Outputs);
        }

        public void Dispose() => _memory.ForEach(memory => memory.Dispose());

        /// <summary>The mean of each channel, and then the maximum of each.</summary>
        [MethodImpl(Jit.Hot)]
        private static void Pool(Tensor last, float* pooled)
        {
            int pixels = last.Width * last.Height;
            float* greatest = pooled + last.Channels;
            new Span<float>(pooled, 2 * last.Channels).Clear();
            for (int i = 0; i < pixels; i++)
            {
                float* pixel = last.At(i % last.Width, i / last.Width);
                for (int channel = 0; channel < last.Channels; channel++)
                {
                    pooled[channel] += pixel[channel] / pixels;
                    greatest[channel] = Math.Max(greatest[channel], pixel[channel]);
                }
            }
        }

        private Tensor NewTensor(int side, int channels)
        {
            _memory.Add(new(Tensor.Length(side, side, channels)));
            return new(side, side, channels, _memory[^1].Start);
        }
    }
}
