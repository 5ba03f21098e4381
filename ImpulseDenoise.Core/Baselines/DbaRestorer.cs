using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Baselines;

/// <summary>
/// The decision-based algorithm: the 3x3 median unless that is black or white too, else the sample before.
/// It reads its own output, so it runs on one thread.
/// </summary>
internal sealed class DbaRestorer : PlaneRestorer
{
    [MethodImpl(Jit.Hot)]
    protected override Plane<T> Restore<T>(Plane<T> plane, Mask mask, ParallelOptions work)
    {
        Plane<T> result = plane.Copy();
        var extremes = new Extremes<T>(plane.Range);
        Span<float> window = stackalloc float[9];
        for (int index = mask.NextFlag(0); index >= 0; index = mask.NextFlag(index + 1))
        {
            work.CancellationToken.ThrowIfCancellationRequested();
            int x = index % plane.Width, y = index / plane.Width;
            result.ReadSquare(x, y, window);
            float before = x > 0 ? result[x - 1, y] : result[0, Math.Max(0, y - 1)], median = Order.Median(window);
            result[x, y] = extremes.Contain(median) ? before : median;
        }

        return result;
    }
}
