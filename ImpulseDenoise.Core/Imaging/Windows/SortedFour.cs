using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Imaging;

/// <summary>Four samples in order, lane by lane. Those that are left out come last, as <see cref="VectorMath{T}.Top"/>.</summary>
internal readonly struct SortedFour<T> where T : unmanaged
{
    public readonly Vector<T> First, Second, Third, Fourth, Count;

    /// <summary>Leaves out the samples that are black or white.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SortedFour(Vector<T> a, Vector<T> b, Vector<T> c, Vector<T> d, in Extremes<T> extremes)
    {
        Count = default;
        (a, b) = (Admit(a, extremes, ref Count), Admit(b, extremes, ref Count));
        (c, d) = (Admit(c, extremes, ref Count), Admit(d, extremes, ref Count));
        (a, b, c, d) = (Vector.Min(a, b), Vector.Max(a, b), Vector.Min(c, d), Vector.Max(c, d));
        (First, Fourth) = (Vector.Min(a, c), Vector.Max(b, d));
        (a, b) = (Vector.Max(a, c), Vector.Min(b, d));
        (Second, Third) = (Vector.Min(a, b), Vector.Max(a, b));
    }

    public Vector<T> IsEmpty
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector.Equals(Count, Vector<T>.Zero);
    }

    public Vector<T> Median
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => VectorMath<T>.Midpoint(IfMore(2, Second, First), IfMore(3, Third, IfMore(1, Second, First)));
    }

    /// <summary>The neighbour at (dx, dy) and its three quarter turns, but for those that are flagged, black or white.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SortedFour<T> Around(Window<T> window, int dx, int dy, in Extremes<T> extremes) =>
        new(Unflagged(window, dx, dy), Unflagged(window, -dy, dx), Unflagged(window, -dx, -dy), Unflagged(window, dy, -dx), extremes);

    // With all its bits set, a sample is the largest integer or NaN, which are both extreme.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Unflagged(Window<T> window, int dx, int dy) => window.Samples(dx, dy) | window.Flags(dx, dy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Admit(Vector<T> samples, in Extremes<T> extremes, ref Vector<T> count)
    {
        Vector<T> admitted = extremes.Exclude(samples);
        count = VectorMath<T>.Tally(count, admitted);
        return Vector.ConditionalSelect(admitted, samples, VectorMath<T>.Top);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<T> IfMore(int count, Vector<T> then, Vector<T> otherwise) =>
        Vector.ConditionalSelect(Vector.GreaterThan(Count, VectorMath<T>.Of(count)), then, otherwise);
}
