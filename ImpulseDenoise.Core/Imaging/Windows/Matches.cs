using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Imaging;

/// <summary>
/// Counts the neighbours, centre excluded, whose value lies within a tolerance of the centre's. The radius is at most 7, to fit a byte.
/// </summary>
internal static class Matches
{
    public static int Count<T>(Window<T> window, int radius, float tolerance) where T : unmanaged
    {
        int count = 0;
        for (int dy = -radius; dy <= radius; dy++)
        {
            for (int dx = -radius; dx <= radius; dx++)
            {
                count += (dx | dy) != 0 && Math.Abs(window[dx, dy] - window[0, 0]) <= tolerance ? 1 : 0;
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Count<T>(Window<T> window, int radius, Vector<T> tolerance) where T : unmanaged
    {
        Vector<T> centre = window.Samples(0, 0), count = default;
        for (int dy = -radius; dy <= radius; dy++)
        {
            for (int dx = -radius; dx <= radius; dx++)
            {
                Vector<T> distance = VectorMath<T>.Distance(window.Samples(dx, dy), centre);
                count = VectorMath<T>.Tally(count, Vector.LessThanOrEqual(distance, tolerance));
            }
        }

        return WithoutCentre(count);
    }

    /// <summary>The same with no tolerance, in half the instructions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> CountEqual<T>(Window<T> window, int radius) where T : unmanaged
    {
        Vector<T> centre = window.Samples(0, 0), count = default;
        for (int dy = -radius; dy <= radius; dy++)
        {
            for (int dx = -radius; dx <= radius; dx++)
            {
                count = VectorMath<T>.Tally(count, Vector.Equals(window.Samples(dx, dy), centre));
            }
        }

        return WithoutCentre(count);
    }

    // The centre matched itself, unless it is NaN.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> WithoutCentre<T>(Vector<T> count) where T : unmanaged => Vector.Max(count, Vector<T>.One) - Vector<T>.One;
}
