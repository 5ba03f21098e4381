using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>How often samples sit at one end of the scale where their neighbours give no reason for it.</summary>
/// <param name="Rate">The rate in the surroundings where it is lowest.</param>
/// <param name="IsEven">Whether most surroundings show that rate, as they do under noise and do not in text or dither.</param>
/// <param name="IsShared">Whether the hits take all channels of a pixel at once.</param>
/// <param name="Isolated">The hits with no neighbour at the same end.</param>
/// <param name="InCalm">The part of the rate that comes from quiet surroundings, in districts with few samples at that end.</param>
internal readonly record struct ExtremeRate(Rate Rate, bool IsEven, bool IsShared, double Isolated, Rate InCalm);

/// <summary>Counts samples at the two ends of the scale, sorted by what surrounds them.</summary>
internal sealed class ExtremeSurvey
{
    /// <summary>A pattern is how many of the four nearest neighbours are at the same end, and how many of the four diagonal ones.</summary>
    private const int Patterns = 25;

    /// <summary>A group is a pattern, with one of four sorts of other neighbours.</summary>
    private const int Groups = 4 * Patterns;

    /// <summary>Districts differ in how many samples of the rows above and below the whole run are at the same end.</summary>
    private const int Districts = 3;

    /// <summary>A miss, a hit, or a hit in all channels.</summary>
    private const int Outcomes = 3;

    /// <summary>In 8-bit levels: a step of up to this is shading, and no edge.</summary>
    private const int GentleStep = 8;

    /// <summary>In a shaded picture, at least this share of the steps between samples are gentle and not zero.</summary>
    private const double LeastGentle = 0.2;

    private readonly UsedLevels _levels;
    private readonly float _band;
    private readonly int[][] _counts;
    private readonly int[] _groups = new int[Sites.RunLength], _nearby = new int[Sites.RunLength];
    private double _survivorSteps;
    private int _survivorPairs, _gentlePairs;

    /// <param name="frame">The page.</param>
    /// <param name="levels">Its scale.</param>
    /// <param name="band">How far from an extreme a sample may be and still count as at it.</param>
    /// <param name="pixels">How many pixels to look at.</param>
    public ExtremeSurvey(Frame frame, UsedLevels levels, float band, int pixels)
    {
        _levels = levels;
        _band = band;
        _counts = [.. Enumerable.Range(0, 2 * frame.Color.Count).Select(_ => new int[Districts * (Groups + 1) * Outcomes])];
        var sites = new Sites(frame, pixels);
        for (int run = 0; sites.MoveNext(); run++)
        {
            for (int channel = 0; channel < frame.Color.Count; channel++)
            {
                Count(sites, channel, high: false);
                Count(sites, channel, high: true);
            }

            Samples += sites.Count * frame.Color.Count;
            if (run % 4 == 0)
            {
                CompareSurvivors(sites);
            }
        }
    }

    /// <summary>
    /// Whether the samples between the extremes follow one another like a picture. Unrelated ones differ by a third of the
    /// span.
    /// </summary>
    public bool SurvivorsCohere => _survivorSteps <= _survivorPairs * _levels.Span / 4;

    /// <summary>Whether many of them differ only slightly from the last, which the few tones of a dither or code never do.</summary>
    public bool SurvivorsShade => _gentlePairs > LeastGentle * _survivorPairs;

    /// <summary>The samples looked at.</summary>
    public int Samples { get; }

    /// <summary>The share of all samples that are at one end, for whatever reason.</summary>
    public double ShareAt(bool high)
    {
        long misses = 0;
        for (int end = high ? 1 : 0; end < _counts.Length; end += 2)
        {
            for (int i = 0; i < _counts[end].Length; i += Outcomes)
            {
                misses += _counts[end][i];
            }
        }

        return 1 - ((double)misses / Math.Max(1, Samples));
    }

    /// <summary>The rate at one end.</summary>
    /// <param name="high">Which end.</param>
    /// <param name="everywhere">Whether to report only what the calmest parts of the page show too, and so is not texture.</param>
    /// <param name="channel">One channel, or null for all.</param>
    [MethodImpl(Jit.Hot)]
    public ExtremeRate At(bool high, bool everywhere, int? channel = null)
    {
        int districts = everywhere ? Districts : 1;
        Rate[] groups = new Rate[Groups * districts], grey = new Rate[groups.Length];
        double blank = 0, picture = 0;
        for (int c = channel ?? 0; c < (channel + 1 ?? _counts.Length / 2); c++)
        {
            int[] counts = _counts[(2 * c) + (high ? 1 : 0)];
            for (int i = 0; i < Groups * Districts; i++)
            {
                int group = i % Groups, first = ((i / Groups * (Groups + 1)) + group) * Outcomes;
                int hits = counts[first + 1] + counts[first + 2], chances = hits + counts[first];
                groups[everywhere ? i : group] += new Rate(hits, chances);
                grey[everywhere ? i : group] += new Rate(counts[first + 2], hits);
                (group < Patterns ? ref blank : ref picture) += chances;
            }
        }

        // A blank margin may have been added after the noise, so it has no say where there is picture enough.
        for (int district = 0; district < districts && picture > blank / 3; district++)
        {
            Array.Clear(groups, district * Groups, Patterns);
            Array.Clear(grey, district * Groups, Patterns);
        }

        bool[] chosen = Rate.Lowest(groups);
        Rate rate = Rate.Sum(groups, chosen);
        double usual = (8 * rate.Value) + (2 * Math.Sqrt(8 * rate.Value * (1 - rate.Value))) + 1;
        Rate isolated = default, inCalm = default;
        for (int i = 0; i < groups.Length; i++)
        {
            isolated += chosen[i] && i % Patterns == 0 ? groups[i] : default;
            inCalm += chosen[i] && i < 2 * Groups && i % Groups / Patterns is 0 or 3 ? groups[i] : default;
        }

        // Chance makes a hit grey at the square of the rate. Where hits are few, the picture's own clipped samples dilute the grey ones.
        bool isShared = Rate.Sum(grey, chosen).Value > (1 + (rate.Value * rate.Value)) / 2;
        bool isEven = MostlyAgree(groups, rate, usual) && MostlyAgree(groups, rate, 0);
        return new(rate, isEven, isShared, isolated.Hits, inCalm);
    }

    /// <summary>Whether a rate holds for a good part of the sites that have up to so many neighbours at the same end.</summary>
    [MethodImpl(Jit.Hot)]
    private bool MostlyAgree(Rate[] groups, Rate rate, double neighbours)
    {
        Rate share = default;
        for (int i = 0; i < groups.Length; i++)
        {
            if ((i % 5) + (i % Patterns / 5) <= neighbours)
            {
                share += new Rate(groups[i].Exceeds(1.1 * rate.Value) ? 0 : groups[i].Chances, groups[i].Chances);
            }
        }

        // With two tones there is no shading to explain a higher rate in some groups.
        return share.AtMost >= (_levels.IsTwoValued ? 0.5 : 0.35);
    }

    [MethodImpl(Jit.Hot)]
    private void Count(Sites sites, int channel, bool high)
    {
        Vector<float> end = new(high ? _levels.High : _levels.Low);
        Vector<float> band = new(_band), opposite = new(_levels.Span - _band), span = new(_levels.Span);
        Vector<float> near = new(_band + (12 * _levels.Level)), far = new(_band + (48 * _levels.Level)), quiet = new(20 * _levels.Level);
        for (int i = 0; i < sites.Count; i += Vector<float>.Count)
        {
            Vector<int> pattern = Vector<int>.Zero, vertical = Vector<int>.Zero;
            Vector<float> nearest = span, farthest = Vector<float>.Zero;
            for (int which = 0; which < Sites.Neighbours; which++)
            {
                Vector<float> distance = Vector.Abs(sites.Neighbour(channel, i, which) - end);
                Vector<int> same = Vector.LessThanOrEqual(distance, band);
                pattern += same & new Vector<int>(which < 4 ? 5 : 1);
                vertical += which is 2 or 3 ? same : Vector<int>.Zero;
                nearest = Vector.ConditionalSelect(Vector.AndNot(Vector.LessThan(distance, nearest), same), distance, nearest);
                Vector<int> isFarther = Vector.LessThan(distance, opposite) & Vector.GreaterThan(distance, farthest);
                farthest = Vector.ConditionalSelect(isFarther, distance, farthest);
            }

            // The rest are all at the other end (0), fairly near (1), far and busy (2) or far and quiet (3).
            // A comparison gives -1 for true.
            Vector<int> isFar = Vector.GreaterThan(nearest, far), any = Vector.LessThan(nearest, opposite);
            Vector<int> rest = any & (Vector<int>.One - isFar - (isFar & Vector.LessThan(farthest - nearest, quiet)));
            Vector<int> isExplained = any & Vector.LessThan(nearest, near);
            Vector<int> group = Vector.ConditionalSelect(isExplained, new Vector<int>(Groups), (rest * Patterns) + pattern);
            Vector<float> own = sites.Centres(channel, i);
            Vector<int> hit = Vector.LessThanOrEqual(Vector.Abs(own - end), band);
            Lanes.Store((group * Outcomes) - hit - (hit & sites.AreGrey(i, band)), ref _groups[0], i);
            Lanes.Store(vertical, ref _nearby[0], i);
        }

        int nearby = 0;
        foreach (int count in _nearby.AsSpan(0, sites.Count))
        {
            nearby -= count;
        }

        Span<int> counts = _counts[(2 * channel) + (high ? 1 : 0)].AsSpan((nearby == 0 ? 0 : nearby < 8 ? 1 : 2) * (Groups + 1) * Outcomes);
        foreach (int outcome in _groups.AsSpan(0, sites.Count))
        {
            counts[outcome]++;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void CompareSurvivors(Sites sites)
    {
        // Listing them first needs no branch, which noise would mispredict.
        Span<float> survivors = stackalloc float[Sites.RunLength];
        int count = 0;
        for (int i = 0; i < sites.Count; i++)
        {
            float value = survivors[count] = sites.Value(0, i);
            count += (value > _levels.Low + _band ? 1 : 0) & (value < _levels.High - _band ? 1 : 0);
        }

        for (int i = 1; i < count; i++)
        {
            float step = Math.Abs(survivors[i] - survivors[i - 1]);
            _survivorSteps += step;
            _survivorPairs++;
            _gentlePairs += (step > 0 ? 1 : 0) & (step <= GentleStep * _levels.Level ? 1 : 0);
        }
    }
}
