using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Imaging;

/// <summary>The mean of a 3x3 window.</summary>
internal static class BoxMean
{
    public static float One<T>(Window<T> window) where T : unmanaged
    {
        float sum = 0;
        for (int dy = -1; dy <= 1; dy++)
        {
            for (int dx = -1; dx <= 1; dx++)
            {
                sum += window[dx, dy];
            }
        }

        return sum / 9;
    }

    [MethodImpl(Jit.Hot)]
    public static Vector<T> Many<T>(Window<T> window) where T : unmanaged
    {
        Vector<float> floats = default;
        Vector<ushort> lowWords = default, highWords = default;
        Vector<uint> lowIntegers = default, highIntegers = default;
        for (int dy = -1; dy <= 1; dy++)
        {
            for (int dx = -1; dx <= 1; dx++)
            {
                if (typeof(T) == typeof(byte))
                {
                    Vector.Widen(Vector.AsVectorByte(window.Samples(dx, dy)), out Vector<ushort> low, out Vector<ushort> high);
                    lowWords += low;
                    highWords += high;
                }
                else if (typeof(T) == typeof(ushort))
                {
                    Vector.Widen(Vector.AsVectorUInt16(window.Samples(dx, dy)), out Vector<uint> low, out Vector<uint> high);
                    lowIntegers += low;
                    highIntegers += high;
                }
                else
                {
                    floats += Vector.AsVectorSingle(window.Samples(dx, dy));
                }
            }
        }

        if (typeof(T) == typeof(byte))
        {
            return (Vector<T>)(object)Vector.Narrow(Ninth(lowWords), Ninth(highWords));
        }

        if (typeof(T) == typeof(ushort))
        {
            return (Vector<T>)(object)Vector.Narrow(Ninth(lowIntegers), Ninth(highIntegers));
        }

        return (Vector<T>)(object)(floats / new Vector<float>(9));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ushort> Ninth(Vector<ushort> sums)
    {
        Vector.Widen(sums, out Vector<uint> low, out Vector<uint> high);
        return Vector.Narrow(Ninth(low), Ninth(high));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Ninth(Vector<uint> sums)
    {
        Vector<float> means = Vector.ConvertToSingle(Vector.AsVectorInt32(sums)) / new Vector<float>(9);
        return Vector.AsVectorUInt32(Vector.ConvertToInt32(means + new Vector<float>(0.5f)));
    }
}
