using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>Finds and repairs damage of any kind in one plane, or in three together, as tools/trainer/dense/general.py does.</summary>
/// <param name="planes">The noisy planes.</param>
/// <param name="where">The pixels that may change, or null for all.</param>
/// <param name="criteria">The user's overrides.</param>
/// <param name="work">Threads and cancellation.</param>
internal sealed unsafe class GeneralModel(Plane[] planes, Mask? where, Criteria criteria, ParallelOptions work)
    : BlindModel(planes.Length == 1 ? Networks.GreyGeneral : Networks.ColorGeneral, planes, work)
{
    /// <summary>A sample is marked at a probability of a fifth. One that is so doubtful is moved only a fifth of the way.</summary>
    private const float LeastOdds = 0.25f;

    /// <summary>Samples this far apart make a median that a mark of up to 4x4 cannot sway.</summary>
    private const int WideStep = 2;

    private readonly float _leastLogOdds = (float)Math.Log(LeastOdds * criteria.Odds);
    private readonly Grid[] _wide = new Grid[planes.Length];

    public Mask[] Flags { get; } = [.. planes.Select(plane => new Mask(plane.Width, plane.Height))];

    protected override Mask[]? Wanted { get; } = where is null ? null : [where];

    [MethodImpl(Jit.Hot)]
    protected override void Describe(Area window, Cells features)
    {
        base.Describe(window, features);
        Bands.ForEach(Planes.Length, Work, channel => Medians[channel].Median(_wide[channel] = NewGrid(window), WideStep));
        for (int y = 0; y < window.Height; y++)
        {
            for (int channel = 0; channel < Planes.Length; channel++)
            {
                float* near = Medians[channel].Row(y), wide = _wide[channel].Row(y);
                for (int x = 0; x < window.Width; x++)
                {
                    features.At(x, y)[(FeaturesPerChannel * Planes.Length) + channel] = 5 * (near[x] - wide[x]);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    protected override void Conclude(Area window, Cells output, int left, int y, int count)
    {
        int channels = Planes.Length, row = window.Y + y;
        for (int channel = 0; channel < channels; channel++)
        {
            float* noisy = Noisy[channel].Row(y), near = Medians[channel].Row(y), wide = _wide[channel].Row(y);
            for (int x = left; x < left + count; x++)
            {
                float* answer = output.At(x, y) + channel;
                float logOdds = 4 * answer[0];
                if (logOdds > _leastLogOdds && (where is null || where[window.X + x, row]))
                {
                    float value = near[x] + (0.1f * answer[channels]) + (answer[2 * channels] * (wide[x] - near[x]));
                    Mark(channel, window.X + x, row, noisy[x], noisy[x] + (Sigmoid(logOdds) * (value - noisy[x])));
                }
            }
        }
    }

    private void Mark(int channel, int x, int y, float noisy, float level)
    {
        if (criteria.Allows(noisy > level))
        {
            Results[channel][x, y] = Scale.Min + (level * Scale.Span);
            Flags[channel][x, y] = true;
        }
    }
}
