using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>Looks closely at single places of a page. It keeps buffers, so each thread needs its own.</summary>
internal sealed class SpeckProbe(Frame frame)
{
    private const int Radius = 4, Side = (2 * Radius) + 1;

    /// <summary>A spot ends where it sinks to this many deviations or, if it lies on faint detail, to this share of its peak.</summary>
    private const float FootDeviations = 3, FootShare = 0.3f;

    private readonly float[] _window = new float[Side * Side];
    private readonly Blob _blob = new(frame.Width, frame.Height);

    [MethodImpl(Jit.Hot)]
    public Peak Measure(int channel, int x, int y, int sign, float grain)
    {
        // Dropping the farthest three tenths leaves, of normal noise, what lies within this many deviations.
        const float Kept = 1.04f;
        Plane plane = frame.Color[channel];
        int left = Math.Max(0, x - Radius), width = Math.Min(plane.Width - 1, x + Radius) - left + 1, count = 0;
        for (int row = Math.Max(0, y - Radius); row <= Math.Min(plane.Height - 1, y + Radius); row++, count += width)
        {
            plane.ReadRow(left, row, _window.AsSpan(count, width));
        }

        Array.Sort(_window, 0, count);
        float median = _window[count / 2];
        int first = 0, last = count - 1;
        for (int dropped = 0; dropped < ((3 * count) + 5) / 10 && first < last; dropped++)
        {
            _ = median - _window[first] > _window[last] - median ? first++ : last--;
        }

        float deviation = Math.Max(median - _window[first], _window[last] - median) / Kept;
        return new(channel, x, y, sign, sign * (plane[x, y] - median), median, Math.Max(deviation, grain), grain);
    }

    /// <summary>How far a sample stands out in the direction of a peak. Off the page, the sample across the edge stands in.</summary>
    public float Rise(Peak peak, int x, int y)
    {
        static int Reflect(int at, int length) => Math.Clamp(at < length ? Math.Abs(at) : (2 * length) - 2 - at, 0, length - 1);
        return peak.Sign * (frame.Color[peak.Channel][Reflect(x, frame.Width), Reflect(y, frame.Height)] - peak.Ground);
    }

    /// <summary>The pixels that are joined to a peak and rise past a foot, or null if there are too many.</summary>
    public int[]? Above(Peak peak, float foot, int largest) => _blob.Grow(peak.X, peak.Y, largest, (x, y) => Rise(peak, x, y) > foot);

    /// <summary>Null if the peak is part of something larger.</summary>
    public Speck? Outline(Peak peak, int largest)
    {
        float foot = Math.Min(FootDeviations * peak.Noise, peak.Contrast / 2), higher = FootShare * peak.Contrast;
        if ((Above(peak, foot, largest) ?? (higher > foot ? Above(peak, higher, largest) : null)) is not { } pixels)
        {
            return null;
        }

        float steepest = 0, total = 0;
        foreach (int pixel in pixels)
        {
            int x = pixel % frame.Width, y = pixel / frame.Width;
            float across = Math.Min(Rise(peak, x - 1, y), Rise(peak, x + 1, y));
            float down = Math.Min(Rise(peak, x, y - 1), Rise(peak, x, y + 1));
            steepest = Math.Max(steepest, Rise(peak, x, y) - Math.Min(across, down));
            total += Rise(peak, x, y);
        }

        return new(pixels, steepest / peak.Contrast, total / pixels.Length / peak.Contrast);
    }
}
