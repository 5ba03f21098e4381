using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Imaging;

/// <summary>
/// The median, lane by lane, of up to nine unflagged samples among any number offered. It keeps the five smallest, which is enough.
/// </summary>
internal struct CleanMedian<T> where T : unmanaged
{
    private const int Capacity = 9;

    private Vector<T> _first, _second, _third, _fourth, _fifth, _count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CleanMedian() => _first = _second = _third = _fourth = _fifth = VectorMath<T>.Top;

    /// <summary>Merges two sorted lists. The kth is the least of the larger ends of all ways to take k from their two starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CleanMedian(in SortedFour<T> a, in SortedFour<T> b)
    {
        _count = a.Count + b.Count;
        _first = Vector.Min(a.First, b.First);
        _second = Vector.Min(Vector.Min(a.Second, b.Second), Vector.Max(a.First, b.First));
        _third = Least(a.Third, b.Third, Vector.Max(a.First, b.Second), Vector.Max(a.Second, b.First));
        _fourth = Least(
            Vector.Min(a.Fourth, b.Fourth), Vector.Max(a.First, b.Third), Vector.Max(a.Second, b.Second), Vector.Max(a.Third, b.First));
        _fifth = Least(
            Vector.Max(a.First, b.Fourth), Vector.Max(a.Second, b.Third), Vector.Max(a.Third, b.Second), Vector.Max(a.Fourth, b.First));
    }

    public readonly Vector<T> IsEmpty
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector.Equals(_count, Vector<T>.Zero);
    }

    public readonly Vector<T> Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Vector<T> lower = IfMore(8, _fifth, IfMore(6, _fourth, IfMore(4, _third, IfMore(2, _second, _first))));
            Vector<T> upper = IfMore(7, _fifth, IfMore(5, _fourth, IfMore(3, _third, IfMore(1, _second, _first))));
            return VectorMath<T>.Midpoint(lower, upper);
        }
    }

    /// <summary>
    /// The vector twin of the median of <see cref="Window{T}.NearestClean"/>, for flagged lanes. Lanes with no clean sample are
    /// set in <paramref name="none"/>, and lanes with too many in <paramref name="hard"/>.
    /// The last radius read is <paramref name="reach"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> OfNearest(Window<T> window, int maxRadius, out Vector<T> none, out Vector<T> hard, out int reach)
    {
        Vector<T> median = default;
        none = window.Flags(0, 0);
        hard = default;
        reach = 0;
        do
        {
            int r = ++reach;
            var ring = new CleanMedian<T>();
            for (int i = -r; i < r; i++)
            {
                ring.Add(window.Samples(i, -r), window.Flags(i, -r));
                ring.Add(window.Samples(r, i), window.Flags(r, i));
                ring.Add(window.Samples(-i, r), window.Flags(-i, r));
                ring.Add(window.Samples(-r, -i), window.Flags(-r, -i));
            }

            median = Vector.ConditionalSelect(none, ring.Value, median);
            hard |= none & Vector.GreaterThan(ring._count, VectorMath<T>.Of(Capacity));
            none &= ring.IsEmpty;
        }
        while (reach < maxRadius && VectorMath<T>.Any(none));

        return median;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector<T> samples, Vector<T> flagged)
    {
        _count = VectorMath<T>.Tally(_count, ~flagged);
        Vector<T> offered = Vector.ConditionalSelect(flagged, VectorMath<T>.Top, samples);
        _fifth = Vector.Min(_fifth, Vector.Max(_fourth, offered));
        _fourth = Vector.Min(_fourth, Vector.Max(_third, offered));
        _third = Vector.Min(_third, Vector.Max(_second, offered));
        _second = Vector.Min(_second, Vector.Max(_first, offered));
        _first = Vector.Min(_first, offered);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Least(Vector<T> a, Vector<T> b, Vector<T> c, Vector<T> d) => Vector.Min(Vector.Min(a, b), Vector.Min(c, d));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector<T> IfMore(int count, Vector<T> then, Vector<T> otherwise) =>
        Vector.ConditionalSelect(Vector.GreaterThan(_count, VectorMath<T>.Of(count)), then, otherwise);
}
