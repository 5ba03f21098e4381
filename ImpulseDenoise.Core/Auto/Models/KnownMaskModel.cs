using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;

namespace ImpulseDenoise.Auto.Models;

/// <summary>Restores the flagged samples of one plane, or of three together, as tools/trainer/known_mask.py does.</summary>
/// <param name="planes">The noisy planes.</param>
/// <param name="masks">One for each plane.</param>
/// <param name="deepFill">The planes filled by other means, for the middle of wide holes.</param>
/// <param name="work">Threads and cancellation.</param>
internal sealed unsafe class KnownMaskModel(Plane[] planes, Mask[] masks, Lazy<Plane[]> deepFill, ParallelOptions work)
    : TiledModel(planes.Length == 1 ? Networks.Grey : Networks.Color, planes, work)
{
    private const float ContrastFloor = 0.005f;

    private static readonly float[] Binomial = [1 / 16f, 4 / 16f, 6 / 16f, 4 / 16f, 1 / 16f];
    private static readonly float[] Triangle = [1 / 25f, 2 / 25f, 3 / 25f, 4 / 25f, 5 / 25f, 4 / 25f, 3 / 25f, 2 / 25f, 1 / 25f];

    private readonly SampleRange _scale = KnownRange.Of(planes, masks);
    private readonly SmoothFill[] _fills = new SmoothFill[planes.Length];

    /// <summary>The fills before they were coupled; none for one plane.</summary>
    private Grid[] _alone = [];
    private Grid _contrast = null!;

    protected override Mask[] Wanted => masks;

    protected override void Describe(Area window, Tensor features)
    {
        Bands.ForEach(Planes.Length, Work, channel =>
        {
            _fills[channel] = new SmoothFill(window, NewGrid);
            _fills[channel].Solve(Planes[channel], masks[channel], _scale, () => deepFill.Value[channel]);
        });
        if (Planes.Length > 1)
        {
            _alone = [NewGrid(window), NewGrid(window), NewGrid(window)];
            Bands.ForEach(Planes.Length, Work, channel => _fills[channel].Values.CopyTo(_alone[channel]));
            SmoothFill.Couple(_fills, Work);
        }

        var blurred = new Grid[Planes.Length];
        Bands.ForEach(Planes.Length, Work, channel =>
        {
            using var scratch = new Grid(window.Width, window.Height);
            _fills[channel].Values.Blur(Binomial, scratch, blurred[channel] = NewGrid(window));
        });
        _contrast = NewGrid(window);
        Bands.ForEach(window.Height, Work, y => MeasureDetail(blurred, features, y));
        _contrast.Blur(Triangle, blurred[0], _contrast);
        Bands.ForEach(window.Height, Work, y => Normalise(features, y));
    }

    [MethodImpl(Jit.Hot)]
    protected override void Conclude(Area window, Tensor output, int left, int y, int count)
    {
        float* contrast = _contrast.Row(y);
        for (int channel = 0; channel < Planes.Length; channel++)
        {
            float* fill = _fills[channel].Values.Row(y), known = _fills[channel].Known.Row(y);
            Span<byte> flags = masks[channel].Row(window.Y + y).Slice(window.X);
            Plane result = Results[channel];
            for (int x = left; x < left + count; x++)
            {
                if (flags[x] != 0)
                {
                    float* answer = output.Unfolded(x, y, Planes.Length + _alone.Length) + channel;
                    float level = fill[x] + ((1 - known[x]) * contrast[x] * answer[0]);
                    level += _alone.Length == 0 ? 0 : answer[Planes.Length] * (_alone[channel].Row(y)[x] - fill[x]);
                    result[window.X + x, window.Y + y] = _scale.Min + (level * _scale.Span);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void MeasureDetail(Grid[] blurred, Tensor features, int y)
    {
        int channels = Planes.Length;
        float share = 1f / channels;
        float* energy = _contrast.Row(y);
        for (int channel = 0; channel < channels; channel++)
        {
            float* fill = _fills[channel].Values.Row(y), known = _fills[channel].Known.Row(y), smooth = blurred[channel].Row(y);
            for (int x = 0; x < features.Width; x++)
            {
                float* pixel = features.At(x, y);
                pixel[channel] = fill[x] - smooth[x];
                pixel[channels + channel] = 1 - (2 * known[x]);
                energy[x] += share * Math.Abs(pixel[channel]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Normalise(Tensor features, int y)
    {
        int channels = Planes.Length;
        float* contrast = _contrast.Row(y);
        for (int x = 0; x < features.Width; x++)
        {
            float* pixel = features.At(x, y);
            float scale = contrast[x] + ContrastFloor;
            for (int channel = 0; channel < channels; channel++)
            {
                pixel[channel] /= scale;
            }

            pixel[2 * channels] = 0.7f * (float)Math.Log(50 * scale);
            if (channels > 1)
            {
                // Triples the differences between channels, and keeps their mean.
                float twiceMean = (pixel[0] + pixel[1] + pixel[2]) * (2 / 3f);
                for (int channel = 0; channel < channels; channel++)
                {
                    pixel[channel] = (3 * pixel[channel]) - twiceMean;
                    pixel[(2 * channels) + 1 + channel] = (_alone[channel].Row(y)[x] - _fills[channel].Values.Row(y)[x]) / scale;
                }
            }
        }
    }
}
