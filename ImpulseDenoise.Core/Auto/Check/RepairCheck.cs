using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Auto.Check;

/// <summary>Why a repair is not to be trusted.</summary>
/// <param name="Reason">The end of a sentence for users.</param>
/// <param name="IsHarm">Whether the repair would take something of the picture. Otherwise it only falls short.</param>
internal sealed record Objection(string Reason, bool IsHarm);

/// <summary>Compares a page before and after its repair. It only counts, and so shares no model with what it checks.</summary>
internal static class RepairCheck
{
    /// <summary>With fewer cases than this, a share says nothing.</summary>
    private const int Fewest = 8;

    /// <summary>A repair may move this many times the samples that its finding counted.</summary>
    private const double MostExcess = 4;

    /// <summary>A sample is far from another at this share of the page's span.</summary>
    private const float Far = 1 / 8f;

    /// <summary>From this share of the page on, black and white blots are the noise and not the picture.</summary>
    private const double Blotted = 0.05;

    /// <summary>A repair may leave this share of them.</summary>
    private const double MostBlotsLeft = 0.2;

    private const int Sampled = 4096;

    public static Objection? Of(Page before, Frame after, Diagnosis noise, bool isPaper)
    {
        Peak[] taken = [.. before.Peaks.Where(peak => peak.IsPlain && IsGone(peak, after))];
        if (!isPaper && OwnPoints.AreAmong(taken, before))
        {
            return new("a repair would take what look like the picture's own stars, particles or glints", IsHarm: true);
        }

        if (!isPaper && DrawnDots.Sign(taken, before, noise.Model) is { } sign)
        {
            return new(sign, IsHarm: true);
        }

        if (taken.Length > Fewest + (MostExcess * noise.Density * before.Frame.SampleCount))
        {
            return new("a repair would change far more than that", IsHarm: true);
        }

        return LeavesMost(before, after, noise, isPaper) ? new("a repair would leave much of that", IsHarm: false) : null;
    }

    private static bool IsGone(Peak peak, Frame after) => peak.Rise(after.Color[peak.Channel][peak.X, peak.Y]) < peak.Height / 2;

    private static bool LeavesMost(Page before, Frame after, Diagnosis noise, bool isPaper)
    {
        bool IsAtEnd(float value) => value == before.Levels.Low || value == before.Levels.High;
        float far = Far * before.Levels.Span;
        if (noise.Model == NoiseModel.SaltAndPepper && !isPaper)
        {
            Peak[] dots =
            [
                .. from peak in before.Peaks
                   let plane = before.Frame.Color[peak.Channel]
                   where peak.Height > far && IsAtEnd(plane[peak.X, peak.Y]) && Light.IsAlone(plane, peak)
                   select peak,
            ];
            return dots.Length >= Fewest && 2 * dots.Count(peak => IsGone(peak, after)) < dots.Length;
        }

        double Blots(Plane plane)
        {
            int stride = (plane.Length / Sampled) | 1;
            bool IsBlot(int x, int y) => IsAtEnd(plane[x, y]) && Math.Abs(plane[x, y] - Vicinity.Ring(plane, x, y).Ground) > far;
            return Enumerable.Range(0, plane.Length / stride)
                .Average(i => IsBlot(i * stride % plane.Width, i * stride / plane.Width) ? 1 : 0);
        }

        return noise.Model == NoiseModel.Mixed && !isPaper && Blots(before.Frame.Color[0]) is > Blotted and double blots
            && Blots(after.Color[0]) > MostBlotsLeft * blots;
    }
}
