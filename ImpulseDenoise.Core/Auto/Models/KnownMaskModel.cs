using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;
using static ImpulseDenoise.Neural.Floats;
using Plane = ImpulseDenoise.Imaging.Plane;

namespace ImpulseDenoise.Auto.Models;

/// <summary>Restores the flagged samples of one plane, or of three together, as tools/trainer/filling/known_mask.py does.</summary>
/// <param name="network">One for so many planes.</param>
/// <param name="planes">The noisy planes.</param>
/// <param name="masks">One for each plane.</param>
/// <param name="deepFill">The planes filled by other means, for the middle of wide holes.</param>
/// <param name="work">Threads and cancellation.</param>
internal sealed unsafe class KnownMaskModel(Network network, Plane[] planes, Mask[] masks, Lazy<Plane[]> deepFill, ParallelOptions work)
    : TiledModel(network, planes, work)
{
    private const float ContrastFloor = 0.005f;

    private static readonly float[] Binomial = [6 / 16f, 4 / 16f, 1 / 16f];
    private static readonly float[] Triangle = [5 / 25f, 4 / 25f, 3 / 25f, 2 / 25f, 1 / 25f];

    private readonly SampleRange _scale = KnownRange.Of(planes, masks);
    private readonly SmoothFill[] _fills = new SmoothFill[planes.Length];

    /// <summary>The fills before they were coupled; none for one plane.</summary>
    private Grid[] _alone = [];
    private Grid[] _details = [];
    private Grid _contrast = null!;

    protected override Mask[] Wanted => masks;

    protected override void Describe(Area window, Cells features)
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
            SmoothFill.Couple(_fills);
        }

        using var energy = new Grid(window.Width, window.Height);
        _details = [.. Planes.Select(_ => NewGrid(window))];
        _contrast = NewGrid(window);
        Bands.Run(window.Height, Work, (top, bottom) => MeasureDetail(energy, top, bottom));
        Bands.Run(window.Height, Work, (top, bottom) => Describe(energy, features, top, bottom));
    }

    [MethodImpl(Jit.Hot)]
    protected override void Conclude(Area window, Cells output, int left, int y, int count)
    {
        float* contrast = _contrast.Row(y);
        int* columns = stackalloc int[count];
        for (int channel = 0; channel < Planes.Length; channel++)
        {
            // Listing the flags first needs no branch, which noise would mispredict.
            int found = 0, column = left;
            foreach (byte flag in masks[channel].Row(window.Y + y).Slice(window.X + left, count))
            {
                columns[found] = column++;
                found += flag & 1;
            }

            float* fill = _fills[channel].Values.Row(y), known = _fills[channel].Known.Row(y);
            float* alone = _alone.Length == 0 ? null : _alone[channel].Row(y);
            Plane result = Results[channel];
            foreach (int x in new Span<int>(columns, found))
            {
                float* answer = output.At(x, y) + channel;
                float level = fill[x] + ((1 - known[x]) * contrast[x] * answer[0]);
                level += alone is null ? 0 : answer[Planes.Length] * (alone[x] - fill[x]);
                result[window.X + x, window.Y + y] = _scale.Min + (level * _scale.Span);
            }
        }
    }

    /// <summary>A fill's detail is what blurring takes from it, and the energy is the mean size of the channels' details.</summary>
    [MethodImpl(Jit.Hot)]
    private void MeasureDetail(Grid energy, int top, int bottom)
    {
        using var binomial = new RowBlur(Binomial, energy.Width);
        var share = new Vector<float>(1f / Planes.Length);
        for (int y = top; y < bottom; y++)
        {
            for (int channel = 0; channel < Planes.Length; channel++)
            {
                binomial.Apply(_fills[channel].Values, y, _details[channel].Row(y));
            }

            float* mean = energy.Row(y);
            for (int x = 0; x < energy.Width; x += VectorLength)
            {
                Vector<float> sum = Vector<float>.Zero;
                for (int channel = 0; channel < Planes.Length; channel++)
                {
                    float* detail = _details[channel].Row(y) + x;
                    At(detail) = At(_fills[channel].Values.Row(y) + x) - At(detail);
                    sum += Vector.Abs(At(detail));
                }

                At(mean + x) = share * sum;
            }
        }
    }

    /// <summary>The features are the details, the masks, the log of the contrast, and for colour the ways back to the lone fills.</summary>
    [MethodImpl(Jit.Hot)]
    private void Describe(Grid energy, Cells features, int top, int bottom)
    {
        int channels = Planes.Length;
        using var triangle = new RowBlur(Triangle, energy.Width);
        using Grid rows = new(energy.Width, (2 * channels) + 1 + _alone.Length), gain = new(energy.Width, 1);
        for (int y = top; y < bottom; y++)
        {
            triangle.Apply(energy, y, _contrast.Row(y));
            WeighContrast(y, gain.Row(0), rows.Row(2 * channels));
            for (int channel = 0; channel < channels; channel++)
            {
                Normalise(channel, y, gain.Row(0), rows);
            }

            if (channels > 1)
            {
                TripleDifferences(rows);
            }

            for (int feature = 0; feature < rows.Height; feature++)
            {
                features.Write(y, feature, rows.Row(feature));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void WeighContrast(int y, float* gain, float* logarithm)
    {
        float* contrast = _contrast.Row(y);
        for (nint x = 0, width = _contrast.Width; x < width; x += VectorLength)
        {
            Vector<float> scale = At(contrast + x) + new Vector<float>(ContrastFloor);
            At(gain + x) = Vector<float>.One / scale;
            At(logarithm + x) = 0.7f * Log(50 * scale);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Normalise(int channel, int y, float* gain, Grid rows)
    {
        float* detail = _details[channel].Row(y), scaled = rows.Row(channel);
        float* missing = rows.Row(Planes.Length + channel), known = _fills[channel].Known.Row(y);
        for (nint x = 0, width = rows.Width; x < width; x += VectorLength)
        {
            At(scaled + x) = At(detail + x) * At(gain + x);
            At(missing + x) = Vector<float>.One - (2 * At(known + x));
        }

        if (_alone.Length > 0)
        {
            float* retreat = rows.Row((2 * Planes.Length) + 1 + channel), alone = _alone[channel].Row(y);
            float* fill = _fills[channel].Values.Row(y);
            for (nint x = 0, width = rows.Width; x < width; x += VectorLength)
            {
                At(retreat + x) = (At(alone + x) - At(fill + x)) * At(gain + x);
            }
        }
    }

    /// <summary>Those between the channels' details, whose mean is kept.</summary>
    [MethodImpl(Jit.Hot)]
    private static void TripleDifferences(Grid rows)
    {
        float* red = rows.Row(0), green = rows.Row(1), blue = rows.Row(2);
        for (nint x = 0, width = rows.Width; x < width; x += VectorLength)
        {
            Vector<float> twiceMean = (At(red + x) + At(green + x) + At(blue + x)) * (2 / 3f);
            At(red + x) = (3 * At(red + x)) - twiceMean;
            At(green + x) = (3 * At(green + x)) - twiceMean;
            At(blue + x) = (3 * At(blue + x)) - twiceMean;
        }
    }
}
