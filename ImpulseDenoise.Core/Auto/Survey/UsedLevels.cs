using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using Plane = ImpulseDenoise.Imaging.Plane;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>The scale that a page really uses, which for 12-bit data in a 16-bit file is not the one it declares.</summary>
/// <param name="Low">The smallest sample.</param>
/// <param name="High">The largest sample.</param>
/// <param name="Step">The gap between neighbouring values that samples can take.</param>
/// <param name="Level">A 255th of the span of the picture without its two extreme values.</param>
/// <param name="Scale">From black to white: the span, unless that is too few steps to be the whole scale.</param>
/// <param name="IsTwoValued">Whether every sample is one of the extremes.</param>
internal readonly record struct UsedLevels(float Low, float High, float Step, float Level, float Scale, bool IsTwoValued)
{
    private const int SampledSites = 2048;

    public float Span => High - Low;

    /// <summary>Whether samples are finer than 8 bits, as a sensor's own data is.</summary>
    public bool IsDeep => Span > 300 * Step;

    /// <summary>Measures a page whose samples are all finite.</summary>
    public static UsedLevels Of(Frame frame) => frame.Color[0] switch
    {
        Plane<byte> => Of<byte>(frame),
        Plane<ushort> => Of<ushort>(frame),
        _ => Of<float>(frame),
    };

    /// <summary>Whether an extreme is black or white of the declared range, or of a smaller bit depth.</summary>
    public bool IsEndOfScale(bool high, Plane plane) => high
        ? High >= plane.Range.Max - (plane.Range.Span / 1000)
        || (!plane.IsFloat && High > byte.MaxValue && ((int)High & ((int)High + 1)) == 0)
        : Low <= plane.Range.Min + (plane.Range.Span / 1000);

    private static UsedLevels Of<T>(Frame frame) where T : unmanaged
    {
        T[][] planes = [.. frame.Color.Select(plane => ((Plane<T>)plane).Samples)];
        float low = float.MaxValue, high = float.MinValue;
        foreach (T[] samples in planes)
        {
            Widen(samples, ref low, ref high);
        }

        float span = high - low, innerLow = high, innerHigh = low;
        float finest = typeof(T) == typeof(float) ? span / 1e6f : 1, step = Math.Max(finest, span / byte.MaxValue);
        foreach (T[] samples in planes)
        {
            int stride = (samples.Length / SampledSites) | 1;
            for (int i = 1; i < samples.Length; i += stride)
            {
                float value = Sample.ToFloat(samples[i]), gap = Math.Abs(value - Sample.ToFloat(samples[i - 1]));
                step = gap >= finest && gap < step ? gap : step;
                innerLow = value > low && value < innerLow ? value : innerLow;
                innerHigh = value < high && value > innerHigh ? value : innerHigh;
            }
        }

        float least = Math.Min(byte.MaxValue * step, frame.Range.Span);
        float level = Math.Max(least, Math.Max(innerHigh - innerLow, span / 64)) / byte.MaxValue;
        bool isTwoValued = planes.All(samples => HoldsOnly(samples, Sample.FromFloat<T>(low), Sample.FromFloat<T>(high)));
        return new(low, high, step, level, Math.Max(span, least), isTwoValued);
    }

    [MethodImpl(Jit.Hot)]
    private static void Widen<T>(T[] samples, ref float low, ref float high) where T : unmanaged
    {
        Vector<T> least = new(samples[0]), most = least;
        int i = 0;
        for (; i <= samples.Length - Vector<T>.Count; i += Vector<T>.Count)
        {
            Vector<T> values = Lanes.Load(ref samples[0], i);
            least = Vector.Min(least, values);
            most = Vector.Max(most, values);
        }

        for (int lane = 0; lane < Vector<T>.Count; lane++)
        {
            float rest = Sample.ToFloat(samples[Math.Min(i + lane, samples.Length - 1)]);
            low = Math.Min(low, Math.Min(rest, Sample.ToFloat(least[lane])));
            high = Math.Max(high, Math.Max(rest, Sample.ToFloat(most[lane])));
        }
    }

    [MethodImpl(Jit.Hot)]
    private static bool HoldsOnly<T>(T[] samples, T low, T high) where T : unmanaged
    {
        Vector<T> lows = new(low), highs = new(high);
        int i = 0;
        for (; i <= samples.Length - Vector<T>.Count; i += Vector<T>.Count)
        {
            Vector<T> values = Lanes.Load(ref samples[0], i);
            if (Vector.AsVectorInt32(Vector.Equals(values, lows) | Vector.Equals(values, highs)) != new Vector<int>(-1))
            {
                return false;
            }
        }

        while (i < samples.Length
            && (Sample.ToFloat(samples[i]) == Sample.ToFloat(low) || Sample.ToFloat(samples[i]) == Sample.ToFloat(high)))
        {
            i++;
        }

        return i == samples.Length;
    }
}
