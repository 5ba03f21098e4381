using ImpulseDenoise.Neural.Winograd;

namespace ImpulseDenoise.Neural;

/// <summary>A small U-net that works at half and quarter size: the graph of tools/trainer/learning/network.py.</summary>
internal sealed class Network
{
    /// <summary>The side of the pixels' squares at quarter size. A window is made of whole ones.</summary>
    public const int Cell = 4;

    private readonly Convolution _down, _up;
    private readonly WinogradLayer _head, _tail;
    private readonly WinogradLayer[] _encoder, _middle, _decoder;
    private readonly int _featuresPerPixel, _answersPerPixel;

    public Network(Layer[] layers, Kernel kernel)
    {
        var queue = new Queue<Layer>(layers);
        WinogradLayer[] TwoBlocks(int shrink) => [.. Enumerable.Range(0, 4).Select(_ => WinogradLayer.Of(Take(shrink), kernel))];
        (_head, _encoder) = (WinogradLayer.Of(Take(2).Folded(), kernel), TwoBlocks(2));
        (_down, _middle, _up) = (new(Take(Cell), kernel), TwoBlocks(Cell), new(Take(Cell), kernel));
        (_decoder, _tail) = (TwoBlocks(2), WinogradLayer.Of(Take(2), kernel));
        (_featuresPerPixel, _answersPerPixel) = (layers[0].Inputs, layers[^1].Outputs / 4);

        Layer Take(int shrink)
        {
            MultiplyAddsPerPixel += queue.Peek().Weights.Length / (shrink * shrink);
            return queue.Dequeue();
        }
    }

    /// <summary>What plain convolutions would do, without padding or the overlap of tiles.</summary>
    public int MultiplyAddsPerPixel { get; private set; }

    /// <summary>Runs the network over one window.</summary>
    /// <param name="width">The window's, in pixels.</param>
    /// <param name="height">Likewise.</param>
    /// <param name="describe">Fills the input.</param>
    /// <param name="conclude">Reads the output.</param>
    /// <param name="work">Threads and cancellation.</param>
    public unsafe void Run(int width, int height, Action<Cells> describe, Action<Cells> conclude, ParallelOptions work)
    {
        void Refine(WinogradLayer[] layers, Tensor stream, float* spare)
        {
            var hidden = new Tensor(stream.Width, stream.Height, stream.Channels, spare);
            for (int i = 0; i < layers.Length; i += 2)
            {
                layers[i].Apply(stream, hidden, Finish.Rectify, work);
                layers[i + 1].Apply(hidden, stream, Finish.Accumulate, work);
            }
        }

        // All tensors but one take turns in one buffer, since the first touch of fresh memory costs as much as the arithmetic.
        int halfLength = Tensor.Length(width / 2, height / 2, _head.Outputs);
        int quarterLength = Tensor.Length(width / Cell, height / Cell, _down.Outputs);
        int endsLength = Tensor.Length(width / 2, height / 2, Math.Max(_head.Inputs, _tail.Outputs));
        int sharedLength = Math.Max(endsLength, Math.Max(halfLength, 2 * quarterLength));
        using PinnedFloats kept = new(halfLength), shared = new(sharedLength);

        var features = new Tensor(width / 2, height / 2, _head.Inputs, shared.Start);
        describe(new(features, _featuresPerPixel));
        var half = new Tensor(width / 2, height / 2, _head.Outputs, kept.Start);
        _head.Apply(features, half, Finish.Store, work);
        Refine(_encoder, half, shared.Start);

        var quarter = new Tensor(width / Cell, height / Cell, _down.Outputs, shared.Start);
        _down.Apply(half, quarter, Finish.Store, work);
        Refine(_middle, quarter, shared.Start + quarterLength);
        _up.Apply(quarter, half, Finish.Accumulate, work);

        Refine(_decoder, half, shared.Start);
        var output = new Tensor(half.Width, half.Height, _tail.Outputs, shared.Start);
        _tail.Apply(half, output, Finish.Store, work);
        conclude(new(output, _answersPerPixel));
    }
}
