using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;

namespace ImpulseDenoise.Auto.Models;

/// <summary>Finds and repairs impulses of any value in one plane, as tools/trainer/dense/random_valued.py does.</summary>
/// <param name="plane">The noisy plane.</param>
/// <param name="probability">How likely a hit must be for the sample to be flagged.</param>
/// <param name="work">Threads and cancellation.</param>
internal sealed unsafe class RandomValuedModel(Plane plane, double probability, ParallelOptions work)
    : FindingModel(Networks.RandomValued, plane, work)
{
    private readonly float _leastOdds = (float)Math.Log(probability / (1 - probability));

    [MethodImpl(Jit.Hot)]
    protected override void Conclude(Area window, Cells output, int left, int y, int count)
    {
        var floats = Planes[0] as Plane<float>;
        float* noisy = Noisy[0].Row(y), median = Medians[0].Row(y);
        for (int x = left; x < left + count; x++)
        {
            float* answer = output.At(x, y);

            // The network saw black or white in place of a sample that is not finite, and may have found that plausible.
            float odds = floats is null || float.IsFinite(floats[window.X + x, window.Y + y]) ? 4 * answer[0] : float.PositiveInfinity;
            if (odds > _leastOdds)
            {
                Replace(window.X + x, window.Y + y, noisy[x], median[x] + (0.1f * answer[1]), odds);
            }
        }
    }
}
