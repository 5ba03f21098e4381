using ImpulseDenoise.Auto.Dense.Finding;
using ImpulseDenoise.Auto.Dense.Judging;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Dense;

/// <summary>
/// Noise all over a page, or over a part of it: the textbook kinds, their smear by JPEG, and irregular kinds.
/// The judge of tiles says whether there is any and of what kind, and counting measures it.
/// </summary>
internal sealed class DenseSpecialist(Page page, ITools tools)
{
    /// <summary>From this density on, black and white that are counted at one rate all over a page prove noise.</summary>
    private const double Countable = 0.03;

    /// <summary>Counting is tried unless the judge gives noise less than this probability.</summary>
    private const double WorthCounting = 0.2;

    /// <summary>Noise is local if tiles have this many times the density that was counted.</summary>
    private const double LocalExcess = 8;

    /// <summary>From this density on, turned pixels are the main fault of a page of two tones, whatever else it has.</summary>
    private const double ManyFlips = 0.02;

    /// <summary>The model for JPEG changes more samples than others do, so it takes this probability.</summary>
    private const double SurelySmear = 0.8;

    /// <summary>With JPEG's grid in the impulses, it takes this one.</summary>
    private const double PossiblySmear = 0.3;

    /// <summary>Random values need only this probability if counting bears them out.</summary>
    private const double PossiblyRandom = 0.03;

    /// <summary>The least probability of soft irregular noise that counts.</summary>
    private const double LikelySoft = 0.9;

    /// <summary>A picture's own detail puts at most this share of its samples far from their medians.</summary>
    private const double MostDetail = 0.3;

    /// <summary>Under this density, random values are weighed one by one, as spots.</summary>
    private const double FewRandom = 0.001;

    private readonly Textbook _textbook = new(page);
    private bool? _isCoded;

    /// <summary>That the page has impulse noise of any kind, as its tiles show it.</summary>
    public double LogOdds => Opinion.LogOdds - Math.Log(page.Criteria.Odds);

    private Opinion Opinion => field ??= new(Rendition.Of(page.Frame, page.Shown), page.Work);

    private bool IsCoded => _isCoded ??= JpegGrid.HasQuantisedImpulses(page.Frame, page.Levels);

    /// <summary>None if the page's noise, should it have any, is for another specialist.</summary>
    public IEnumerable<Verdict> Proposals()
    {
        if (_textbook.ProvedByCounting() is { } proved)
        {
            yield return Ends(proved);
        }

        if (LogOdds < Odds.Of(WorthCounting))
        {
            yield break;
        }

        Verdict? named = Name();
        if (named is not null && Weigh(named) is { } weighed)
        {
            yield return weighed;
        }

        // A page's own points can make black and white dots look like mixed noise. They can pass for hot pixels too, but pepper cannot.
        bool seemsMixed = named?.Diagnosis.Model == NoiseModel.Mixed, seemsHot = Opinion.Kind == NoiseKind.Hot && page.IsFinished;
        if ((seemsMixed || seemsHot) && !page.IsPaper && _textbook.AnyAtEnds() is { } ends && Explains(ends)
            && (seemsMixed || HasBoth(ends)))
        {
            yield return Ends(ends) with { LogOdds = LogOdds, Needed = seemsMixed ? Odds.Surer : Odds.Sure };
        }
    }

    /// <summary>Spots so many that they hide each other are repaired as dense noise, if the tiles lean that way.</summary>
    public Verdict? InPlaceOf(Verdict spots) =>
        spots.Diagnosis.Density >= Countable && page is { IsFinished: true, IsTiny: false }
        && LogOdds > 0 && LogOdds <= Odds.Sure && Opinion.Kind is NoiseKind.Mixed or NoiseKind.Smear
            ? (IsCoded ? Outliers(_textbook.Smear()) : Irregular(() => NoisyAreas.WholePage)) with { LogOdds = spots.LogOdds }
            : null;

    /// <summary>The verdict when the user has named the model.</summary>
    public Verdict Assume(NoiseModel model) => model switch
    {
        NoiseModel.Mixed => Irregular(() => NoisyAreas.WholePage),
        NoiseModel.RandomValued => Outliers(_textbook.RandomValued()),
        NoiseModel.JpegSmear => Outliers(_textbook.Smear()),
        _ => Ends(_textbook.AssumeEnds(model)),
    };

    /// <summary>Single pixels that were turned over on a page of two tones, if they are its main fault.</summary>
    public Verdict? Flips() => page.Levels.IsTwoValued && _textbook.AnyAtEnds() is { } flips
        && (Opinion.Kind is NoiseKind.Ends or NoiseKind.Random || flips.Diagnosis.Density > ManyFlips) ? Ends(flips) : null;

    private static bool HasBoth(EndNoise ends) => ends.Rates[0] is { Low: > 0, High: > 0 };

    private Verdict? Weigh(Verdict named)
    {
        // The judge has only a few tiles of a small page. If that is smooth under its specks, it is a test card and no icon.
        bool isCard = Smoothness.IsSmallAndSmooth(page, Opinion.Page), isTextbook = named.Diagnosis.Model != NoiseModel.Mixed;
        bool isCounted = named.Diagnosis is { Model: NoiseModel.SaltAndPepper or NoiseModel.Ranged, Density: >= Countable };
        bool isAtEnds = named.Diagnosis.Model is not (NoiseModel.Mixed or NoiseModel.RandomValued);
        if (isCard ? isAtEnds : isCounted && !page.Levels.IsTwoValued && !page.IsTiny)
        {
            return named;
        }

        if (page.IsTiny && !isTextbook)
        {
            named = named with { Doubt = "in so small a picture each pixel may have been placed on purpose" };
        }

        // Soft irregular noise is much like texture, so it must be likely even to raise a doubt.
        bool isSoft = !isTextbook && !Opinion.HasHardImpulses;
        bool mayBeSubject = !isTextbook && !Opinion.IsWidespread && (isSoft || Opinion.SparesBlankGround);
        bool isCostly = (page.IsTiny && !isCard) || (page.Levels.IsTwoValued && !page.IsPaper) || mayBeSubject;
        return Opinion.Density == 0 || (isSoft && LogOdds < Odds.Of(LikelySoft))
            ? null
            : named with { LogOdds = LogOdds, Needed = isCostly ? Odds.Surest : isSoft ? Odds.Surer : Odds.Sure };
    }

    private Verdict? Name()
    {
        NoiseKind kind = Opinion.Kind;
        if (page.Levels.IsTwoValued)
        {
            return Flips();
        }

        if (_textbook.AtTheEnds(Opinion.ProbabilityOf(NoiseKind.Ends)) is { } ends && Explains(ends))
        {
            return Ends(ends);
        }

        // The networks for dense noise know only 8 bits, in which the stars of a deep frame look like impulses.
        bool needsSpread = page.IsPaper || page.IsMeasurement;
        bool isEven = Opinion.ProbabilityOf(NoiseKind.Random) > PossiblyRandom && Opinion.IsWidespread && _textbook.AreValuesEven
            && _textbook.RandomValued().Diagnosis.Density >= FewRandom;
        bool areSpots = kind == NoiseKind.Hot ? !isEven || !page.IsFinished : kind == NoiseKind.Random && _textbook.AreFewAndBright;
        if (areSpots || (page.IsPaper && kind == NoiseKind.Speckle) || (needsSpread && !Opinion.IsWidespread)
            || (page.IsMeasurement && page.IsDarkField))
        {
            return null;
        }

        if ((kind == NoiseKind.Random && (!_textbook.AreAllBright || IsCoded)) || isEven)
        {
            OutlierNoise noise = IsCoded ? _textbook.Smear() : _textbook.RandomValued();
            return noise.Diagnosis.Density < FewRandom ? null : Outliers(noise);
        }

        double smear = Opinion.ProbabilityOf(NoiseKind.Smear);
        if (smear > SurelySmear || (smear > PossiblySmear && IsCoded))
        {
            return Outliers(_textbook.Smear());
        }

        return Irregular(() => NoisyAreas.Of(Opinion, page.Work));
    }

    /// <summary>Counting finds the rate that holds everywhere, which is too little for local or mixed noise.</summary>
    private bool Explains(EndNoise ends)
    {
        if (Opinion.Kind == NoiseKind.Speckle)
        {
            return HasBoth(ends);
        }

        double pixelsHit = 1 - Math.Pow(1 - ends.Diagnosis.Density, ends.IsShared ? 1 : Opinion.Page.Length);
        if (ends.Diagnosis.Density >= Countable && Opinion.Density > pixelsHit + MostDetail)
        {
            return false;
        }

        double local = Math.Max(Countable, LocalExcess * ends.Diagnosis.Density);
        return Opinion.IsWidespread || Opinion.Specky.Count(tile => tile.LogOdds > 0 && tile.AtEnds > local) < 2;
    }

    private Verdict.Pending Ends(EndNoise noise) => new(noise.Diagnosis, () => FindEnds(noise)) { IsDense = true };

    private Findings FindEnds(EndNoise noise)
    {
        IReadOnlyList<Mask> masks = new ExtremeFinder(page.Frame, page.Levels, noise, page.Criteria, page.Work).Find();

        // Denser salt lends skirts to itself.
        if (noise.Diagnosis.Density < Countable && !page.Levels.IsTwoValued)
        {
            ClippedPoints.Spare(page, masks);
        }

        return new(masks);
    }

    private Verdict.Pending Outliers(OutlierNoise noise) =>
        new(noise.Diagnosis, () => tools.FindOutliers(page, noise)) { IsDense = true };

    private Verdict.Pending Irregular(Func<Mask?> areas)
    {
        string reason = $"{Wording.Share(Opinion.Density)} are in stray specks, clumps or dashes.";
        var diagnosis = new Diagnosis(NoiseModel.Mixed, Opinion.Density, reason);
        return new(diagnosis, () => tools.FindIrregular(page, diagnosis, areas())) { IsDense = true };
    }
}
