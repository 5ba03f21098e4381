namespace ImpulseDenoise.Neural;

/// <summary>A small U-net that works at half and quarter size: the graph of tools/trainer/network.py.</summary>
internal sealed class Network
{
    /// <summary>How many pixels away an input can affect an output, in whole cells.</summary>
    public const int Reach = 40;

    /// <summary>Two residual blocks of two layers.</summary>
    private const int StageLayers = 4;

    private static readonly Lazy<Network> LazyGrey = Embedded("grey");
    private static readonly Lazy<Network> LazyColor = Embedded("colour");
    private static readonly Lazy<Network> LazyRandomValued = Embedded("random-valued");
    private static readonly Lazy<Network> LazyGreySmear = Embedded("smear-grey");
    private static readonly Lazy<Network> LazyColorSmear = Embedded("smear-colour");

    private readonly Convolution _head, _down, _up, _tail;
    private readonly Convolution[] _encoder, _middle, _decoder;

    private Network(BinaryReader reader, Kernel kernel)
    {
        Convolution Layer() => new(reader, kernel);
        Convolution[] Stage() => [Layer(), Layer(), Layer(), Layer()];
        (_head, _encoder, _down, _middle, _up, _decoder, _tail) = (Layer(), Stage(), Layer(), Stage(), Layer(), Stage(), Layer());
    }

    public static Network Grey => LazyGrey.Value;

    public static Network Color => LazyColor.Value;

    public static Network RandomValued => LazyRandomValued.Value;

    public static Network GreySmear => LazyGreySmear.Value;

    public static Network ColorSmear => LazyColorSmear.Value;

    /// <summary>The useful work, without padding or the overlap of tiles.</summary>
    public int MultiplyAddsPerPixel =>
        (_encoder.Concat(_decoder).Concat([_head, _tail]).Sum(layer => layer.MultiplyAdds) / 4)
        + (_middle.Concat([_down, _up]).Sum(layer => layer.MultiplyAdds) / 16);

    /// <summary>Runs the network over one window.</summary>
    /// <param name="demand">The window's size, and where in it an output is wanted.</param>
    /// <param name="describe">Fills the input.</param>
    /// <param name="conclude">Reads the output with <see cref="Tensor.Unfolded"/>, where there is demand.</param>
    /// <param name="work">Threads and cancellation.</param>
    public unsafe void Run(Demand demand, Action<Tensor> describe, Action<Tensor> conclude, ParallelOptions work)
    {
        // Reaches are counted back from the output in half-size pixels, two to a cell.
        const int DecoderReach = 1, MiddleReach = 6, EncoderReach = MiddleReach + (2 * StageLayers);
        void Apply(Convolution layer, Tensor from, Tensor to, Finish finish, int reach) =>
            layer.Apply(from, to, finish, demand, (reach + 1) / 2, work);

        void Refine(Convolution[] layers, Tensor stream, float* spare, int lastReach, int reachPerLayer)
        {
            var hidden = new Tensor(stream.Width, stream.Height, stream.Channels, spare);
            for (int i = 0; i < StageLayers; i += 2)
            {
                int reach = lastReach + ((StageLayers - 2 - i) * reachPerLayer);
                Apply(layers[i], stream, hidden, Finish.Rectify, reach + reachPerLayer);
                Apply(layers[i + 1], hidden, stream, Finish.Accumulate, reach);
            }
        }

        // All tensors but one take turns in one buffer, since the first touch of fresh memory costs as much as the arithmetic.
        (int width, int height) = (demand.Width, demand.Height);
        int halfLength = Tensor.Length(width / 2, height / 2, _head.Outputs), quarterLength = Tensor.Length(width / 4, height / 4, _down.Outputs);
        using PinnedFloats kept = new(halfLength), shared = new(Math.Max(Tensor.Length(width, height, _head.Inputs), Math.Max(halfLength, 2 * quarterLength)));

        var features = new Tensor(width, height, _head.Inputs, shared.Start);
        describe(features);
        var half = new Tensor(width / 2, height / 2, _head.Outputs, kept.Start);
        Apply(_head, features, half, Finish.Store, EncoderReach + StageLayers);
        Refine(_encoder, half, shared.Start, EncoderReach, 1);

        var quarter = new Tensor(width / 4, height / 4, _down.Outputs, shared.Start);
        Apply(_down, half, quarter, Finish.Store, EncoderReach);
        Refine(_middle, quarter, shared.Start + quarterLength, MiddleReach, 2);
        Apply(_up, quarter, half, Finish.Accumulate, MiddleReach);

        Refine(_decoder, half, shared.Start, DecoderReach, 1);
        var output = new Tensor(half.Width, half.Height, _tail.PaddedOutputs, shared.Start);
        Apply(_tail, half, output, Finish.Store, 0);
        conclude(output);
    }

    private static Lazy<Network> Embedded(string name) => new(() =>
    {
        using var reader = new BinaryReader(typeof(Network).Assembly.GetManifestResourceStream($"ImpulseDenoise.Auto.Weights.{name}.bin")!);
        return new Network(reader, Kernel.Supported().First());
    });
}
