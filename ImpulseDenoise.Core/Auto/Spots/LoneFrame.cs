using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>
/// The bad sites and hits that one frame shows by itself. Each peak is weighed, and must pass a bar that rises with what the page has to
/// lose. The page is sure where those that pass are a population of their own, and in doubt where they shade into its detail.
/// </summary>
internal sealed class LoneFrame
{
    /// <summary>The log-odds at which a peak goes, on a page with as many points of its own as evident defects.</summary>
    private const double EvenBar = 1.7;

    /// <summary>A defect is evident from these log-odds.</summary>
    private const double Evident = 4;

    /// <summary>A point is the page's own up to these log-odds, at which it is likelier detail than a defect.</summary>
    private const double Own = -2;

    /// <summary>Only developing gives a bad site a skirt, so in a sensor's own data a point counts up to these.</summary>
    private const double OwnInRawData = 0;

    /// <summary>How the bar rises with the logarithm of the ratio between the two.</summary>
    private const double BarSlope = 1.4;

    /// <summary>The bar where there is no point to lose: even odds, since the network counts a lost detail as five specks.</summary>
    private const double LowestBar = -1.6;

    /// <summary>The bar on a page that is full of points.</summary>
    private const double HighestBar = 3.8;

    /// <summary>A peak that has the shape of a point of light must pass the bar by this much.</summary>
    private const double PointMargin = 2.5;

    /// <summary>The most log-odds that the ratio of passing peaks to near misses adds to the page's.</summary>
    private const double MostPopulation = 3;

    /// <summary>So many near misses are assumed on any page, so that a peak or two make no population.</summary>
    private const double Strays = 4;

    /// <summary>Each of the page's own points adds this much of one, since any of them could be mistaken.</summary>
    private const double MistakenShare = 0.005;

    /// <summary>Peaks within these log-odds under the bar are near misses.</summary>
    private const double NearMiss = 2.5;

    /// <summary>With this many near misses for each peak that passes, the defects shade into the detail.</summary>
    private const double Shading = 0.67;

    /// <summary>The log-odds of such a page, which leave it in doubt.</summary>
    private const double Undecided = 1;

    /// <summary>With this many near misses for each, the peaks that pass are only the sharpest of the page's own detail.</summary>
    private const double Tail = 5;

    /// <summary>A mistake costs more in a sensor's own data, if that has at least this many points to lose.</summary>
    private const int FewestPoints = 3;

    /// <summary>A lone sample at full scale is a stuck site from this strength.</summary>
    private const float StuckAtFullScale = 40;

    /// <summary>The only plain peak of a frame is one from this strength, even where the file does not say what full scale is.</summary>
    private const float Towering = 2000;

    /// <summary>The end of a long track shows only once its middle is gone, so its rim is weighed again, at most so often.</summary>
    private const int MostRims = 6;

    /// <summary>Where over this share of the samples are spoilt, defects hide each other, so all that is laid bare is weighed.</summary>
    private const double Crowded = 0.015;

    /// <summary>The fainter peaks are weighed in batches of so many.</summary>
    private const int OthersAtOnce = 16384;

    /// <summary>Grain, or a second bad site, gives this share of lone needles the skirt of a point of light.</summary>
    private const double SkirtByChance = 0.02;

    /// <summary>The log-odds at which a needle goes from a page that is thick with them, and has no point to lose.</summary>
    private const double NeedleBar = -4;

    private readonly Page _page;
    private readonly SpotJudge _judge;
    private readonly Spot[] _plain;
    private readonly int _points;
    private readonly double _bar;
    private readonly Needles _needles;

    private LoneFrame(Page page)
    {
        (_page, _judge) = (page, new(page, page.Peaks));
        _plain = [.. _judge.Witnesses.Where(IsPlain)];
        int evident = _judge.Count(spot => IsPlain(spot) && spot.LogOdds > Evident);
        double own = page.IsFinished ? Own : OwnInRawData;
        int skirted = _judge.Count(spot => IsPlain(spot) && spot.LogOdds <= own && Light.IsPoint(page.Frame, spot.Peak));
        _needles = new(page, _judge);
        _points = Math.Max(0, skirted - (int)(SkirtByChance * _needles.Count));
        double againstDefects = EvenBar + (BarSlope * Math.Log(_points / (evident + 1.0)));

        // A page with few points has little to lose, however few its defects.
        double bar = Math.Min(againstDefects, LowestBar + Math.Log(1 + _points));
        _bar = Math.Clamp(bar, LowestBar, HighestBar) + Math.Log(page.Criteria.Odds);
    }

    public static Verdict Propose(Page page) => page.Peaks is [] ? Verdict.Clean(Verdict.NothingButDetail) : new LoneFrame(page).Weigh();

    private static Diagnosis Describe(Page page, int spots, long samples) => new(
        NoiseModel.HotPixels,
        (double)samples / page.Frame.SampleCount,
        $"The picture has {Wording.Count(spots, "spot")} like a sensor's bad pixels or hits of radiation.");

    /// <summary>Print is dark, and comes in 16 bits too.</summary>
    private static bool IsDark(Spot spot) => spot.Peak is { Sign: < 0, IsPlain: true };

    private Verdict Weigh()
    {
        HashSet<Spot> sure = [.. _judge.Witnesses.Where(IsSure)];
        double logOdds = PageLogOdds(sure.Count(spot => spot.Peak.IsPlain));
        if (sure.Count == 0)
        {
            return Verdict.Clean(Verdict.NothingButDetail, logOdds);
        }

        Diagnosis found = Describe(_page, _judge.Count(sure.Contains), _judge.Sum(spot => sure.Contains(spot) ? spot.Samples.Length : 0));
        bool isCostly = _page.IsTiny || (!_page.IsFinished && (_points >= FewestPoints || sure.Any(IsDark)));
        Verdict verdict = new Verdict.Pending(found, Find)
        {
            LogOdds = found.Density < Crowded && sure.Any(IsStuck) ? Odds.Certain : logOdds,
            Needed = isCostly ? Odds.Surest : _page.IsFinished ? Odds.Surer : Odds.Sure,
        };
        return _needles.MayBePhotons && logOdds <= Odds.Surest
            ? verdict with { Doubt = "they may be single photons", IsHarmful = true }
            : verdict;
    }

    /// <summary>The network's log-odds for the page, moved by how well the plain peaks that pass stand apart from the rest.</summary>
    private double PageLogOdds(int passing)
    {
        int nearMisses = _plain.Count(spot => spot.LogOdds <= _bar && spot.LogOdds > _bar - NearMiss);
        double population = Math.Log((passing + 1.0) / (nearMisses + Strays + (MistakenShare * _points)));

        // Photons are as good a population as warm sites.
        population = Math.Min(population, _needles.MayBePhotons ? 0 : MostPopulation);
        double logOdds = _judge.LogOdds + population - Math.Log(_page.Criteria.Odds);
        double most = nearMisses >= Tail * passing ? 0 : nearMisses >= Shading * passing ? Undecided : double.MaxValue;
        return Math.Min(logOdds, most);
    }

    /// <summary>In a sensor's own data, no lens can fill one site to the brim and leave those beside it empty.</summary>
    private bool IsStuck(Spot spot)
    {
        (Peak peak, Plane plane) = (spot.Peak, _page.Frame.Color[spot.Peak.Channel]);
        bool isFull = !plane.IsFloat && plane[peak.X, peak.Y] == _page.Levels.High && _page.Levels.IsEndOfScale(high: true, plane);
        bool towers = isFull ? peak.Strength > StuckAtFullScale : peak.Strength > Towering && _plain.Length == 1;
        return !_page.IsFinished && peak.Grain > _page.Levels.Step && towers && spot.LogOdds > 0 && Light.IsAlone(plane, peak);
    }

    private bool IsPlain(Spot spot) => spot.Peak.IsPlain && _page.Criteria.Allows(spot.Peak.Sign > 0);

    /// <summary>A faint warm site cannot be told from a photon, but it goes with the hot ones that have decided its page.</summary>
    private bool Goes(Spot spot) => IsSure(spot) || (_needles.AreThick && _points == 0 && spot.Samples.Length > 0
        && spot.LogOdds > NeedleBar + Math.Log(_page.Criteria.Odds) && _needles.Include(spot) && MayGo(spot));

    private bool IsSure(Spot spot) => Passes(spot, _page.Frame);

    private bool Passes(Spot spot, Frame frame) =>
        (spot.LogOdds > _bar + PointMargin || (spot.LogOdds > _bar && !Light.IsPoint(frame, spot.Peak)) || IsStuck(spot)) && MayGo(spot);

    private bool MayGo(Spot spot) => _page.Criteria.Allows(spot.Peak.Sign > 0)
        && spot.Samples.Count(sample => sample.Channel == spot.Peak.Channel) <= (_page.Criteria.MaxSpeckSize ?? int.MaxValue)
        && !LargerThings.Include(_page, spot.Peak);

    private Findings Find()
    {
        Mask[] masks = _page.NewMasks();
        Frame levelled = _page.Frame with { Color = [.. _page.Frame.Color.Select(plane => plane.Clone())] };
        Spot[] found = [.. _judge.Witnesses.Where(Goes), .. AmongOthers()];
        int count = found.Select(spot => (spot.Peak.X, spot.Peak.Y)).Distinct().Count();
        for (int round = 0; found.Length > 0; round++)
        {
            // A smooth fill would lend what is left of a defect the skirt of a star, so for now it is cut down to the ground.
            foreach ((int channel, int x, int y) in found.SelectMany(spot => spot.Samples))
            {
                masks[channel][x, y] = true;
                levelled.Color[channel][x, y] = Vicinity.Ring(_page.Frame.Color[channel], x, y).Ground;
            }

            IEnumerable<Peak> bared = round == MostRims ? []
                : _page.ShareOf(masks) > Crowded ? _page.With(levelled).Peaks
                : PeaksRound(found, levelled);
            Peak[] next = [.. bared.Where(peak => !masks[peak.Channel][peak.X, peak.Y])];
            found = [.. _judge.Weigh(levelled, next).Where(spot => Passes(spot, levelled))];
        }

        Diagnosis diagnosis = Describe(_page, count, masks.Sum(mask => (long)mask.Count()));
        return new(masks) { Proposal = DefectFill.Of(_page.Frame, masks, _page.Work), Diagnosis = diagnosis };
    }

    /// <summary>A large photograph has a million faint peaks. They are weighed from the strongest down, while any is a defect.</summary>
    private List<Spot> AmongOthers()
    {
        List<Spot> found = [];
        for (int first = 0, before = -1; found.Count > before; first += OthersAtOnce)
        {
            before = found.Count;
            found.AddRange(_judge.Weigh(_page.Frame, [.. _judge.Others.Skip(first).Take(OthersAtOnce)]).Where(Goes));
        }

        return found;
    }

    /// <summary>The peaks that have been laid bare beside the spots, and are no mere skirt of theirs or of a star.</summary>
    private IEnumerable<Peak> PeaksRound(Spot[] spots, Frame levelled)
    {
        var search = new PeakSearch(_page);
        IEnumerable<(int Channel, int X, int Y, float Grain)> places =
            from spot in spots
            from sample in spot.Samples
            from step in Enumerable.Range(0, 9)
            let x = sample.X + (step % 3) - 1
            let y = sample.Y + (step / 3) - 1
            where (uint)x < levelled.Width && (uint)y < levelled.Height
            select (sample.Channel, x, y, spot.Peak.Grain);
        return places.Distinct().Select(at => search.At(levelled.Color[at.Channel], at.Channel, at.X, at.Y, at.Grain)).OfType<Peak>();
    }
}
