using ImpulseDenoise.Auto.Dense.Judging;
using ImpulseDenoise.Auto.Scans;
using ImpulseDenoise.Auto.Spots;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Noise;
using static System.FormattableString;

namespace ImpulseDenoise.Auto;

/// <summary>
/// Gathers the evidence on one page. The judge says whether there is noise, and of what kind; counting then measures it.
/// The weights of evidence below are log-odds, set by hand with the results of docs/quality.md in view.
/// </summary>
internal sealed class Examination(Page page)
{
    public const string NothingButDetail = "Nothing stands out but the picture's own detail.";

    /// <summary>Dark current grows with time and gain, so hot pixels are likelier past these, by the third.</summary>
    private const double LongExposureSeconds = 1, HighIso = 1600, ExposureEvidence = 1;

    /// <summary>
    /// On what is surely a scan, specks are counted mark by mark, which sees more than a few tiles do. There the judge of tiles
    /// only vetoes, and is overruled by up to the second.
    /// </summary>
    private const double SurelyScan = 0.7, ScanAllowance = 3.5;

    /// <summary>Noise on an icon, and soft irregular noise, are this much rarer than among the pages that the judge learnt from.</summary>
    private const double IconPrior = 1.5, MixedPrior = 1.2;

    /// <summary>
    /// Black and white that are counted at one rate all over a page of shades, from this density on, add the second.
    /// So does any textbook noise on a small, smooth page.
    /// </summary>
    private const double Countable = 0.03, CountedEvidence = 2.5;

    /// <summary>Noise is local if tiles have this many times the density that was counted.</summary>
    private const double LocalExcess = 8;

    /// <summary>From this probability of speckle, plain specks name the noise, though they add no evidence.</summary>
    private const double PossiblyScan = 0.05;

    /// <summary>From this density on, turned pixels are the page's main fault, whatever else it has.</summary>
    private const double ManyFlips = 0.02;

    /// <summary>The specialist for JPEG changes more than others do, so it takes the first, or the second and JPEG's grid.</summary>
    private const double SurelySmear = 0.8, PossiblySmear = 0.3;

    /// <summary>Random values need only this probability if counting bears them out.</summary>
    private const double PossiblyRandom = 0.08;

    /// <summary>A smaller percentage would be written with an exponent.</summary>
    private const double LeastTold = 0.0001;

    private readonly Textbook _textbook = new(page);
    private readonly bool _isCard = Smoothness.IsSmallAndSmooth(page);

    private bool IsIcon => page.IsTiny && !_isCard;

    private Opinion Opinion => page.Opinion;

    private bool IsScan => Opinion.ProbabilityOf(NoiseKind.Speckle) > SurelyScan;

    /// <summary>The judge's log-odds, moved by the user's sensitivity, the page's size and the signs of a camera.</summary>
    private double LogOdds => Opinion.LogOdds - Math.Log(page.Criteria.Odds) - (IsIcon ? IconPrior : 0) + CameraEvidence();

    public Verdict Decide()
    {
        if (page.Levels.Span == 0)
        {
            return Verdict.Clean("Every sample has the same value.");
        }

        if (page.Levels.IsTwoValued && page.Criteria.MaxSpeckSize is { } largest && Specks.UpTo(page, largest) is { } islands)
        {
            return islands;
        }

        if (BlankPage.Examine(page) is { } specks)
        {
            return specks;
        }

        Verdict verdict = page.IsMeasurement ? OfMeasurement() : OfPicture();
        return !Outcome.IsSure(verdict) && DeadLines.Examine(page) is { } lines && lines.LogOdds > verdict.LogOdds ? lines : verdict;
    }

    /// <summary>The verdict when the user has named the model.</summary>
    public Verdict Assume(NoiseModel model)
    {
        if (page.Levels.Span == 0)
        {
            return Decide();
        }

        Verdict verdict = model switch
        {
            NoiseModel.HotPixels when page.IsMeasurement => SensorDefects.Find(page),
            NoiseModel.HotPixels => Outlines.Sharp(page),
            NoiseModel.Speckle when page.Levels.IsTwoValued && page.Criteria.MaxSpeckSize is not null => _textbook.Assume(model),
            NoiseModel.Speckle => Speckle(),
            NoiseModel.Mixed => new Verdict.Irregular(Irregular().Diagnosis, () => NoisyAreas.WholePage),
            _ => _textbook.Assume(model),
        };
        string evidence = verdict.Diagnosis.Reason;
        string reason = $"The model was given; {char.ToLowerInvariant(evidence[0])}{evidence.Substring(1)}";
        return verdict with { Diagnosis = verdict.Diagnosis with { Model = model, Reason = reason }, LogOdds = Odds.Certain };
    }

    private Verdict OfPicture()
    {
        if (LogOdds + (IsScan ? ScanAllowance : CountedEvidence / 2) <= 0)
        {
            return Verdict.Clean(NothingButDetail, LogOdds);
        }

        Verdict verdict = Name();
        double counted = verdict switch
        {
            Verdict.Found when IsScan => ScanAllowance,
            not Verdict.Found when Opinion.Density == 0 && !_isCard => -Odds.Certain,
            Verdict.Extremes { Diagnosis.Density: >= Countable } when !page.Levels.IsTwoValued => CountedEvidence,
            Verdict.Extremes or Verdict.Outliers when _isCard => CountedEvidence,
            Verdict.Irregular { Diagnosis.Model: NoiseModel.Mixed } when !Opinion.HasHardImpulses => -MixedPrior,
            _ => 0,
        };
        bool isCostly = IsIcon || (page.Levels.IsTwoValued && !IsScan);
        return verdict with { LogOdds = Math.Min(LogOdds + counted, verdict.LogOdds), IsCostly = isCostly };
    }

    /// <summary>Counts have a long range and no set white, so what the judge sees as spots is weighed against the optics.</summary>
    private Verdict OfMeasurement()
    {
        Verdict picture = OfPicture();
        if (page.IsBrightField && (IsScan || LogOdds <= 0))
        {
            // Print is as sharp as any defect, and scans come in 16 bits too.
            return picture;
        }

        picture = picture with { IsCostly = picture is not Verdict.Outliers };
        bool isWidespread = Opinion.Kind != NoiseKind.Hot && Opinion.IsWidespread && !page.IsDarkField;
        return (picture is Verdict.Extremes || isWidespread) && Outcome.IsSure(picture) ? picture : SensorDefects.Find(page);
    }

    private Verdict Name()
    {
        NoiseKind kind = Opinion.Kind;
        if (page.Levels.IsTwoValued)
        {
            return Speckle();
        }

        if (_textbook.AtTheEnds(Opinion.ProbabilityOf(NoiseKind.Ends)) is { } ends && Explains(ends))
        {
            return ends;
        }

        if (kind == NoiseKind.Speckle)
        {
            return Specks.Find(page);
        }

        if (Opinion.ProbabilityOf(NoiseKind.Speckle) > PossiblyScan && Specks.Find(page) is var specks && Outcome.IsSure(specks))
        {
            return specks;
        }

        bool mayBeRandom = Opinion.ProbabilityOf(NoiseKind.Random) > PossiblyRandom && Opinion.IsWidespread;
        if ((kind == NoiseKind.Random || (mayBeRandom && _textbook.AreValuesEven)) && !_textbook.AreFewAndBright)
        {
            return JpegGrid.HasQuantisedImpulses(page.Frame, page.Levels) ? _textbook.Smear() : _textbook.RandomValued();
        }

        double smear = Opinion.ProbabilityOf(NoiseKind.Smear);
        bool isSmear = smear > SurelySmear || (smear > PossiblySmear && JpegGrid.HasQuantisedImpulses(page.Frame, page.Levels));
        return isSmear ? _textbook.Smear() with { IsWhole = smear > SurelySmear } : Irregular();
    }

    /// <summary>Counting finds the rate that holds everywhere, which is too little for local noise or a scan's black clumps.</summary>
    private bool Explains(Verdict.Extremes ends)
    {
        if (Opinion.Kind == NoiseKind.Speckle)
        {
            return ends.Rates[0] is { Low: > 0, High: > 0 };
        }

        double local = Math.Max(Countable, LocalExcess * ends.Diagnosis.Density);
        return Opinion.IsWidespread || Opinion.Specky.Count(tile => tile.LogOdds > 0 && tile.AtEnds > local) < 2;
    }

    private Verdict Speckle()
    {
        bool arePoints = Opinion.Kind is NoiseKind.Ends or NoiseKind.Random;
        Verdict? flips = page.Levels.IsTwoValued ? _textbook.Flips() : null;
        return flips is not null && (arePoints || flips.Diagnosis.Density > ManyFlips) ? flips : Specks.Find(page);
    }

    private Verdict.Irregular Irregular()
    {
        (NoiseModel model, string what) = Opinion.IsHot || (Opinion.Kind == NoiseKind.Random && _textbook.AreFewAndBright)
            ? (NoiseModel.HotPixels, "Spots like a camera's hot pixels")
            : (NoiseModel.Mixed, "Impulses of no textbook kind");
        double density = Opinion.Density;
        string percent = Invariant($"{Math.Max(LeastTold, 100 * density):G2}%"), reason = $"{what} cover about {percent} of the page.";
        return new(new(model, density, reason), () => NoisyAreas.Of(Opinion, page.Work));
    }

    private double CameraEvidence()
    {
        if (!Opinion.IsHot)
        {
            return 0;
        }

        bool isWarm = Codecs.Capture.Of(page.Frame) is { ExposureSeconds: >= LongExposureSeconds } or { Iso: >= (int)HighIso };
        return Opinion.ColourEvidence + (isWarm ? ExposureEvidence : 0);
    }
}
