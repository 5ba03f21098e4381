using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Papers.Atirf;

/// <summary>The midpoint of the darkest and brightest clean sample in the smallest window that has any.</summary>
internal sealed class AtirfRestorer : PlaneRestorer
{
    [Tunable("The side of the largest window searched; a sample with no clean one in it is left as it is.", 3, 255, Odd = true)]
    public int MaxWindow { get; set; } = 41;

    protected override Plane<T> Restore<T>(Plane<T> plane, Mask mask, ParallelOptions work) =>
        Sweep.Replace(plane, mask, new Kernel<T>(MaxWindow / 2), work);

    private readonly struct Kernel<T>(int maxRadius) : IWindowKernel<T, float> where T : unmanaged
    {
        public int Margin => maxRadius;

        public float One(Window<T> window)
        {
            Span<float> clean = window.NearestClean(maxRadius, stackalloc float[8 * maxRadius]);
            Order.Sort(clean);
            return clean.IsEmpty ? window[0, 0] : (clean[0] + clean[clean.Length - 1]) * 0.5f;
        }

        [MethodImpl(Jit.Hot)]
        public Vector<T> Many(Window<T> window, out Vector<T> hard)
        {
            hard = default;
            Vector<T> result = window.Samples(0, 0), open = window.Flags(0, 0);
            for (int r = 1; r <= maxRadius && VectorMath<T>.Any(open); r++)
            {
                Vector<T> min = VectorMath<T>.Top, max = VectorMath<T>.Bottom;
                for (int i = -r; i < r; i++)
                {
                    Include(window, i, -r, ref min, ref max);
                    Include(window, r, i, ref min, ref max);
                    Include(window, -i, r, ref min, ref max);
                    Include(window, -r, -i, ref min, ref max);
                }

                Vector<T> found = open & Vector.LessThanOrEqual(min, max);
                result = Vector.ConditionalSelect(found, VectorMath<T>.Midpoint(min, max), result);
                open = Vector.AndNot(open, found);
            }

            return result;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Include(Window<T> window, int dx, int dy, ref Vector<T> min, ref Vector<T> max)
        {
            Vector<T> samples = window.Samples(dx, dy), flagged = window.Flags(dx, dy);
            min = Vector.Min(min, Vector.ConditionalSelect(flagged, VectorMath<T>.Top, samples));
            max = Vector.Max(max, Vector.ConditionalSelect(flagged, VectorMath<T>.Bottom, samples));
        }
    }
}
