using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Baselines;

/// <summary>The median of the whole window, flagged samples included.</summary>
internal sealed class MedianRestorer : PlaneRestorer
{
    [Tunable("The side of the window.", 3, 21, Odd = true)]
    public int Window { get; set; } = 3;

    protected override Plane<T> Restore<T>(Plane<T> plane, Mask mask, ParallelOptions work) =>
        Sweep.Replace(plane, mask, new Kernel<T>(Window / 2), work);

    private readonly struct Kernel<T>(int radius) : IWindowKernel<T, float> where T : unmanaged
    {
        public int Margin => radius;

        private int Side => (2 * radius) + 1;

        public float One(Window<T> window) => Order.Median(window.Square(radius, stackalloc float[Side * Side]));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            hard = default;
            if (radius > 1)
            {
                return OfLargeWindow(window);
            }

            // With each row sorted, the median is the middle of the highest low, the middle middle and the lowest high.
            SortRow(window, -1, out Vector<T> low0, out Vector<T> middle0, out Vector<T> high0);
            SortRow(window, 0, out Vector<T> low1, out Vector<T> middle1, out Vector<T> high1);
            SortRow(window, 1, out Vector<T> low2, out Vector<T> middle2, out Vector<T> high2);
            Vector<T> highestLow = Vector.Max(low0, Vector.Max(low1, low2)), lowestHigh = Vector.Min(high0, Vector.Min(high1, high2));
            return Middle(highestLow, Middle(middle0, middle1, middle2), lowestHigh);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void SortRow(Window<T> window, int dy, out Vector<T> low, out Vector<T> middle, out Vector<T> high)
        {
            Vector<T> a = window.Samples(-1, dy), b = window.Samples(0, dy), c = window.Samples(1, dy);
            low = Vector.Min(Vector.Min(a, b), c);
            middle = Middle(a, b, c);
            high = Vector.Max(Vector.Max(a, b), c);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<T> Middle(Vector<T> a, Vector<T> b, Vector<T> c) =>
            Vector.Max(Vector.Min(a, b), Vector.Min(Vector.Max(a, b), c));

        /// <summary>Keeps the smaller half in order; its last member is the median.</summary>
        [MethodImpl(Jit.Hot)]
        private unsafe Vector<T> OfLargeWindow(Window<T> window)
        {
            int last = Side * Side / 2;
            byte* space = stackalloc byte[(last + 1) * Vector<byte>.Count];
            var smallest = new Span<Vector<T>>(space, last + 1);
            smallest.Fill(VectorMath<T>.Top);
            for (int dy = -radius; dy <= radius; dy++)
            {
                for (int dx = -radius; dx <= radius; dx++)
                {
                    Order.KeepSmallest(smallest, window.Samples(dx, dy));
                }
            }

            return smallest[last];
        }
    }
}
