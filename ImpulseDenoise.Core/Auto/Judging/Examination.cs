using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using static System.FormattableString;

namespace ImpulseDenoise.Auto.Judging;

/// <summary>Decides which noise one page has, gathering each piece of evidence only when it is needed. Every sample must be finite.</summary>
internal sealed class Examination(Frame frame, UsedLevels levels, Criteria criteria, CancellationToken cancellation)
{
    /// <summary>Samples for the first look, which is all that most clean pages get, and for an estimate good to a few tenths of a point.</summary>
    private const int Glance = 6144, Study = 131072;

    /// <summary>Below this density, the specks are looked at one by one before they are called dense noise.</summary>
    private const double Sparse = 0.005;

    /// <summary>What a model that the user insists on is assumed to hit, at least.</summary>
    private const double LeastDensity = 0.004;

    private OutlierSurvey FirstLook => field ??= new(frame, levels, Pixels(Glance));

    private OutlierSurvey Outliers => field ??= new(frame, levels, Pixels(Study));

    private ExtremeNoise Extremes => field ??= new(frame, levels, criteria, 0, Pixels(Study));

    private SpeckCensus Census => field ??= new(frame, levels, criteria, cancellation);

    private ColourSpecks Blobs => field ??= new(frame, levels, criteria, complete: false);

    private bool IsBilevel => levels.IsTwoValued && (frame.BitDepth == 1 || levels.IsEndOfScale(false, frame.Color[0]) == levels.IsEndOfScale(true, frame.Color[0]));

    private NoiseModel ExtremeModel => IsBilevel ? NoiseModel.Speckle : NoiseModel.SaltAndPepper;

    public Verdict Decide() =>
        levels.Span == 0 ? Clean("Every sample has the same value.")
        : levels.IsTwoValued ? TwoValued()
        : (levels.Span >= levels.Scale / 8 && IsWorthStudy() ? Dense() : null) ?? FewSpecks() ?? Clean("No samples stand out more often than the picture's own detail explains.");

    /// <summary>The verdict when the user has named the model.</summary>
    public Verdict Assume(NoiseModel model)
    {
        Verdict verdict = model switch
        {
            NoiseModel.None => Clean(""),
            _ when levels.Span == 0 => Decide(),
            NoiseModel.SaltAndPepper => Extremes.Verdict(model, LeastDensity / 2),
            NoiseModel.Speckle when levels.IsTwoValued => Extremes.Verdict(model, LeastDensity / 2),
            NoiseModel.Ranged => Shelf(Outliers.Ends.ShelfWidth() is > 0 and var width ? width : 8).Verdict(model, LeastDensity / 2),
            NoiseModel.RandomValued => RandomValued(),
            NoiseModel.JpegSmear => Smear(),
            _ => Strewn(model),
        };
        return verdict with { Diagnosis = verdict.Diagnosis with { Reason = $"The model was given. {verdict.Diagnosis.Reason}".TrimEnd() } };
    }

    private static Verdict Clean(string reason) => new(new Diagnosis(NoiseModel.None, 0, reason));

    private int Pixels(int samples) => samples / Math.Min(frame.Color.Count, 2);

    private Verdict TwoValued()
    {
        if (Extremes.IsPresent)
        {
            return Extremes.Verdict(ExtremeModel);
        }

        if (criteria.MaxSpeckSize is { } largest && IslandsUpTo(largest) is { Length: > 0 } islands)
        {
            return new(new Diagnosis(ExtremeModel, DensityOf(islands), Invariant($"{islands.Length} island(s) have at most {largest} pixel(s)."))) { Specks = islands };
        }

        // Any real scan has a few stray dots, so a few count only on a page with nothing else on it.
        return IsBlankButForSpecks() && Census.Blatant.Count > 0
            ? Listed(Census.Specks)
            : Clean("The page has two tones, and lone pixels are too few or too orderly to be noise.");
    }

    private Speck[] IslandsUpTo(int largest) =>
    [
        .. from channel in Enumerable.Range(0, frame.Color.Count)
           from island in Islands.Of(frame.Color[channel], largest, cancellation)
           let tone = frame.Color[channel][island[0] % frame.Width, island[0] / frame.Width]
           where criteria.Allows(tone == levels.High)
           select new Speck(channel, island, tone, levels.Low + levels.High - tone, 0, 1, 1),
    ];

    private bool IsBlankButForSpecks()
    {
        // Where a sample of the page already holds much ink, the specks need not be counted.
        Plane plane = frame.Color[0];
        int stride = (plane.Length / 1024) | 1, ink = 0, seen = 0;
        for (int i = 0; i < plane.Length; i += stride, seen++)
        {
            ink += plane[i % plane.Width, i / plane.Width] == levels.Low ? 1 : 0;
        }

        if ((stride > 1 && Math.Min(ink, seen - ink) > seen / 64) || Census.Specks.Count == 0)
        {
            return false;
        }

        float peak = Census.Specks[0].Peak;
        float[] row = new float[frame.Width];
        long unexplained = -Census.Specks.Sum(speck => speck.Pixels.Length);
        for (int line = 0; line < frame.Height * frame.Color.Count && unexplained <= 0; line++)
        {
            frame.Color[line / frame.Height].ReadRow(0, line % frame.Height, row);
            unexplained += row.Count(value => value == peak);
        }

        return unexplained <= 0;
    }

    private bool IsWorthStudy()
    {
        // What is too sparse for the first look shows as specks.
        double hint = 0.001 * Math.Min(1, criteria.Odds);
        return FirstLook.Farthest.AtLeast > hint || FirstLook.Smeared.AtLeast > 2 * hint
            || new ExtremeNoise(frame, levels, criteria, 0, Pixels(Glance)).IsSuspected
            || SpeckCensus.Places(Census.Specks.Where(speck => speck.Fullness > 0.9 && speck.Pixels.Length <= 2)).Length >= 10;
    }

    private Verdict? Dense()
    {
        // JPEG leaves only half of its impulses at black or white, so a high share or rate there needs no second opinion.
        bool isHeavy = Extremes.Density > 0.3;
        if (Extremes.IsPresent && Extremes.Density > Sparse
            && (FirstLook.Ends is { Total: >= 40, ExactShare: > 0.95 } || (isHeavy && FirstLook.Ends.ShelfWidth() == 0)))
        {
            return SaltAndPepper();
        }

        EndProfile ends = Outliers.Ends;
        if (ends.ShelfWidth() is > 0 and var width && Shelf(width) is { IsPresent: true } ranged)
        {
            return ranged.Verdict(NoiseModel.Ranged);
        }

        // Under sparse noise the dots of small print blur the profile, and a few saturated zingers among many others mean little.
        // Clipped grain reaches the ends too, but never from far away or from calm ground.
        bool isSparse = Extremes.Density < Sparse;
        bool hasExtremes = Extremes.IsPresent && (!isSparse || 2 * Census.Defects.Count(IsExtreme) >= Census.Defects.Count)
            && (!isSparse || ends.Total * ends.ExactShare >= 4 || SpeckCensus.Places(Census.Specks.Where(IsExtreme)).Length >= 4);
        if (hasExtremes && (isHeavy || ends.Total < 8 || ends.ExactShare > 0.85 || (ends.ExactShare > (isSparse ? 0.3 : 0.6) && !ends.Slopes)))
        {
            return SaltAndPepper();
        }

        Rate smeared = Outliers.Smeared;
        if (smeared.AtLeast > 0.002 * criteria.Odds && smeared.Hits >= 16
            && ((smeared.AtLeast > Sparse && ends.Slopes && ends.ExactShare > 0.2 && Outliers.Farthest.Value > smeared.Value / 4) || JpegGrid.HasQuantisedImpulses(frame, levels)))
        {
            return Smear();
        }

        return IsRandomValued() && !(hasExtremes && Extremes.Density > 4 * Outliers.Farthest.Value) ? RandomValued() : hasExtremes ? SaltAndPepper() : null;
    }

    private bool IsRandomValued()
    {
        Rate above = Outliers.Above, below = Outliers.Below, farthest = Outliers.Farthest;
        double density = (above + below).Value;

        // Zingers are all on one side, and on a dark frame there is no room to see the other.
        bool isOneSided = above.AtMost < density / 3 || below.AtMost < density / 3 || Math.Min(above.Chances, below.Chances) * density < 3;
        return farthest.Hits >= 12 * criteria.Strictness && farthest.AtLeast > 0.0006 * criteria.Odds && farthest.AtMost > 0.7 * density
            && Outliers.Variety >= Math.Min(Math.Min(48, (above + below).Hits / 4), levels.Span / levels.Step / 2) && farthest.Chances >= 30 * frame.Color.Count
            && (density > Sparse || !isOneSided || !Census.IsWidespread);
    }

    private Verdict? FewSpecks()
    {
        IReadOnlyList<Speck> blatant = Census.Blatant;
        HashSet<int> places = [.. SpeckCensus.Places(blatant)];
        if (Census.IsWidespread || places.Count >= 8)
        {
            return Strewn(Census.Defects.Count(IsExtreme) >= 0.8 * Census.Defects.Count ? NoiseModel.SaltAndPepper : NoiseModel.HotPixels);
        }

        if (Blobs.AreDefects)
        {
            Speck[] specks = [.. BlobsInAllChannels()];
            return new(new Diagnosis(NoiseModel.HotPixels, DensityOf(specks), Invariant($"{Blobs.Specks.Count} lone spots are pure red, green or blue."))) { Specks = specks };
        }

        // A few plain defects show that the page has some, and then its other specks are suspect too.
        bool IsSuspect(Speck speck) => places.Contains(speck.Pixels[0]) || (places.Count >= 2 && speck.Fullness >= 0.8 && speck.Contrast >= levels.Scale / 8);
        return places.Count == 0 ? null : Listed([.. Census.Specks.Where(IsSuspect)]);
    }

    private Verdict.Extremes SaltAndPepper() => Extremes.Verdict(NoiseModel.SaltAndPepper) with { Specks = Extremes.Density < Sparse ? Census.Blatant : [] };

    private ExtremeNoise Shelf(int width)
    {
        // A shelf is whole 256ths of the scale; it stops just short of the next.
        float band = (width * levels.Span / byte.MaxValue) - (frame.Color[0].IsFloat && levels.IsDeep ? 0 : Math.Min(levels.Step, levels.Span / 256));
        return new(frame, levels, criteria, band, Pixels(Study));
    }

    private Verdict.Outliers RandomValued()
    {
        double density = (Outliers.Above + Outliers.Below).Value;
        string reason = Invariant($"Samples far from neighbours that agree take all values alike, as they would if {100 * density:G3}% were random.");
        return new(new(NoiseModel.RandomValued, density, reason), FavoursEnds: false, Outliers.IsShared);
    }

    private Verdict.Outliers Smear()
    {
        double density = Math.Max(Outliers.Smeared.Value, Outliers.SmearedOffBlanks.Value);
        string reason = Invariant($"About {100 * density:G3}% of samples are impulses that compression has blurred.");
        return new(new(NoiseModel.JpegSmear, density, reason), FavoursEnds: Outliers.Ends.ExactShare > 0.15, Outliers.IsShared);
    }

    private Verdict.Strewn Strewn(NoiseModel model) =>
        new(new Diagnosis(model, Census.Density, Invariant($"Sharp specks that stand far above the grain cover {100 * Census.Density:G3}% of the page.")))
        {
            Specks = [.. Census.Blatant, .. Blobs.AreDefects ? BlobsInAllChannels() : []],
        };

    private Verdict Listed(IReadOnlyList<Speck> specks)
    {
        bool atEnds = specks.All(speck => IsExtreme(speck) && levels.IsEndOfScale(speck.IsHigh, frame.Color[0]));
        string reason = Invariant($"Sharp specks stand alone and far above the grain, in {SpeckCensus.Places(specks).Length} place(s).");
        return new(new Diagnosis(atEnds ? ExtremeModel : NoiseModel.HotPixels, DensityOf(specks), reason)) { Specks = specks };
    }

    /// <summary>Once the plain blobs have shown the fault, fainter ones are taken too.</summary>
    private IEnumerable<Speck> BlobsInAllChannels() => new ColourSpecks(frame, levels, criteria with { Strictness = 0.6f * criteria.Strictness }, complete: true).Specks
        .Union(Blobs.Specks)
        .SelectMany(speck => Enumerable.Range(0, 3).Select(channel => speck with { Channel = channel }));

    private bool IsExtreme(Speck speck) => speck.Peak == (speck.IsHigh ? levels.High : levels.Low);

    private double DensityOf(IEnumerable<Speck> specks) =>
        (double)specks.GroupBy(speck => speck.Channel).Sum(plane => plane.SelectMany(speck => speck.Pixels).Distinct().Count()) / frame.SampleCount;
}
