using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Survey;

internal static class Selection
{
    /// <summary>
    /// The upper median of some whole vectors of values. Each guess is ranked by comparing it with all, which for a few dozen values
    /// is far quicker than sorting.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static float Median(Span<float> values)
    {
        if (!Vector.IsHardwareAccelerated)
        {
            float[] sorted = values.ToArray();
            Array.Sort(sorted);
            return sorted[sorted.Length / 2];
        }

        float tooLow = float.NegativeInfinity, tooHigh = float.PositiveInfinity;
        foreach (float guess in values)
        {
            if (guess <= tooLow || guess >= tooHigh)
            {
                continue;
            }

            Vector<int> lower = Vector<int>.Zero, notHigher = Vector<int>.Zero;
            for (int i = 0; i < values.Length; i += Vector<float>.Count)
            {
                Vector<float> some = Lanes.Load(ref values[0], i);
                lower -= Vector.LessThan(some, new Vector<float>(guess));
                notHigher -= Vector.LessThanOrEqual(some, new Vector<float>(guess));
            }

            if (Vector.Dot(lower, Vector<int>.One) > values.Length / 2)
            {
                tooHigh = guess;
            }
            else if (Vector.Dot(notHigher, Vector<int>.One) <= values.Length / 2)
            {
                tooLow = guess;
            }
            else
            {
                return guess;
            }
        }

        return tooHigh;
    }
}
