namespace ImpulseDenoise.Neural;

/// <summary>Layers of size 1 with rectifiers between them, applied to a batch of cases at a time.</summary>
internal sealed unsafe class Perceptron(Layer[] layers, Kernel kernel)
{
    /// <summary>Cases enough to reuse each weight while it is in the cache.</summary>
    public const int Batch = 8 * Kernel.LongestRun;

    private readonly Convolution[] _layers = [.. layers.Select(layer => new Convolution(layer, kernel))];

    public int Inputs => _layers[0].Inputs;

    /// <summary>Memory for one thread to run batches in.</summary>
    internal sealed class Bench : IDisposable
    {
        private readonly Convolution[] _layers;
        private readonly PinnedFloats _cases, _scratch;
        private readonly int _inputs, _layerLength;
        private float* _answers;

        public Bench(Perceptron network)
        {
            (_layers, _inputs, _layerLength) = (network._layers, network.Inputs, Batch * network._layers.Max(layer => layer.PaddedOutputs));
            (_cases, _scratch) = (new(Batch * _inputs), new(2 * _layerLength));
        }

        /// <summary>To be filled before <see cref="Run"/>.</summary>
        public Span<float> Case(int index) => new(_cases.Start + (index * _inputs), _inputs);

        /// <summary>They last until the next run.</summary>
        public ReadOnlySpan<float> Answers(int index) => new(_answers + (index * _layers[^1].PaddedOutputs), _layers[^1].Outputs);

        public void Run(int count)
        {
            // The kernel reads whole runs, and stale memory could hold denormal numbers, which are slow.
            new Span<float>(_cases.Start + (count * _inputs), Math.Min(Kernel.LongestRun, Batch - count) * _inputs).Clear();
            _answers = _cases.Start;
            for (int i = 0; i < _layers.Length; i++)
            {
                float* output = _scratch.Start + (i % 2 * _layerLength);
                Finish finish = i < _layers.Length - 1 ? Finish.Rectify : Finish.Store;
                _layers[i].Multiply(_answers, output, _layers[i].PaddedOutputs, count, finish);
                _answers = output;
            }
        }

        public void Dispose()
        {
            _cases.Dispose();
            _scratch.Dispose();
        }
    }
}
