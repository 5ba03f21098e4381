using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Scans;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>Lists the peaks of a page that stand out by so many deviations of the grain round them.</summary>
internal sealed class PeakSearch(Page page, float deviations, Mask? where = null)
{
    private const int Margin = 3, District = 32, Slack = 16;

    /// <summary>The median step between two samples of normal noise, in deviations.</summary>
    private const float MedianStep = 0.954f;

    /// <summary>Rounding alone makes this much grain, in steps between levels.</summary>
    private const float LeastGrain = 1.5f;

    /// <summary>The first look compares with single samples, not with a median, and so asks for only this share of the height.</summary>
    private const float Leniency = 0.7f;

    private readonly int _stride = page.Frame.Width + (2 * Margin);

    public Peak[] Run() =>
    [
        .. Enumerable.Range(0, page.Frame.Color.Count)
            .SelectMany(channel => Bands.Collect(page.Frame.Height, page.Work, (top, bottom) => Search(channel, top, bottom), District))
            .SelectMany(band => band),
    ];

    /// <summary>The lanes that no neighbour on a side exceeds, and that clear two of four samples further out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Summits(ref float at, nint stride, Vector<float> sign, Vector<float> height)
    {
        Vector<float> own = sign * Lanes.Load(ref at, 0), foot = own - height;
        Vector<int> cleared = Vector.LessThan(sign * Lanes.Load(ref at, -Margin), foot)
            + Vector.LessThan(sign * Lanes.Load(ref at, Margin), foot)
            + Vector.LessThan(sign * Lanes.Load(ref at, -Margin * stride), foot)
            + Vector.LessThan(sign * Lanes.Load(ref at, Margin * stride), foot);
        return Vector.LessThan(cleared, new Vector<int>(-1))
            & Vector.GreaterThanOrEqual(own, sign * Lanes.Load(ref at, -1)) & Vector.GreaterThanOrEqual(own, sign * Lanes.Load(ref at, 1))
            & Vector.GreaterThanOrEqual(own, sign * Lanes.Load(ref at, -stride))
            & Vector.GreaterThanOrEqual(own, sign * Lanes.Load(ref at, stride));
    }

    private List<Peak> Search(int channel, int top, int bottom)
    {
        Frame frame = page.Frame;
        List<Peak> peaks = [];
        if (where is not null && where.Flags.AsSpan(top * frame.Width, (bottom - top) * frame.Width).IndexOf(Mask.Set) < 0)
        {
            return peaks;
        }

        float[] band = new float[(_stride * (bottom - top + (2 * Margin))) + Slack], steps = new float[District * District / 8];
        for (int y = top - Margin; y < bottom + Margin; y++)
        {
            frame.Color[channel].ReadRow(-Margin, y, band.AsSpan((y - top + Margin) * _stride, _stride));
        }

        var probe = new SpeckProbe(frame);
        int[] signs = [.. new[] { 1, -1 }.Where(sign => page.Criteria.Allows(sign > 0))];
        for (int left = 0; left < frame.Width; left += District)
        {
            var district = new Area(left, top, Math.Min(District, frame.Width - left), bottom - top);
            float grain = Math.Max(Grain(band, district, steps), LeastGrain * page.Levels.Step);
            foreach (int sign in signs)
            {
                Collect(band, district, new(channel, 0, 0, sign, 0, 0, grain, grain), probe, peaks);
            }
        }

        return peaks;
    }

    /// <summary>From steps over two pixels, since neighbours share much of their grain.</summary>
    [MethodImpl(Jit.Hot)]
    private float Grain(float[] band, Area district, float[] steps)
    {
        int count = 0;
        for (int y = 0; y < district.Height; y += 2)
        {
            for (int x = y / 2 % 4; x < district.Width; x += 4)
            {
                int i = ((y + Margin) * _stride) + Margin + district.X + x;
                steps[count++] = Math.Abs(band[i] - band[i + 2]);
            }
        }

        Array.Sort(steps, 0, count);
        return steps[count / 2] / MedianStep;
    }

    [MethodImpl(Jit.Hot)]
    private void Collect(float[] band, Area district, Peak sort, SpeckProbe probe, List<Peak> peaks)
    {
        Vector<float> sign = new(sort.Sign), height = new(Leniency * deviations * sort.Grain);
        for (int y = district.Y; y < district.Bottom; y++)
        {
            for (int x = district.X; x < district.Right; x += Vector<float>.Count)
            {
                Vector<int> summits = Summits(ref band[((y - district.Y + Margin) * _stride) + Margin + x], _stride, sign, height);
                int lanes = summits == Vector<int>.Zero ? 0 : Math.Min(Vector<float>.Count, district.Right - x);
                for (int lane = 0; lane < lanes; lane++)
                {
                    if (summits[lane] != 0 && (where is null || where[x + lane, y])
                        && probe.Measure(sort.Channel, x + lane, y, sort.Sign, sort.Grain) is var peak
                        && peak.Contrast > deviations * peak.Noise)
                    {
                        peaks.Add(peak);
                    }
                }
            }
        }
    }
}
