using ImpulseDenoise.Auto.Spots.Series;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using static System.FormattableString;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>A sensor's faults: bad sites, hits of radiation and dead lines, in deep frames, mosaics and developed photographs.</summary>
internal static class SpotSpecialist
{
    /// <summary>What is known for certain is filled first, so that it lends no weight to the frame's sharpest stars.</summary>
    public static Verdict Propose(Page page, SeriesEvidence? series)
    {
        Verdict? lines = DeadLines.Examine(page);
        if ((FromSeries(page, series) ?? (lines is not null && Outcome.IsSure(lines) ? lines : null)) is not { } known)
        {
            Verdict spots = LoneFrame.Propose(page);
            return lines is not null && !Outcome.IsSure(spots) && lines.LogOdds > spots.LogOdds ? lines : spots;
        }

        return new Verdict.Pending(known.Diagnosis, () => AddSpots(page, known)) { LogOdds = known.LogOdds };
    }

    /// <summary>The samples of every spot that a repair would take, whatever the page's verdict.</summary>
    public static IReadOnlyList<Mask> SureSamples(Page page) => LoneFrame.Propose(page).Find(page.Frame).Masks;

    private static Verdict.Found? FromSeries(Page page, SeriesEvidence? series)
    {
        (int sites, int hits) = (series?.Sites.Sum(samples => samples.Length) ?? 0, series?.Hits.Sum(samples => samples.Length) ?? 0);
        if (series is null || sites + hits == 0 || !series.Fits(page.Frame))
        {
            return null;
        }

        Mask[] masks = page.NewMasks();
        for (int channel = 0; channel < masks.Length; channel++)
        {
            Array.ForEach([.. series.Sites[channel], .. series.Hits[channel]], sample => masks[channel].Flags[sample] = Mask.Set);
        }

        string[] facts =
        [
            sites == 0 ? "" : $"{Wording.Count(sites, "bad pixel")} that stay while the scene moves",
            hits == 0 ? "" : $"{Wording.Count(hits, "pixel")} struck in this frame only",
        ];
        string reason = Invariant($"Comparing {series.Frames} frames shows {string.Join(", and ", facts.Where(fact => fact != ""))}.");
        return new(new(NoiseModel.HotPixels, page.ShareOf(masks), reason), masks);
    }

    private static Findings AddSpots(Page page, Verdict known)
    {
        Findings first = known.Find(page.Frame);
        Page rest = page.With(DefectFill.Of(page.Frame, [.. first.Masks], page.Work));
        Verdict spots = LoneFrame.Propose(rest);
        if (!Outcome.IsSure(spots))
        {
            return first with { Proposal = rest.Frame };
        }

        Findings more = spots.Find(rest.Frame);
        Mask[] masks = [.. first.Masks.Zip(more.Masks, MaskLogic.Or)];
        string reason = $"{known.Diagnosis.Reason} {more.Diagnosis!.Reason}";
        Diagnosis both = known.Diagnosis with { Density = page.ShareOf(masks), Reason = reason };
        return new(masks) { Proposal = more.Proposal, Diagnosis = both };
    }
}
