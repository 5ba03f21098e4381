namespace ImpulseDenoise.Neural;

/// <summary>Layers of size 1 with rectifiers between them, applied to a batch of cases at a time.</summary>
internal sealed unsafe class Perceptron(Layer[] layers, Kernel kernel)
{
    /// <summary>Cases enough to reuse each weight while it is in the cache.</summary>
    public const int Batch = 8 * Kernel.LongestRun;

    private readonly Convolution[] _layers = [.. layers.Select(layer => new Convolution(layer, kernel))];

    public int Inputs => _layers[0].Inputs;

    /// <summary>Floats from the answers of one case to those of the next.</summary>
    public int AnswerStep => _layers[^1].PaddedOutputs;

    /// <summary>The floats that <see cref="Run"/> needs to work in.</summary>
    public int ScratchLength => 2 * Batch * _layers.Max(layer => layer.PaddedOutputs);

    /// <summary>Returns the answers, which lie in the scratch. The cases must have room for a whole batch.</summary>
    public float* Run(float* cases, int count, float* scratch)
    {
        float* input = cases;
        for (int i = 0, half = ScratchLength / 2; i < _layers.Length; i++)
        {
            float* output = scratch + (i % 2 * half);
            _layers[i].Multiply(input, output, _layers[i].PaddedOutputs, count, i < _layers.Length - 1 ? Finish.Rectify : Finish.Store);
            input = output;
        }

        return input;
    }
}
