using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>Names and measures the textbook noises by counting, which is exact where a network could only estimate.</summary>
internal sealed class Textbook(Page page)
{
    /// <summary>Samples enough for a density that is good to a few tenths of a point.</summary>
    private const int Samples = 131072;

    /// <summary>A model that the user names is assumed to hit at least this share of the samples at each end.</summary>
    private const double LeastRate = 0.002;

    /// <summary>In levels: the width assumed for ranged noise that the user names, if the page shows none.</summary>
    private const int UsualShelf = 8;

    /// <summary>Light noise of other kinds can show a shelf by chance, so the judge must give the ends this probability.</summary>
    private const double PossiblyRanged = 0.1;

    /// <summary>Under this density, a picture's own detail can be much of the profile.</summary>
    private const double Light = 0.03;

    /// <summary>Above this density, too few impulses stand alone for their profile to mean much.</summary>
    private const double Heavy = 0.3;

    /// <summary>JPEG leaves up to half of its impulses exactly black or white. Over this share, they have not been through it.</summary>
    private const double MostlyExact = 0.72;

    /// <summary>Over this share of exactly black or white impulses, there are no random values among them either.</summary>
    private const double NearlyAllExact = 0.95;

    /// <summary>From this probability, the judge holds salt-and-pepper to be possible.</summary>
    private const double Possible = 0.02;

    /// <summary>From this probability, the judge expects it.</summary>
    private const double Expected = 0.4;

    /// <summary>Counting alone proves noise where black and white each strike at least this share of the samples.</summary>
    private const double ProvenAtEachEnd = 0.07;

    /// <summary>For such a proof, at most this share of the page may be black or white for other reasons than the noise.</summary>
    private const double MostUnexplained = 0.04;

    /// <summary>Under such noise, this many pixels hold enough lone impulses to show that there is no other kind.</summary>
    private const int PixelsForProof = 12288;

    /// <summary>The proof takes at least this many lone impulses.</summary>
    private const int FewestForProof = 24;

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

    private OutlierSurvey Outliers => field ??= new(page.Frame, page.Levels, Pixels);

    private ExtremeNoise Extremes => field ??= new(page.Frame, page.Levels, page.Criteria, 0, Pixels);

    private int Pixels => Samples / Math.Min(page.Frame.Color.Count, 2);

    private NoiseModel ExtremeModel => page.IsBilevel ? NoiseModel.Speckle : NoiseModel.SaltAndPepper;

    /// <summary>
    /// Salt-and-pepper so dense and even that no judge need look: it is on a shaded picture, which a dither, halftone or code is not,
    /// it accounts for nearly all the black and white of the page, and no other impulses come with it.
    /// </summary>
    public EndNoise? ProvedByCounting()
    {
        bool mayBeDense = !page.Levels.IsTwoValued && !page.IsTiny
            && page.ShareAt(page.Levels.Low) > ProvenAtEachEnd && page.ShareAt(page.Levels.High) > ProvenAtEachEnd;
        if (!mayBeDense || !Extremes.IsPresent || !Extremes.IsOnShades || Extremes.Unexplained > MostUnexplained)
        {
            return null;
        }

        EndNoise noise = Extremes.Describe(NoiseModel.SaltAndPepper);
        return noise.Rates.All(rate => Math.Min(rate.Low, rate.High) > ProvenAtEachEnd)
            && new OutlierSurvey(page.Frame, page.Levels, PixelsForProof).Ends is { Total: >= FewestForProof, ExactShare: > NearlyAllExact }
            ? noise
            : null;
    }

    /// <summary>Samples at the ends of the scale that strike at one rate, if there are any, whatever else the page has.</summary>
    public EndNoise? AnyAtEnds() => Extremes.IsPresent ? Extremes.Describe(ExtremeModel) : null;

    /// <summary>Noise at or near the ends of the scale, if that explains nearly every lone impulse.</summary>
    /// <param name="probability">The judge's, of such noise. The higher it is, the more of the profile may be detail.</param>
    public EndNoise? AtTheEnds(double probability)
    {
        EndProfile ends = Outliers.Ends;
        if (ends.ShelfWidth() is > 0 and int width && Shelf(width) is { IsPresent: true } ranged
            && (probability > PossiblyRanged || ranged.Density >= Light))
        {
            return ranged.Describe(NoiseModel.Ranged);
        }

        if (!Extremes.IsPresent)
        {
            return null;
        }

        bool isLikely = probability > Possible && (ends.ExactShare > MostlyExact || Extremes.Density > Heavy);
        bool isUnrefuted = probability > Expected && Extremes.Density < Light && (ends.Total < FewestForProfile || !ends.Slopes);
        return ends is { Total: >= FewestForProfile, ExactShare: > NearlyAllExact } || isLikely || isUnrefuted
            ? Extremes.Describe(NoiseModel.SaltAndPepper)
            : null;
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
