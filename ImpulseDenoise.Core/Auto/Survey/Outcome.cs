using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>Turns evidence into one of three outcomes: sure, in doubt or clean.</summary>
internal static class Outcome
{
    /// <summary>The most log-odds that the other pages of a stack can add or take away.</summary>
    private const double MostSupport = 2.5;

    /// <summary>The confidence of a finding whose repair the check objects to.</summary>
    private const double Overruled = 0.51;

    private const int FewestFellows = 2;

    public static bool IsSure(Verdict verdict) => verdict.Doubt is null && verdict.LogOdds > verdict.Needed;

    /// <summary>Pages of one size came from one sensor or scanner, so each is evidence for the others.</summary>
    public static Verdict[] WeighTogether(IReadOnlyList<Page> pages, IReadOnlyList<Verdict> verdicts)
    {
        static (int, int, int) SortOf(Page page) => (page.Frame.Width, page.Frame.Height, page.Frame.Color.Count);
        static double Vote(Verdict verdict) => Math.Clamp(verdict.LogOdds, -MostSupport, MostSupport);
        Verdict[] weighed = [.. verdicts];
        foreach (int[] stack in Enumerable.Range(0, pages.Count).GroupBy(i => SortOf(pages[i])).Select(group => group.ToArray()))
        {
            double votes = stack.Sum(i => Vote(verdicts[i]));
            foreach (int i in stack.Where(i => stack.Length > FewestFellows && verdicts[i].Diagnosis.Model != NoiseModel.None))
            {
                weighed[i] = verdicts[i] with { LogOdds = verdicts[i].LogOdds + ((votes - Vote(verdicts[i])) / (stack.Length - 1)) };
            }
        }

        return weighed;
    }

    /// <summary>The diagnosis, whose model is None unless the page is to be repaired.</summary>
    public static Diagnosis Of(Verdict verdict, bool includeSuspected)
    {
        Diagnosis noise = verdict.Diagnosis with { Confidence = Math.Round(Odds.ToProbability(verdict.LogOdds), 4) };
        if (noise.Model == NoiseModel.None || IsSure(verdict))
        {
            return noise;
        }

        if (verdict.LogOdds <= 0)
        {
            return noise with { Model = NoiseModel.None, Density = 0, Reason = Verdict.NothingButDetail };
        }

        Diagnosis doubtful = noise with
        {
            Reason = $"{noise.Reason.TrimEnd('.')}, but {verdict.Doubt ?? "this may be the picture's own detail"}.",
            Confidence = Math.Min(noise.Confidence, verdict.Doubt is null ? 1 : Overruled),
        };
        return includeSuspected && !verdict.IsHarmful ? doubtful : Suspect(doubtful);
    }

    private static Diagnosis Suspect(Diagnosis noise) => noise with { Model = NoiseModel.None, Density = 0, Suspected = noise.Model };
}
