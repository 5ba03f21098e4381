using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>
/// Counts samples that lie far from the value on which their neighbours agree, sorted by how well they agree.
/// Values are on a scale of 0 to 255 between the page's extremes. A site's chances are the share of that scale which would have counted.
/// </summary>
internal sealed class OutlierSurvey
{
    /// <summary>A neighbour agrees tightly within so many levels of the consensus.</summary>
    private const int Tight = 6;

    /// <summary>It agrees loosely within so many.</summary>
    private const int Loose = 22;

    /// <summary>An outlier lies further than this from the consensus.</summary>
    private const int Far = 64;

    /// <summary>Smeared dots are counted only where the consensus is this far from their end.</summary>
    private const int VeryFar = 112;

    /// <summary>Groups differ in how many neighbours agree loosely (4 to 8), and how many of those tightly.</summary>
    private const int Groups = 5 * 9;

    /// <summary>Sites are counted by their consensus, in bins of so many levels.</summary>
    private const int BinWidth = 8;

    private const int Bins = 256 / BinWidth;

    private readonly UsedLevels _levels;
    private readonly int[] _sites = new int[(Groups + 1) * Bins];
    private readonly Rate[] _above = new Rate[Groups], _below = new Rate[Groups], _grey = new Rate[Groups];
    private readonly Rate[] _towardsEnds = new Rate[Groups / 9];
    private readonly Vector<float>[] _sorted = new Vector<float>[Sites.Neighbours];
    private readonly bool[] _chosen;
    private int _blanks;

    public OutlierSurvey(Frame frame, UsedLevels levels, int pixels)
    {
        _levels = levels;
        var sites = new Sites(frame, pixels);
        while (sites.MoveNext())
        {
            for (int channel = 0; channel < frame.Color.Count; channel++)
            {
                Count(sites, channel);
            }
        }

        AddChances();
        _chosen = Rate.Lowest([.. _above.Zip(_below, (above, below) => above + below)]);
    }

    /// <summary>The density that random-valued noise would have, judged by the outliers above their neighbours.</summary>
    public Rate Above => Rate.Sum(_above, _chosen);

    /// <summary>The same, judged by those below.</summary>
    public Rate Below => Rate.Sum(_below, _chosen);

    /// <summary>
    /// The density that salt-and-pepper would have. It asks for loose agreement only, since JPEG ringing surrounds each
    /// impulse.
    /// </summary>
    public Rate Smeared => Rate.Sum(_towardsEnds, Rate.Lowest(_towardsEnds));

    /// <summary>The same without the perfectly blank sites, which a margin or a block with no impulse provides.</summary>
    public Rate SmearedOffBlanks => _towardsEnds[(Groups / 9) - 1] + new Rate(0, -_blanks / 2.0);

    /// <summary>Whether outliers take all channels of a pixel at once.</summary>
    public bool IsShared => Rate.Sum(_grey, _chosen).Value > 0.8;

    public EndProfile Ends { get; } = new();

    /// <summary>Floats that are not negative order as integers do, and those have the quicker minimum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Order(ref Vector<float> a, ref Vector<float> b)
    {
        Vector<int> first = Vector.AsVectorInt32(a), second = Vector.AsVectorInt32(b);
        a = Vector.AsVectorSingle(Vector.Min(first, second));
        b = Vector.AsVectorSingle(Vector.Max(first, second));
    }

    /// <summary>Sorts eight vectors lane by lane, with Batcher's network.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Sort(Vector<float>[] values)
    {
        ReadOnlySpan<byte> pairs =
            [0, 1, 2, 3, 4, 5, 6, 7, 0, 2, 1, 3, 4, 6, 5, 7, 1, 2, 5, 6, 0, 4, 1, 5, 2, 6, 3, 7, 2, 4, 3, 5, 1, 2, 3, 4, 5, 6];
        ref Vector<float> first = ref values[0];
        for (int i = 0; i < pairs.Length; i += 2)
        {
            Order(ref Unsafe.Add(ref first, pairs[i]), ref Unsafe.Add(ref first, pairs[i + 1]));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Count(Sites sites, int channel)
    {
        Vector<float> low = new(_levels.Low), scale = new(byte.MaxValue / _levels.Span);
        Vector<float>[] sorted = _sorted;
        for (int i = 0; i < sites.Count; i += Vector<float>.Count)
        {
            for (int which = 0; which < sorted.Length; which++)
            {
                sorted[which] = (sites.Neighbour(channel, i, which) - low) * scale;
            }

            // The consensus is the middle of the four closest values: unlike the median, it stands when half are noise.
            Sort(sorted);
            Vector<float> consensus = Vector<float>.Zero, width = new(float.MaxValue);
            for (int first = 0; first < 5; first++)
            {
                Vector<int> better = Vector.LessThan(sorted[first + 3] - sorted[first], width);
                width = Vector.ConditionalSelect(better, sorted[first + 3] - sorted[first], width);
                consensus = Vector.ConditionalSelect(better, (sorted[first + 1] + sorted[first + 2]) * 0.5f, consensus);
            }

            Vector<int> tight = Vector<int>.Zero, loose = Vector<int>.Zero, grey = sites.AreGrey(i, new Vector<float>(2 * _levels.Level));
            foreach (Vector<float> value in sorted)
            {
                tight -= Vector.LessThanOrEqual(Vector.Abs(value - consensus), new Vector<float>(Tight));
                loose -= Vector.LessThanOrEqual(Vector.Abs(value - consensus), new Vector<float>(Loose));
            }

            Vector<int> agreeing = loose - new Vector<int>(4), areTooFew = Vector.LessThan(agreeing, Vector<int>.Zero);
            Vector<int> groups = Vector.ConditionalSelect(areTooFew, new Vector<int>(Groups), (agreeing * 9) + tight);
            Vector<int> cells = (groups * Bins) + Vector.ConvertToInt32(consensus * (1f / BinWidth));
            Vector<float> own = (sites.Centres(channel, i) - low) * scale, excess = own - consensus;
            Vector<int> blank = Vector.Equals(sorted[0], sorted[Sites.Neighbours - 1]) & Vector.Equals(own, consensus);
            int lanes = Math.Min(Vector<float>.Count, sites.Count - i);
            for (int lane = 0; lane < lanes; lane++)
            {
                _sites[cells[lane]]++;
                _blanks -= blank[lane];
            }

            bool hasOutlier = Vector.GreaterThanAny(Vector.Abs(excess), new Vector<float>(EndProfile.LeastExcess));
            for (int lane = 0; hasOutlier && lane < lanes; lane++)
            {
                if (Math.Abs(excess[lane]) > Far)
                {
                    AddHit(groups[lane], consensus[lane], excess[lane], grey[lane] != 0);
                }

                if (Math.Abs(excess[lane]) > EndProfile.LeastExcess)
                {
                    Ends.Add(own[lane], sorted[0][lane], sorted[Sites.Neighbours - 1][lane]);
                }
            }
        }
    }

    private void AddHit(int group, float consensus, float excess, bool grey)
    {
        if (group < Groups)
        {
            var hit = new Rate(1, 0);
            (excess > 0 ? _above : _below)[group] += hit;
            _towardsEnds[group / 9] += (excess > 0 ? byte.MaxValue - consensus : consensus) >= VeryFar ? hit : default;
            _grey[group] += new Rate(grey ? 1 : 0, 1);
        }
    }

    private void AddChances()
    {
        for (int cell = 0; cell < Groups * Bins; cell++)
        {
            if (_sites[cell] > 0)
            {
                int group = cell / Bins;
                double under = ((cell % Bins) + 0.5) * BinWidth, over = 256 - under, each = _sites[cell] / 256.0;
                _above[group] += new Rate(0, each * Math.Max(0, over - Far));
                _below[group] += new Rate(0, each * Math.Max(0, under - Far));
                _towardsEnds[group / 9] += new Rate(0, _sites[cell] * ((over >= VeryFar ? 0.5 : 0) + (under >= VeryFar ? 0.5 : 0)));
            }
        }
    }
}
