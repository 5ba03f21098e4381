using ImpulseDenoise.Auto.Dense.Finding;
using ImpulseDenoise.Auto.Filling;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto;

/// <summary>
/// The whole of Auto and Fast: judge each page, find the noisy samples of those that it is sure of, and fill them.
/// The two methods differ only in their <see cref="ITools"/>. docs/how-auto-decides.md tells the same in words.
/// </summary>
internal sealed class Flow(ITools tools)
{
    private const int MostRounds = 6;

    public static Flow Auto { get; } = new(new LearnedTools());

    public static Flow Fast { get; } = new(new ClassicalTools());

    /// <summary>Is there noise, which, and how sure? Pages of one file are evidence for each other.</summary>
    public Case[] Judge(IReadOnlyList<Frame> frames, Overrides overrides, ParallelOptions work)
    {
        Page[] pages = [.. frames.Select(frame => new Page(frame, overrides.CriteriaFor(frame), work))];
        Verdict[] verdicts = overrides.Model is { } model
            ? [.. pages.Select(page => new Examination(page).Assume(model))]
            : Outcome.WeighTogether(pages, [.. pages.Select(page => new Examination(page).Decide())]);
        Case Conclude(Page page, Verdict verdict) => new(page, verdict, Outcome.Of(verdict, overrides.IncludeSuspected));
        return [.. pages.Zip(verdicts, Conclude).Select(judged => tools.Accept(judged, overrides))];
    }

    /// <summary>Which samples? None, on a page that is clean or in doubt.</summary>
    public Findings Find(Case judged, Overrides overrides)
    {
        Findings findings = FindOnce(judged);
        if (judged.Outcome.Model != NoiseModel.None && !judged.Verdict.IsWhole && overrides.Model is null)
        {
            findings = LookAgain(judged.Page, findings);
        }

        return (judged.Page.NonFinite?.Overrule(findings) ?? findings) with { Diagnosis = judged.Diagnosis };
    }

    /// <summary>With what? The findings may also be a user's mask, or another method's.</summary>
    public Frame Fill(Frame frame, Findings findings, ParallelOptions work)
    {
        if (!findings.Masks.Distinct().Any(mask => mask.Any()))
        {
            return frame;
        }

        if (findings is { IsSettled: true, Proposal: { } settled })
        {
            return Patch.Flagged(frame, settled, findings.Masks);
        }

        if (TwoTones.Of(frame, findings) is { } tones)
        {
            return tones.Restore(frame, findings, work);
        }

        return findings.Diagnosis?.Model == NoiseModel.JpegSmear ? tools.Desmear(frame, findings, work) : tools.Fill(frame, findings, work);
    }

    private Findings FindOnce(Case judged)
    {
        Page page = judged.Page;
        Findings findings = judged.Verdict switch
        {
            _ when judged.Outcome.Model == NoiseModel.None => Findings.None(page.Frame),
            Verdict.Found found => found.Findings,
            Verdict.Extremes extremes => new(new ExtremeFinder(page.Frame, page.Levels, extremes, page.Criteria, page.Work).Find()),
            Verdict.Outliers outliers => tools.FindOutliers(page, outliers),
            _ => tools.FindIrregular(page, (Verdict.Irregular)judged.Verdict),
        };
        return findings with { Diagnosis = judged.Outcome };
    }

    /// <summary>Noise of several sizes hides some of itself. What a second run would repair is found now.</summary>
    private Findings LookAgain(Page page, Findings findings)
    {
        Frame repaired = Fill(page.Frame, findings, page.Work);
        for (int round = 0; round < MostRounds; round++)
        {
            Page rest = page.With(repaired);
            Verdict verdict = new Examination(rest).Decide();
            Case next = tools.Accept(new(rest, verdict, Outcome.Of(verdict, includeSuspected: false)), new Overrides());
            if (next.Outcome.Model == NoiseModel.None)
            {
                break;
            }

            repaired = Fill(repaired, FindOnce(next), page.Work);
            findings = new(MaskLogic.Differences(page.Frame, repaired));
        }

        // Smear changes samples beside those that are flagged.
        return findings.Diagnosis?.Model == NoiseModel.JpegSmear ? findings : findings with { Proposal = repaired, IsSettled = true };
    }
}
