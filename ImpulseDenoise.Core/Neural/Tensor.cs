using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Neural;

/// <summary>A view of memory as pixels of interleaved channels, inside a border of zeros that is the convolutions' padding.</summary>
internal sealed unsafe class Tensor
{
    private const int Border = 2;

    /// <summary>Rows below, enough for a block that starts on the last one.</summary>
    private const int Foot = Winograd.Transforms.Block;

    /// <summary>Pixels after each row, into which the last run of a kernel may spill.</summary>
    private const int Spill = 2 * Kernel.LongestRun;

    private readonly float* _origin;

    /// <summary>Takes <see cref="Length"/> floats and clears only the border.</summary>
    public Tensor(int width, int height, int channels, float* memory)
    {
        Width = width;
        Height = height;
        Channels = channels;
        Stride = (Border + width + Border + Spill) * channels;
        _origin = memory + (Border * (Stride + channels));
        for (int y = -Border; y < height + Foot; y++)
        {
            bool inside = y >= 0 && y < height;
            new Span<float>(At(-Border, y), inside ? Border * channels : Stride).Clear();
            ClearSpill(y);
        }
    }

    public int Width { get; }

    public int Height { get; }

    public int Channels { get; }

    /// <summary>Floats from one row to the next.</summary>
    public int Stride { get; }

    public static int Length(int width, int height, int channels) =>
        (Border + width + Border + Spill) * channels * (Border + height + Foot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* At(int x, int y) => _origin + (y * Stride) + (x * Channels);

    public void ClearSpill(int y) => new Span<float>(At(Width, y), (Border + Spill) * Channels).Clear();
}
