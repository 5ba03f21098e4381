using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>Finds and repairs damage of any kind in one plane, as tools/trainer/dense/general.py does.</summary>
/// <param name="plane">The noisy plane.</param>
/// <param name="where">The pixels that may change, or null for all.</param>
/// <param name="criteria">The user's overrides.</param>
/// <param name="work">Threads and cancellation.</param>
internal sealed unsafe class GeneralModel(Plane plane, Mask? where, Criteria criteria, ParallelOptions work)
    : FindingModel(Networks.General, plane, work)
{
    /// <summary>A sample is marked at a probability of a fifth. One that is so doubtful is moved only a fifth of the way.</summary>
    private const float LeastOdds = 0.25f;

    /// <summary>Samples this far apart make a median that a mark of up to 4x4 cannot sway.</summary>
    private const int WideStep = 2;

    private readonly float _leastLogOdds = (float)Math.Log(LeastOdds * criteria.Odds);
    private Grid _wide = null!;

    protected override Mask[]? Wanted { get; } = where is null ? null : [where];

    /// <summary>Flags a page channel by channel, within a mask or all over, and proposes what the noise hid.</summary>
    public static Findings Find(Page page, Mask? where) =>
        Find(page.Frame, plane => new GeneralModel(plane.WithRange(page.Shown), where, page.Criteria, page.Work));

    [MethodImpl(Jit.Hot)]
    protected override void Describe(Area window, Cells features)
    {
        base.Describe(window, features);
        Medians[0].Median(_wide = NewGrid(window), WideStep);
        for (int y = 0; y < window.Height; y++)
        {
            float* near = Medians[0].Row(y), wide = _wide.Row(y);
            for (int x = 0; x < window.Width; x++)
            {
                features.At(x, y)[FeaturesPerChannel] = 5 * (near[x] - wide[x]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    protected override void Conclude(Area window, Cells output, int left, int y, int count)
    {
        float* noisy = Noisy[0].Row(y), near = Medians[0].Row(y), wide = _wide.Row(y);
        for (int x = left, row = window.Y + y; x < left + count; x++)
        {
            float* answer = output.At(x, y);
            float logOdds = 4 * answer[0], value = near[x] + (0.1f * answer[1]) + (answer[2] * (wide[x] - near[x]));
            if (logOdds > _leastLogOdds && (where is null || where[window.X + x, row]) && criteria.Allows(noisy[x] > value))
            {
                Replace(window.X + x, row, noisy[x], value, logOdds);
            }
        }
    }
}
