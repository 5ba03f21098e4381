using ImpulseDenoise.Auto.Check;
using ImpulseDenoise.Auto.Dense;
using ImpulseDenoise.Auto.Filling;
using ImpulseDenoise.Auto.Scans;
using ImpulseDenoise.Auto.Spots;
using ImpulseDenoise.Auto.Spots.Series;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto;

/// <summary>
/// The whole of Auto and Fast: survey the page, let the specialist for its sort propose a repair, and check that repair.
/// The two methods differ only in their <see cref="ITools"/>. docs/how-auto-decides.md tells the same in words.
/// </summary>
internal sealed class Flow(ITools tools)
{
    /// <summary>From this density on, counted noise is plain to see, and any repair is better than none.</summary>
    private const double BeyondChecking = 0.03;

    public static Flow Auto { get; } = new(new LearnedTools());

    public static Flow Fast { get; } = new(new ClassicalTools());

    /// <summary>Whether other frames can speak for a page. What recurs on paper or in data was put there on purpose.</summary>
    public static bool MayBeFromCamera(Page page) =>
        !page.Levels.IsTwoValued && page.Levels.Span > 0 && DataArray.Reason(page) is null && !page.IsPaper;

    /// <summary>Is there noise, which, and how sure? Pages of one file are evidence for each other.</summary>
    public Case[] Judge(IReadOnlyList<Frame> frames, Overrides overrides, IReadOnlyList<SeriesEvidence?>? series, ParallelOptions work)
    {
        Page[] pages = [.. frames.Select(frame => new Page(frame, overrides.CriteriaFor(frame), work))];
        Verdict[] verdicts = overrides.Model is { } model
            ? [.. pages.Select((page, i) => Assume(page, model, series?[i]))]
            : Outcome.WeighTogether(pages, [.. pages.Select((page, i) => Decide(page, series?[i]))]);
        return [.. pages.Zip(verdicts, (page, verdict) => Conclude(page, verdict, overrides))];
    }

    /// <summary>With what? The findings may also be a user's mask, or another method's.</summary>
    public Frame Fill(Frame frame, Findings findings, ParallelOptions work)
    {
        if (!findings.Masks.Distinct().Any(mask => mask.Any()))
        {
            return frame;
        }

        // Smear changes samples beside those that are flagged.
        bool isSmear = findings.Diagnosis?.Model == NoiseModel.JpegSmear;
        if (findings is { IsSettled: true, Proposal: { } settled })
        {
            return Patch.Flagged(frame, settled, isSmear ? MaskLogic.Differences(frame, settled) : findings.Masks);
        }

        if (TwoTones.Of(frame, findings) is { } tones)
        {
            return tones.Restore(frame, findings, work);
        }

        return isSmear ? tools.Desmear(frame, findings, work) : tools.Fill(frame, findings, work);
    }

    /// <summary>On a page of two tones, the largest speck that the user names is an order.</summary>
    private static Verdict? OrderedIslands(Page page) =>
        page.Levels.IsTwoValued && page.Criteria.MaxSpeckSize is { } largest ? Specks.UpTo(page, largest) : null;

    /// <summary>Whether the spots are only the plainest part of a dense noise that was likely, but not sure.</summary>
    private static bool ArePartOf(Verdict spots, Verdict earlier) =>
        spots.Diagnosis.Model == NoiseModel.HotPixels && !earlier.IsHarmful && earlier.LogOdds > Odds.Sure
        && earlier.Diagnosis.Density > BeyondChecking;

    /// <summary>The first verdict that is sure and passes the check stands. Failing that, the likeliest harmless one does.</summary>
    private Verdict Decide(Page page, SeriesEvidence? series)
    {
        if (page.Levels.Span == 0)
        {
            return Verdict.Clean("Every pixel has the same value.");
        }

        if (OrderedIslands(page) is { } islands)
        {
            return islands;
        }

        if (DataArray.Reason(page) is { } reason)
        {
            return Verdict.Clean(reason);
        }

        List<Verdict> unsure = [Verdict.Clean(Verdict.NothingButDetail)];
        foreach (Verdict proposed in Proposals(page, series))
        {
            Verdict verdict = Outcome.IsSure(proposed) ? Try(page, proposed, checks: true) : proposed;
            if (Outcome.IsSure(verdict))
            {
                Verdict? dense = series is { Frames: > 0 } ? null : unsure.Find(earlier => ArePartOf(verdict, earlier));
                return dense is null ? verdict : Seconded(page, dense);
            }

            unsure.Add(verdict);
        }

        return unsure.OrderBy(verdict => verdict.IsHarmful ? Math.Min(verdict.LogOdds, double.Epsilon) : verdict.LogOdds).Last();
    }

    /// <summary>Spots bear out the dense noise that they are part of. Where a mistake costs most, that is not enough.</summary>
    private Verdict Seconded(Page page, Verdict dense) =>
        dense.Needed < Odds.Surest ? Try(page, dense with { Needed = Odds.Sure }, checks: true) : dense;

    /// <summary>The specialists for this sort of page, each asked only if those before it were not sure.</summary>
    private IEnumerable<Verdict> Proposals(Page page, SeriesEvidence? series)
    {
        if (BlankPage.Examine(page) is { } blank)
        {
            yield return blank;
        }

        var dense = new DenseSpecialist(page, tools);
        foreach (Verdict verdict in dense.Proposals())
        {
            yield return verdict;
        }

        if (page.IsPaper)
        {
            yield return ScanSpecialist.Propose(page);
            yield break;
        }

        Verdict spots = SpotSpecialist.Propose(page, series);
        bool areLone = series is not { Frames: > 0 } && spots.Diagnosis.Model == NoiseModel.HotPixels;
        if (areLone && Outcome.IsSure(spots) && dense.InPlaceOf(spots) is { } crowd)
        {
            yield return crowd;
        }

        // An icon is full of dots, and the judge of tiles sees all of it. So that must be sure too.
        bool isIcon = areLone && page is { IsFinished: true, IsTiny: true };
        yield return isIcon ? spots with { LogOdds = Math.Min(spots.LogOdds, dense.LogOdds) } : spots;
    }

    /// <summary>A model that the user names picks the specialist, which still weighs each mark or spot.</summary>
    private Verdict Assume(Page page, NoiseModel model, SeriesEvidence? series)
    {
        if (page.Levels.Span == 0)
        {
            return Decide(page, series);
        }

        var dense = new DenseSpecialist(page, tools);
        Verdict? islands = model is NoiseModel.Speckle or NoiseModel.SaltAndPepper ? OrderedIslands(page) : null;
        Verdict verdict = islands ?? model switch
        {
            NoiseModel.HotPixels => SpotSpecialist.Propose(page, series),
            NoiseModel.Speckle => dense.Flips() ?? ScanSpecialist.Propose(page),
            _ => dense.Assume(model),
        };
        string evidence = verdict.Diagnosis.Reason;
        string reason = $"The model was given; {char.ToLowerInvariant(evidence[0])}{evidence.Substring(1)}";
        Diagnosis given = verdict.Diagnosis with { Model = model, Reason = reason };
        return verdict with { Diagnosis = given, LogOdds = Odds.Certain, Doubt = null, IsHarmful = false };
    }

    /// <summary>A page in doubt can yet be repaired, by its fellows' evidence or the user's word, but never unchecked.</summary>
    private Case Conclude(Page page, Verdict verdict, Overrides overrides)
    {
        if (Outcome.Of(verdict, overrides.IncludeSuspected).Model != NoiseModel.None)
        {
            verdict = Try(page, verdict, checks: overrides.Model is null);
        }

        Diagnosis outcome = Outcome.Of(verdict, overrides.IncludeSuspected);
        return new(page, outcome, () => outcome.Model == NoiseModel.None ? Findings.None(page.Frame) : verdict.Find(page.Frame));
    }

    /// <summary>Makes a repair that is still pending, gives back any print that it took, and lets the check have the last word.</summary>
    private Verdict Try(Page page, Verdict verdict, bool checks)
    {
        Diagnosis noise = verdict.Diagnosis;
        bool isPaper = verdict is Verdict.Pending { IsDense: true } && page.IsPaper;
        bool isPlain = verdict.IsDense && noise.Model != NoiseModel.Mixed
            && noise.Density >= BeyondChecking && verdict.LogOdds >= Odds.Plain;
        if (verdict is not Verdict.Pending || (isPlain && !isPaper))
        {
            return verdict;
        }

        Findings findings = verdict.Find(page.Frame);
        noise = findings.Diagnosis is { } exact && checks ? exact : noise with { Density = (findings.Diagnosis ?? noise).Density };
        Frame repaired = Fill(page.Frame, findings with { Diagnosis = noise }, page.Work);
        repaired = isPaper ? ScanSpecialist.SparePrint(page, repaired) : repaired;
        Objection? objection = checks && !isPlain ? RepairCheck.Of(page, repaired, noise, isPaper) : null;
        bool isRedrawn = isPaper && noise.Model != NoiseModel.JpegSmear;
        IReadOnlyList<Mask> masks = isRedrawn ? MaskLogic.Differences(page.Frame, repaired) : findings.Masks;
        return new Verdict.Found(noise, new Findings(masks) { Proposal = repaired, IsSettled = true })
        {
            LogOdds = verdict.LogOdds,
            Needed = verdict.Needed,
            Doubt = objection is { IsHarm: false } && this == Fast ? $"{objection.Reason}, so try Auto" : objection?.Reason,
            IsHarmful = objection is { IsHarm: true },
        };
    }
}
