using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Imaging;

/// <summary>Tells the samples at, or within a margin of, black or white. NaN counts as extreme.</summary>
internal readonly struct Extremes<T> where T : unmanaged
{
    private readonly Vector<T> _lows;
    private readonly Vector<T> _highs;
    private readonly float _low;
    private readonly float _high;

    public Extremes(SampleRange range, double marginLevels = 0)
    {
        _low = range.Min + range.FromLevels(marginLevels);
        _high = range.Max - range.FromLevels(marginLevels);
        _lows = VectorMath<T>.AtMost(_low);
        _highs = VectorMath<T>.AtLeast(_high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contain(float sample) => !(sample > _low && sample < _high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<T> Contain(Vector<T> samples) => ~Exclude(samples);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<T> Exclude(Vector<T> samples) => Vector.GreaterThan(samples, _lows) & Vector.LessThan(samples, _highs);
}
