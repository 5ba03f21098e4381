using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using static System.FormattableString;

namespace ImpulseDenoise.Auto.Judging;

/// <summary>Weighs the evidence for noise at the ends of the scale: salt-and-pepper, ranged noise and speckle.</summary>
internal sealed class ExtremeNoise
{
    /// <summary>Below this rate, fine texture can imitate noise, so the calmest parts of the page must show it too.</summary>
    private const double Sparse = 0.01;

    /// <summary>The fewest hits for each sample of the page that count as noise, and not as the stray dots of any scan.</summary>
    private const double Rarest = 1.2e-4;

    /// <summary>With fewer, an icon cannot be told from noise; such a page is looked at speck by speck.</summary>
    private const int FewestSites = 100;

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

        // A chart of black and white patches has no calm part to vouch for sparse noise, but lone hits at one rate at both ends vouch for each other.
        if (_low.LacksOnlyCalm && _high.LacksOnlyCalm && Math.Max(_low.Rate.AtLeast, _high.Rate.AtLeast) <= Math.Min(_low.Rate.AtMost, _high.Rate.AtMost))
        {
            (_low, _high) = (_low with { IsNoise = true }, _high with { IsNoise = true });
        }

        // If the two rates leave no picture, the commoner value is the picture: the paper of a blank page, say.
        double sum = _low.Rate.Value + _high.Rate.Value;
        if (sum > (levels.IsTwoValued ? 0.95 : 0.985) || (sum > 0.6 && !_survey.SurvivorsCohere))
        {
            ref End paper = ref _low.Rate.Value > _high.Rate.Value ? ref _low : ref _high;
            paper = paper with { IsNoise = false, IsHint = false };
        }
    }

    public bool IsPresent => _low.IsNoise || _high.IsNoise;

    /// <summary>Whether a small sample holds enough to be worth a larger one.</summary>
    public bool IsSuspected => IsPresent || _low.IsHint || _high.IsHint;

    public double Density => Math.Min(1, Share(_low, _high) + Share(_high, _low));

    /// <summary>The verdict, with no rate below <paramref name="leastRate"/> at an end that the user allows.</summary>
    public Verdict.Extremes Verdict(NoiseModel model, double leastRate = 0)
    {
        (double, double)[] rates = [.. _frame.Color.Select((_, channel) => (ChannelRate(false, channel, leastRate), ChannelRate(true, channel, leastRate)))];
        bool isShared = _frame.Color.Count > 1 && IsPresent && (_low.IsShared || !_low.IsNoise) && (_high.IsShared || !_high.IsNoise);
        string within = _band > 0 ? Invariant($"within {_band:G4} of ") : "";
        string reason = Invariant($"Where their neighbours give no reason for it, {100 * Share(_low, _high):G3}% of samples are {within}{_levels.Low:G6}")
            + Invariant($" and {100 * Share(_high, _low):G3}% are {within}{_levels.High:G6}{(isShared ? ", in all channels at once" : "")}.");
        return new(new(model, Density, reason), _band, rates, isShared);
    }

    /// <summary>An end that the picture hides or inflates, as white paper does salt, is taken to be hit as often as the other.</summary>
    private double Share(End end, End other) =>
        !end.IsAllowed ? 0
        : end.IsNoise && end.IsInPicture && other.IsNoise && (end.Rate.Value < 1.7 * other.Rate.Value || end.Rate.Chances < _survey.Samples / 10.0)
            ? Math.Min(end.Rate.Value, other.Rate.Value)
        : end.IsNoise ? end.Rate.Value
        : end.Rate.AtMost < other.Rate.Value / 2 ? (end.Rate.Hits >= 4 ? end.Rate.Value : 0)
        : other.IsNoise ? other.Rate.Value : 0;

    private double ChannelRate(bool high, int channel, double leastRate)
    {
        (End end, End other) = high ? (_high, _low) : (_low, _high);
        double share = Share(end, other);
        if (end.IsNoise && _frame.Color.Count > 1 && _survey.At(high, everywhere: false, channel) is { IsEven: true, Rate: var own }
            && (own.AtLeast > 1.2 * share || own.AtMost < share / 2))
        {
            share = own.Hits >= 4 ? own.Value : 0;
        }

        return end.IsAllowed ? Math.Max(share, _levels.IsEndOfScale(high, _frame.Color[0]) || _levels.IsTwoValued ? leastRate : 0) : 0;
    }

    private End Weigh(bool high)
    {
        ExtremeRate found = _survey.At(high, _levels.IsTwoValued);
        ExtremeRate proof = !_levels.IsTwoValued && found.Rate.Hits > 0 && found.Rate.Value < Sparse ? _survey.At(high, everywhere: true) : found;
        bool isPlausible = _criteria.Allows(high) && proof.IsEven && (found.Rate.Value < 0.3 || _levels.IsEndOfScale(high, _frame.Color[0]));
        double enough = Math.Max(8 * _criteria.Strictness * (proof.IsShared ? _frame.Color.Count : 1), Rarest * _criteria.Odds * _survey.Samples);

        // The gaps in small print, glints and the dots of a halftone also come at a steady rate, but seldom alone, and never in calm parts.
        bool isScattered = proof.Rate.Value < Sparse
            ? proof.InCalm.Hits >= enough / 2 && proof.InCalm.Value >= proof.Rate.Value / 2 && (!_levels.IsTwoValued || proof.InCalm.Chances >= proof.Rate.Chances / 4)
            : proof.Rate.Chances >= FewestSites * _frame.Color.Count && (proof.Isolated >= enough || proof.Rate.Chances >= _survey.Samples / 3.0);
        bool isNoise = isPlausible && isScattered && proof.Rate.Hits >= enough;
        bool isInPicture = _survey.ShareAt(high) > found.Rate.Value + Math.Max(0.015, 0.1 * (1 - (2 * found.Rate.Value)));
        bool lacksOnlyCalm = isPlausible && isInPicture && proof.Rate.Value < Sparse && proof.Isolated >= 2 * enough && proof.InCalm.Chances * proof.Rate.Value < enough;
        return new(found.Rate, _criteria.Allows(high), found.IsShared, isInPicture, isNoise, isPlausible && proof.Isolated >= 4, lacksOnlyCalm);
    }

    private readonly record struct End(Rate Rate, bool IsAllowed, bool IsShared, bool IsInPicture, bool IsNoise, bool IsHint, bool LacksOnlyCalm);
}
