using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;
using static ImpulseDenoise.Neural.Floats;
using Plane = ImpulseDenoise.Imaging.Plane;

namespace ImpulseDenoise.Auto.Models;

/// <summary>Restores the flagged samples of one plane, or of three together, as tools/trainer/known_mask.py does.</summary>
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
        _contrast = NewGrid(window);
        Bands.Run(window.Height, Work, (top, bottom) => MeasureEnergy(energy, top, bottom));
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

    /// <summary>What blurring takes from one row of each fill, in a row for each.</summary>
    [MethodImpl(Jit.Hot)]
    private void FindDetail(RowBlur binomial, int y, Grid details)
    {
        for (int channel = 0; channel < Planes.Length; channel++)
        {
            float* fill = _fills[channel].Values.Row(y), detail = details.Row(channel);
            binomial.Apply(_fills[channel].Values, y, detail);
            for (int x = 0; x < details.Width; x += VectorLength)
            {
                At(detail + x) = At(fill + x) - At(detail + x);
            }
        }
    }

    /// <summary>The mean size of the channels' detail.</summary>
    [MethodImpl(Jit.Hot)]
    private void MeasureEnergy(Grid energy, int top, int bottom)
    {
        using var binomial = new RowBlur(Binomial, energy.Width);
        using var details = new Grid(energy.Width, Planes.Length);
        var share = new Vector<float>(1f / Planes.Length);
        for (int y = top; y < bottom; y++)
        {
            FindDetail(binomial, y, details);
            float* mean = energy.Row(y);
            for (int x = 0; x < energy.Width; x += VectorLength)
            {
                Vector<float> sum = Vector<float>.Zero;
                for (int channel = 0; channel < details.Height; channel++)
                {
                    sum += Vector.Abs(At(details.Row(channel) + x));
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
        using RowBlur binomial = new(Binomial, energy.Width), triangle = new(Triangle, energy.Width);
        using var rows = new Grid(energy.Width, (2 * channels) + 1 + _alone.Length);
        for (int y = top; y < bottom; y++)
        {
            FindDetail(binomial, y, rows);
            float* contrast = _contrast.Row(y);
            triangle.Apply(energy, y, contrast);
            for (int x = 0; x < rows.Width; x += VectorLength)
            {
                Vector<float> scale = At(contrast + x) + new Vector<float>(ContrastFloor), inverse = Vector<float>.One / scale;
                At(rows.Row(2 * channels) + x) = 0.7f * Log(50 * scale);
                for (int channel = 0; channel < channels; channel++)
                {
                    At(rows.Row(channel) + x) *= inverse;
                    At(rows.Row(channels + channel) + x) = Vector<float>.One - (2 * At(_fills[channel].Known.Row(y) + x));
                }

                if (channels > 1)
                {
                    DescribeColour(rows, x, y, inverse);
                }
            }

            for (int feature = 0; feature < rows.Height; feature++)
            {
                features.Write(y, feature, rows.Row(feature));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DescribeColour(Grid rows, int x, int y, Vector<float> inverseScale)
    {
        // Triples the differences between channels, and keeps their mean.
        Vector<float> twiceMean = (At(rows.Row(0) + x) + At(rows.Row(1) + x) + At(rows.Row(2) + x)) * (2 / 3f);
        for (int channel = 0; channel < _alone.Length; channel++)
        {
            At(rows.Row(channel) + x) = (3 * At(rows.Row(channel) + x)) - twiceMean;
            Vector<float> retreat = At(_alone[channel].Row(y) + x) - At(_fills[channel].Values.Row(y) + x);
            At(rows.Row(rows.Height - _alone.Length + channel) + x) = retreat * inverseScale;
        }
    }
}
