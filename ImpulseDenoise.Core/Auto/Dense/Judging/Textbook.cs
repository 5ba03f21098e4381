using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>Names and measures the textbook noises by counting, which is exact where a network could only estimate.</summary>
internal sealed class Textbook(Page page)
{
    /// <summary>Samples enough for a density that is good to a few tenths of a point.</summary>
    private const int Samples = 131072;

    /// <summary>
    /// What a model that the user insists on is assumed to hit at each end, at least, and the band that it has if none shows.
    /// </summary>
    private const double LeastRate = 0.002;
    private const int UsualShelf = 8;

    /// <summary>Above this density, too few impulses stand alone for their profile to mean much.</summary>
    private const double Heavy = 0.3;

    /// <summary>
    /// JPEG leaves up to half of its impulses exactly black or white, and random values beside them dilute the share too.
    /// </summary>
    private const double MostlyExact = 0.72, NearlyAllExact = 0.95;

    /// <summary>The judge's probabilities from which salt-and-pepper is possible, and is expected.</summary>
    private const double Possible = 0.02, Expected = 0.4;

    /// <summary>Smeared impulses still favour the ends if this share of them is exactly there.</summary>
    private const double SomeExact = 0.15;

    /// <summary>Random values on a dark page are all bright too, so from this density on that says nothing.</summary>
    private const double Few = 0.007;

    /// <summary>Random values are never this many times as common above their neighbours as below.</summary>
    private const int OneSided = 30;

    /// <summary>With fewer lone impulses than this, their profile is chance.</summary>
    private const int FewestForProfile = 8;

    /// <summary>Whether outliers are as common above their neighbours as below, and do not crowd towards black and white.</summary>
    public bool AreValuesEven => Outliers.Above.AtMost >= Outliers.Below.Value / 2 && Outliers.Below.AtMost >= Outliers.Above.Value / 2
        && !Outliers.Ends.Slopes && Outliers.Ends.ExactShare < SomeExact;

    /// <summary>Whether outliers are few, and nearly all above their neighbours, as hot pixels are.</summary>
    public bool AreFewAndBright =>
        Outliers.Above.Hits > FewestForProfile * (1 + Outliers.Below.Hits) && (Outliers.Above + Outliers.Below).Value < Few;

    /// <summary>Whether outliers only ever add light, on a page that is light enough to show dark ones.</summary>
    public bool AreAllBright => Outliers.Above.Hits > OneSided * (1 + Outliers.Below.Hits) && !page.IsDarkField;

    private bool AreAllExact => Outliers.Ends is { Total: >= FewestForProfile, ExactShare: > NearlyAllExact };

    private OutlierSurvey Outliers => field ??= new(page.Frame, page.Levels, Pixels);

    private ExtremeNoise Extremes => field ??= new(page.Frame, page.Levels, page.Criteria, 0, Pixels);

    private int Pixels => Samples / Math.Min(page.Frame.Color.Count, 2);

    private NoiseModel ExtremeModel => page.IsBilevel ? NoiseModel.Speckle : NoiseModel.SaltAndPepper;

    /// <summary>Samples at the ends of the scale that strike at one rate, if there are any, whatever else the page has.</summary>
    public EndNoise? AnyAtEnds() => Extremes.IsPresent ? Extremes.Describe(ExtremeModel) : null;

    /// <summary>Noise at or near the ends of the scale, if that explains nearly every lone impulse.</summary>
    /// <param name="probability">The judge's, of such noise. The higher it is, the more of the profile may be detail.</param>
    public EndNoise? AtTheEnds(double probability)
    {
        EndProfile ends = Outliers.Ends;
        if (ends.ShelfWidth() is > 0 and int width && Shelf(width) is { IsPresent: true } ranged)
        {
            return ranged.Describe(NoiseModel.Ranged);
        }

        if (!Extremes.IsPresent)
        {
            return null;
        }

        bool isLikely = probability > Possible && (ends.ExactShare > MostlyExact || Extremes.Density > Heavy);
        bool isUnrefuted = probability > Expected && (ends.Total < FewestForProfile || !ends.Slopes);
        return AreAllExact || isLikely || isUnrefuted ? Extremes.Describe(NoiseModel.SaltAndPepper) : null;
    }

    /// <summary>Noise at the ends of the scale, of a model that the user has named.</summary>
    public EndNoise AssumeEnds(NoiseModel model) => model == NoiseModel.Ranged
        ? Shelf(Outliers.Ends.ShelfWidth() is > 0 and int width ? width : UsualShelf).Describe(model, LeastRate)
        : Extremes.Describe(model, LeastRate);

    public OutlierNoise RandomValued()
    {
        double density = (Outliers.Above + Outliers.Below).Value;
        string reason = $"{Wording.Share(density)} have a random value that does not fit the picture.";
        return new(new(NoiseModel.RandomValued, density, reason), FavoursEnds: false, Outliers.IsShared);
    }

    public OutlierNoise Smear()
    {
        double density = Math.Max(Outliers.Smeared.Value, Outliers.SmearedOffBlanks.Value);
        string reason = $"{Wording.Share(density)} are stray dots that JPEG compression has smeared.";
        return new(new(NoiseModel.JpegSmear, density, reason), FavoursEnds: Outliers.Ends.ExactShare > SomeExact, Outliers.IsShared);
    }

    private ExtremeNoise Shelf(int width)
    {
        // A shelf is whole 256ths of the scale; it stops just short of the next.
        UsedLevels levels = page.Levels;
        float shortfall = page.Frame.Color[0].IsFloat && levels.IsDeep ? 0 : Math.Min(levels.Step, levels.Span / 256);
        return new(page.Frame, levels, page.Criteria, (width * levels.Span / byte.MaxValue) - shortfall, Pixels);
    }
}
