using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>Weighs the evidence for noise at the ends of the scale: salt-and-pepper, ranged noise and speckle.</summary>
internal sealed class ExtremeNoise
{
    /// <summary>Below this rate, fine texture can imitate noise, so the calmest parts of the page must show it too.</summary>
    private const double Sparse = 0.01;

    /// <summary>The fewest hits for each sample of the page that count as noise, and not as the stray dots of any scan.</summary>
    private const double Rarest = 1.2e-4;

    /// <summary>With fewer, an icon cannot be told from noise; such a page is looked at speck by speck.</summary>
    private const int FewestSites = 100;

    /// <summary>On a page of two tones, rates that add up to this leave no picture.</summary>
    private const double AllOfTwoTones = 0.95;

    /// <summary>On a page with shades, rates that add up to this leave none.</summary>
    private const double AllOfShades = 0.985;

    /// <summary>Where the samples between the ends are unrelated to each other, this sum leaves none.</summary>
    private const double MostOfChance = 0.6;

    /// <summary>Where one end has under this share of the hits, the other may be a ground, and the samples between must shade.</summary>
    private const double MostOfOtherEnd = 0.1;

    /// <summary>From this rate on, noise must be at black or white: a flat area of any other level could be the extreme.</summary>
    private const double Heavy = 0.3;

    /// <summary>The fewest hits that prove noise.</summary>
    private const int FewestToProve = 8;

    /// <summary>The fewest hits that give a rate, once noise is proved.</summary>
    private const int FewestToMeasure = 4;

    /// <summary>The picture's own black or white can inflate an end's rate to this many times the other end's.</summary>
    private const double MostInflation = 1.7;

    /// <summary>A channel has a rate of its own if that is over this many times the page's.</summary>
    private const double ChannelLeeway = 1.2;

    /// <summary>Under light noise, the picture itself lies at an end if that holds this share more than noise explains.</summary>
    private const double MostSurplus = 0.1;

    /// <summary>Heavy noise hides most of the picture, so there this share is enough.</summary>
    private const double LeastSurplus = 0.015;

    private readonly Frame _frame;
    private readonly UsedLevels _levels;
    private readonly Criteria _criteria;
    private readonly float _band;
    private readonly ExtremeSurvey _survey;
    private readonly End _low, _high;

    public ExtremeNoise(Frame frame, UsedLevels levels, Criteria criteria, float band, int pixels)
    {
        _frame = frame;
        _levels = levels;
        _criteria = criteria;
        _band = band;
        _survey = new(frame, levels, band, pixels);
        (_low, _high) = (Weigh(high: false), Weigh(high: true));

        // A chart of black and white patches has no calm part to vouch for sparse noise,
        // but lone hits at one rate at both ends vouch for each other.
        if (_low.LacksOnlyCalm && _high.LacksOnlyCalm
            && Math.Max(_low.Rate.AtLeast, _high.Rate.AtLeast) <= Math.Min(_low.Rate.AtMost, _high.Rate.AtMost))
        {
            (_low, _high) = (_low with { IsNoise = true }, _high with { IsNoise = true });
        }

        // If the two rates leave no picture, the commoner value is the picture: the paper of a blank page, say.
        double sum = _low.Rate.Value + _high.Rate.Value;
        bool isOneGround = !levels.IsTwoValued && Math.Min(_low.Rate.Value, _high.Rate.Value) < sum * MostOfOtherEnd;
        bool showsPicture = isOneGround ? IsOnShades : _survey.SurvivorsCohere;
        if (sum > (levels.IsTwoValued ? AllOfTwoTones : AllOfShades) || (sum > MostOfChance && !showsPicture))
        {
            ref End paper = ref _low.Rate.Value > _high.Rate.Value ? ref _low : ref _high;
            paper = paper with { IsNoise = false };
        }
    }

    public bool IsPresent => _low.IsNoise || _high.IsNoise;

    public double Density => Math.Min(1, Share(_low, _high) + Share(_high, _low));

    /// <summary>The share of the samples that are at the ends for another reason than noise at one rate.</summary>
    public double Unexplained => _survey.ShareAt(high: false) + _survey.ShareAt(high: true) - Density;

    /// <summary>Whether the samples between the ends shade into each other, as a photograph's do.</summary>
    public bool IsOnShades => _survey.SurvivorsCohere && _survey.SurvivorsShade;

    /// <summary>The noise, with no rate below <paramref name="leastRate"/> at an end that the user allows.</summary>
    public EndNoise Describe(NoiseModel model, double leastRate = 0)
    {
        (double, double) RatesOf(int channel) => (ChannelRate(false, channel, leastRate), ChannelRate(true, channel, leastRate));
        bool isShared = _frame.Color.Count > 1 && IsPresent && (_low.IsShared || !_low.IsNoise) && (_high.IsShared || !_high.IsNoise);
        bool isInk = _frame.Model == ColorModel.Cmyk;
        string tones = (Share(_low, _high) > 0, Share(_high, _low) > 0) switch
        {
            (true, false) => isInk ? "white" : "black",
            (false, true) => isInk ? "black" : "white",
            _ => "black or white",
        };
        string nearly = _band > 0 ? "nearly " : "";
        string channels = _frame.Color.Count == 1 ? "" : isShared ? ", in all channels at once" : ", in each channel separately";
        string reason = $"{Wording.Share(Density)} are stray {nearly}{tones} dots{channels}.";
        return new(new(model, Density, reason), _band, [.. Enumerable.Range(0, _frame.Color.Count).Select(RatesOf)], isShared);
    }

    private static double Measured(Rate rate) => rate.Hits >= FewestToMeasure ? rate.Value : 0;

    /// <summary>An end that the picture hides or inflates, as white paper does salt, is taken to be hit as often as the other.</summary>
    private double Share(End end, End other)
    {
        if (!end.IsAllowed)
        {
            return 0;
        }

        if (end.IsNoise)
        {
            bool isUnsure = end.Rate.Value < MostInflation * other.Rate.Value || end.Rate.Chances < _survey.Samples / 10.0;
            return end.IsInPicture && other.IsNoise && isUnsure ? Math.Min(end.Rate.Value, other.Rate.Value) : end.Rate.Value;
        }

        if (end.Rate.AtMost < other.Rate.Value / 2)
        {
            return Measured(end.Rate);
        }

        return other.IsNoise ? other.Rate.Value : 0;
    }

    private double ChannelRate(bool high, int channel, double leastRate)
    {
        (End end, End other) = high ? (_high, _low) : (_low, _high);
        if (!end.IsAllowed)
        {
            return 0;
        }

        double share = Share(end, other);
        if (end.IsNoise && _frame.Color.Count > 1 && _survey.At(high, everywhere: false, channel) is { IsEven: true, Rate: var own })
        {
            // A channel that is blank at this end, as unused ink is, says nothing of the noise.
            bool isBlank = own.Value + Share(other, end) > AllOfTwoTones;
            bool differs = own.AtLeast > ChannelLeeway * share || own.AtMost < share / 2;
            share = differs && !isBlank ? Measured(own) : share;
        }

        return Math.Max(share, _levels.IsEndOfScale(high, _frame.Color[0]) || _levels.IsTwoValued ? leastRate : 0);
    }

    private End Weigh(bool high)
    {
        ExtremeRate found = _survey.At(high, _levels.IsTwoValued);
        ExtremeRate proof = !_levels.IsTwoValued && found.Rate.Hits > 0 && found.Rate.Value < Sparse
            ? _survey.At(high, everywhere: true)
            : found;
        bool isPlausible = _criteria.Allows(high) && proof.IsEven
            && (found.Rate.Value < Heavy || _levels.IsEndOfScale(high, _frame.Color[0]));
        int channelsInHit = proof.IsShared ? _frame.Color.Count : 1;
        double enough = Math.Max(FewestToProve * _criteria.Strictness * channelsInHit, Rarest * _criteria.Odds * _survey.Samples);
        bool isNoise = isPlausible && IsScattered(proof, enough) && proof.Rate.Hits >= enough;
        double surplus = _survey.ShareAt(high) - found.Rate.Value;
        bool isInPicture = surplus > Math.Max(LeastSurplus, MostSurplus * (1 - (2 * found.Rate.Value)));
        bool lacksOnlyCalm = isPlausible && isInPicture && proof.Rate.Value < Sparse
            && proof.Isolated >= 2 * enough && proof.InCalm.Chances * proof.Rate.Value < enough;
        return new(found.Rate, _criteria.Allows(high), found.IsShared, isInPicture, isNoise, lacksOnlyCalm);
    }

    /// <summary>Gaps in print, glints and halftone dots come at a steady rate too, but seldom alone, and never in calm parts.</summary>
    private bool IsScattered(ExtremeRate proof, double enough)
    {
        if (proof.Rate.Value < Sparse)
        {
            bool isCalmEnough = !_levels.IsTwoValued || proof.InCalm.Chances >= proof.Rate.Chances / 4;
            return isCalmEnough && proof.InCalm.Hits >= enough / 2 && proof.InCalm.Value >= proof.Rate.Value / 2;
        }

        return proof.Rate.Chances >= FewestSites * _frame.Color.Count
            && (proof.Isolated >= enough || proof.Rate.Chances >= _survey.Samples / 3.0);
    }

    private readonly record struct End(Rate Rate, bool IsAllowed, bool IsShared, bool IsInPicture, bool IsNoise, bool LacksOnlyCalm);
}
