using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Baselines;

/// <summary>
/// The adaptive centre-weighted median filter: a sample too far from any of four ever more centre-weighted 3x3 medians takes the plain one.
/// It reads its own output, so it runs on one thread.
/// </summary>
internal sealed class AcwmfDetector : RepairingDetector
{
    private const int Median = 4;

    [Tunable("The threshold for the plain median.")]
    public double Delta0 { get; set; } = 40;

    [Tunable("The threshold for the median that counts the centre three times.")]
    public double Delta1 { get; set; } = 25;

    [Tunable("The threshold for the median that counts the centre five times.")]
    public double Delta2 { get; set; } = 10;

    [Tunable("The threshold for the median that counts the centre seven times.")]
    public double Delta3 { get; set; } = 5;

    [Tunable("Each threshold rises by this share of the window's median absolute deviation.", 0, 10)]
    public double S { get; set; } = 0.1;

    [MethodImpl(Jit.Hot)]
    protected override (Mask Flagged, Plane<T> Repaired) Filter<T>(Plane<T> plane, ParallelOptions work)
    {
        float[] deltas = [.. new[] { Delta0, Delta1, Delta2, Delta3 }.Select(plane.Range.FromLevels)];
        (Mask flagged, Plane<T> result) = (new(plane.Width, plane.Height), plane.Copy());
        Span<float> window = stackalloc float[9];
        for (int y = 0; y < plane.Height; y++)
        {
            work.CancellationToken.ThrowIfCancellationRequested();
            for (int x = 0; x < plane.Width; x++)
            {
                result.ReadSquare(x, y, window);
                if (IsNoise(window, deltas))
                {
                    (flagged[x, y], result[x, y]) = (true, window[Median]);
                }
            }
        }

        return (flagged, result);
    }

    /// <summary>Sorts the window.</summary>
    [MethodImpl(Jit.Hot)]
    private bool IsNoise(Span<float> window, float[] deltas)
    {
        float centre = window[Median], median = Order.Median(window), excess = 0;
        for (int k = 0; k < deltas.Length; k++)
        {
            // Counting the centre 2k more times clamps it to the values k places either side of the median.
            float below = window[Median - k] - centre, above = centre - window[Median + k];
            excess = Math.Max(excess, (below > above ? below : above) - deltas[k]);
        }

        if (excess == 0)
        {
            return false;
        }

        Span<float> deviations = stackalloc float[window.Length];
        for (int i = 0; i < window.Length; i++)
        {
            deviations[i] = Math.Abs(window[i] - median);
        }

        return excess > S * Order.Median(deviations);
    }
}
