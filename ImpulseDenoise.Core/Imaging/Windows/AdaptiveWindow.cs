using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Imaging;

/// <summary>
/// The window of the adaptive median filter: the smallest whose median is neither its minimum nor its maximum, else the largest allowed.
/// </summary>
internal struct AdaptiveWindow
{
    private int _atMin, _atMax;

    public int Radius { get; private set; }

    public float Min { get; private set; }

    public float Max { get; private set; }

    public readonly int Length => ((2 * Radius) + 1) * ((2 * Radius) + 1);

    public readonly bool MedianIsExtreme => Math.Max(_atMin, _atMax) > Length / 2;

    [MethodImpl(Jit.Hot)]
    public static AdaptiveWindow Grow<T>(Window<T> window, int maxRadius) where T : unmanaged
    {
        var grown = new AdaptiveWindow { Min = float.PositiveInfinity, Max = float.NegativeInfinity };
        grown.Add(window[0, 0]);
        do
        {
            int r = ++grown.Radius;
            for (int i = -r; i < r; i++)
            {
                grown.Add(window[i, -r]);
                grown.Add(window[r, i]);
                grown.Add(window[-i, r]);
                grown.Add(window[-r, -i]);
            }
        }
        while (grown.MedianIsExtreme && grown.Radius < maxRadius);

        return grown;
    }

    /// <summary>The median of the window that this was grown in.</summary>
    [MethodImpl(Jit.Hot)]
    public readonly float Median<T>(Window<T> window) where T : unmanaged
    {
        if (MedianIsExtreme)
        {
            return _atMin > Length / 2 ? Min : Max;
        }

        // A large window is nearly all minima and maxima, which need no sorting.
        Span<float> values = window.Square(Radius, stackalloc float[Length]);
        int count = 0;
        foreach (float value in values)
        {
            values[count] = value;
            count += value == Min || value == Max ? 0 : 1;
        }

        Order.Sort(values.Slice(0, count));
        return values[(Length / 2) - _atMin];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(float value)
    {
        if (value <= Min)
        {
            (_atMin, Min) = (value == Min ? _atMin + 1 : 1, value);
        }

        if (value >= Max)
        {
            (_atMax, Max) = (value == Max ? _atMax + 1 : 1, value);
        }
    }
}
