using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;

namespace ImpulseDenoise.Auto.Models;

/// <summary>Removes JPEG-smeared salt and pepper from one plane or three, as tools/trainer/dense/jpeg_smear.py does.</summary>
internal sealed unsafe class SmearModel(Network network, Plane[] planes, ParallelOptions work) : BlindModel(network, planes, work)
{
    /// <summary>How far the network may stray from a blank area's level, where even one level would show.</summary>
    private const float Drift = 4f / byte.MaxValue;

    /// <summary>Adds which quarter of a JPEG block each pixel is in.</summary>
    [MethodImpl(Jit.Hot)]
    protected override void Describe(Area window, Cells features)
    {
        base.Describe(window, features);
        int last = FeaturesPerChannel * Planes.Length;
        for (int y = 0; y < window.Height; y++)
        {
            for (int x = 0; x < window.Width; x++)
            {
                features.At(x, y)[last] = (((window.X + x) & 4) / 4) + (((window.Y + y) & 4) / 2) - 1.5f;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    protected override void Conclude(Area window, Cells output, int left, int y, int count)
    {
        int channels = Planes.Length;
        for (int channel = 0; channel < channels; channel++)
        {
            float* noisy = Noisy[channel].Row(y), median = Medians[channel].Row(y);
            for (int x = left; x < left + count; x++)
            {
                float* answer = output.At(x, y) + channel;
                float level = noisy[x] + (Sigmoid(2 * answer[0]) * (median[x] - noisy[x])) + (0.1f * answer[channels]);
                level = Math.Abs(level - median[x]) < Drift && Medians[channel].IsFlatAround(x, y) ? median[x] : level;
                Results[channel][window.X + x, window.Y + y] = Scale.Min + (level * Scale.Span);
            }
        }
    }
}
