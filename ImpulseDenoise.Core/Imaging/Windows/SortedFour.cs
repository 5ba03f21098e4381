using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Imaging;

/// <summary>Four samples in order, lane by lane. Those that are left out come last, as <see cref="VectorMath{T}.Top"/>.</summary>
internal readonly struct SortedFour<T> where T : unmanaged
{
    public readonly Vector<T> First, Second, Third, Fourth, Count;

    /// <summary>Sorts all four. The count, of those that are not left out, is only for callers that will ask for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SortedFour(Vector<T> a, Vector<T> b, Vector<T> c, Vector<T> d, Vector<T> count = default)
    {
        Count = count;
        (a, b, c, d) = (Vector.Min(a, b), Vector.Max(a, b), Vector.Min(c, d), Vector.Max(c, d));
        (First, Fourth) = (Vector.Min(a, c), Vector.Max(b, d));
        (a, b) = (Vector.Max(a, c), Vector.Min(b, d));
        (Second, Third) = (Vector.Min(a, b), Vector.Max(a, b));
    }

    /// <summary>Leaves out the samples that are black or white.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SortedFour(Vector<T> a, Vector<T> b, Vector<T> c, Vector<T> d, in Extremes<T> extremes)
    {
        Vector<T> count = default;
        (a, b) = (Admit(a, extremes, ref count), Admit(b, extremes, ref count));
        (c, d) = (Admit(c, extremes, ref count), Admit(d, extremes, ref count));
        this = new(a, b, c, d, count);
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

    /// <summary>The same four, leaving out only those that are flagged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SortedFour<T> Around(Window<T> window, int dx, int dy)
    {
        Vector<T> count = default;
        Vector<T> a = Admit(window, dx, dy, ref count), b = Admit(window, -dy, dx, ref count);
        Vector<T> c = Admit(window, -dx, -dy, ref count), d = Admit(window, dy, -dx, ref count);
        return new(a, b, c, d, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Admit(Window<T> window, int dx, int dy, ref Vector<T> count)
    {
        Vector<T> flagged = window.Flags(dx, dy), samples = window.Samples(dx, dy);
        count = VectorMath<T>.Tally(count, ~flagged);
        return typeof(T) == typeof(float) ? Vector.ConditionalSelect(flagged, VectorMath<T>.Top, samples) : samples | flagged;
    }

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
