using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Judging;

/// <summary>Looks closely at single places of one plane. It keeps buffers, so each thread needs its own.</summary>
internal sealed class SpeckProbe(Frame frame, int channel, UsedLevels levels, int largest)
{
    private const int Radius = 4;

    /// <summary>How far along a line of text, and across it, a full stop can be from a letter.</summary>
    private const int Along = 32, Across = 6;

    private readonly Plane _plane = frame.Color[channel];
    private readonly float[] _window = new float[((2 * Radius) + 1) * ((2 * Radius) + 1)];
    private readonly float[] _row = new float[(2 * Along) + 1];
    private readonly Blob _blob = new(frame.Width, frame.Height);

    /// <summary>The speck whose peak is at (x, y), if it stands out by so many deviations and is small enough.</summary>
    [MethodImpl(Jit.Hot)]
    public Speck? Examine(int x, int y, bool high, float deviations, float leastGrain = 0)
    {
        (float background, float grain) = Surroundings(x, y);
        float sign = high ? 1 : -1, peak = _plane[x, y], contrast = sign * (peak - background);
        float noise = Math.Max(Math.Max(grain, leastGrain), 1.5f * levels.Step);
        return contrast > deviations * noise ? Outline(x, y, sign, background, grain, noise) : null;
    }

    /// <summary>Whether nothing near a speck, other specks aside, stands out half as much. Punctuation and glints have such company.</summary>
    [MethodImpl(Jit.Hot)]
    public bool IsLonely(Speck speck, ICollection<int> speckPixels)
    {
        int width = _plane.Width, x = speck.Pixels[0] % width, y = speck.Pixels[0] / width, company = 0;
        float sign = speck.IsHigh ? 1 : -1, limit = speck.Contrast / 2;
        for (int row = Math.Max(0, y - Along); row <= Math.Min(_plane.Height - 1, y + Along); row++)
        {
            int reach = Math.Abs(row - y) <= Across ? Along : Across, left = Math.Max(0, x - reach);
            Span<float> values = _row.AsSpan(0, Math.Min(width - 1, x + reach) - left + 1);
            _plane.ReadRow(left, row, values);
            for (int i = 0; i < values.Length; i++)
            {
                if (sign * (values[i] - speck.Background) > limit && !speckPixels.Contains((row * width) + left + i) && ++company > 4)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private Speck? Outline(int x, int y, float sign, float background, float grain, float noise)
    {
        // The second try serves a strong speck that lies on faint detail.
        float peak = _plane[x, y], contrast = sign * (peak - background);
        int[]? pixels = Above(Math.Min(3 * noise, contrast / 2)) ?? (0.3f * contrast > 3 * noise ? Above(0.3f * contrast) : null);
        if (pixels is null)
        {
            return null;
        }

        float mean = pixels.Average(pixel => _plane[pixel % _plane.Width, pixel / _plane.Width]);
        return new(channel, pixels, peak, background, grain, SteepestStep(pixels, sign) / contrast, sign * (mean - background) / contrast);

        int[]? Above(float threshold) => _blob.Grow(x, y, largest, (column, row) => sign * (_plane[column, row] - background) > threshold);
    }

    private float SteepestStep(int[] pixels, float sign)
    {
        float steepest = 0;
        foreach (int pixel in pixels)
        {
            int x = pixel % _plane.Width, y = pixel / _plane.Width;
            float across = Math.Min(sign * _plane[Math.Max(x - 1, 0), y], sign * _plane[Math.Min(x + 1, _plane.Width - 1), y]);
            float down = Math.Min(sign * _plane[x, Math.Max(y - 1, 0)], sign * _plane[x, Math.Min(y + 1, _plane.Height - 1)]);
            steepest = Math.Max(steepest, (sign * _plane[x, y]) - Math.Min(across, down));
        }

        return steepest;
    }

    [MethodImpl(Jit.Hot)]
    private (float Median, float Deviation) Surroundings(int x, int y)
    {
        int left = Math.Max(0, x - Radius), width = Math.Min(_plane.Width - 1, x + Radius) - left + 1, count = 0;
        for (int row = Math.Max(0, y - Radius); row <= Math.Min(_plane.Height - 1, y + Radius); row++, count += width)
        {
            _plane.ReadRow(left, row, _window.AsSpan(count, width));
        }

        Array.Sort(_window, 0, count);
        float median = _window[count / 2];

        // Dropping the farthest three tenths leaves, of normal noise, what lies within 1.04 deviations.
        int first = 0, last = count - 1;
        for (int dropped = 0; dropped < ((3 * count) + 5) / 10 && first < last; dropped++)
        {
            _ = median - _window[first] > _window[last] - median ? first++ : last--;
        }

        return (median, Math.Max(median - _window[first], _window[last] - median) / 1.04f);
    }
}
