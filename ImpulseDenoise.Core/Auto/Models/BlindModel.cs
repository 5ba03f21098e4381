using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;

namespace ImpulseDenoise.Auto.Models;

/// <summary>A model that is given no mask, and sees the features of tools/trainer/dense/blind.py.</summary>
internal abstract unsafe class BlindModel(Network network, Plane[] planes, ParallelOptions work) : TiledModel(network, planes, work)
{
    protected const int FeaturesPerChannel = 4;

    protected SampleRange Scale { get; } = planes[0].Range;

    protected Grid[] Noisy { get; } = new Grid[planes.Length];

    protected Grid[] Medians { get; } = new Grid[planes.Length];

    protected static float Sigmoid(float odds) => 1 / (1 + (float)Math.Exp(-odds));

    protected override void Describe(Area window, Cells features)
    {
        var twice = new Grid[Planes.Length];
        Bands.ForEach(Planes.Length, Work, channel =>
        {
            Grid noisy = Noisy[channel] = NewGrid(window);
            noisy.Read(Planes[channel], window, Scale);
            Confine(noisy);
            noisy.Median(Medians[channel] = NewGrid(window));
            Medians[channel].Median(twice[channel] = NewGrid(window));
        });
        Bands.ForEach(window.Height, Work, y => DescribeRow(twice, features, y));
    }

    /// <summary>Turns samples outside the range, or not numbers at all, into the black or white impulses that the network knows.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Confine(Grid grid)
    {
        for (int y = 0; y < grid.Height; y++)
        {
            float* row = grid.Row(y);
            for (int x = 0; x < grid.Width; x++)
            {
                if (row[x] is not (>= 0 and <= 1))
                {
                    row[x] = row[x] > 1 ? 1 : 0;
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void DescribeRow(Grid[] twiceFiltered, Cells features, int y)
    {
        int channels = Planes.Length;
        for (int channel = 0; channel < channels; channel++)
        {
            float* noisy = Noisy[channel].Row(y), once = Medians[channel].Row(y), twice = twiceFiltered[channel].Row(y);
            for (int x = 0; x < features.Width; x++)
            {
                float* pixel = features.At(x, y) + channel;
                float spike = noisy[x] - once[x];
                pixel[0] = 1.5f * spike / (Math.Abs(spike) + 0.06f);
                pixel[channels] = 5 * (noisy[x] - twice[x]);
                pixel[2 * channels] = 16 * (once[x] - twice[x]);
                pixel[3 * channels] = (4 * twice[x]) - 2;
            }
        }
    }
}
