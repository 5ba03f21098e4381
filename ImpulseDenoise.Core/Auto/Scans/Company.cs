using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>
/// What the glance made of the small marks round each one, as numbers for the closer look. A dot among the pieces of broken type is
/// a decimal point, while the same dot among specks is a speck. The trainer takes these numbers from this code.
/// </summary>
internal sealed class Company
{
    public const int Count = 16;

    /// <summary>The chance that a mark is print is counted in so many steps.</summary>
    private const int Steps = 64;

    /// <summary>A mark whose log-odds lie further than this from 0 is surely print, or surely dirt.</summary>
    private const float Sure = 3;

    /// <summary>The rectangles in which the chances are summed: how many cells they reach across and down.</summary>
    private static readonly (int Across, int Down)[] Windows = [(2, 2), (4, 4), (10, 10), (12, 1), (1, 12), (30, 0)];

    private readonly Print _print;
    private readonly float[] _odds;
    private readonly Tally _chances, _surePrint;
    private readonly float _sureDirtShare;

    /// <param name="print">The page.</param>
    /// <param name="odds">The glance's log-odds for all of its small marks.</param>
    public Company(Print print, float[] odds)
    {
        (_print, _odds) = (print, odds);
        _chances = Tally.OfMarks(print, print.SmallMarks, index => ChanceOfPrint(odds[index]));
        _surePrint = Tally.OfMarks(print, print.SmallMarks.Where((mark, i) => odds[i] < -Sure && !mark.IsHole));
        _sureDirtShare = odds.Count(value => value > Sure) / (odds.Length + 1f);
    }

    [MethodImpl(Jit.Hot)]
    public void Describe(int index, Span<float> values)
    {
        Mark mark = _print.SmallMarks[index];
        int own = ChanceOfPrint(_odds[index]), filled = 0;
        foreach ((int across, int down) in Windows)
        {
            float printed = (float)(_chances.Around(mark, across, down) - own) / Steps;
            values[filled++] = Evidence.Log(1 + (4 * printed));
            values[filled++] = 3 * printed / _print.SmallCount.Around(mark, across, down);
        }

        values[filled++] = 2 * Evidence.Log(1 + _surePrint.Around(mark, 3));
        values[filled++] = Evidence.Log(1 + _surePrint.Around(mark, 8));
        values[filled++] = 2 * _sureDirtShare;
        values[filled] = _odds[index] / 4;
    }

    private static int ChanceOfPrint(float odds) => (int)(0.5 + (Steps * Odds.ToProbability(-odds)));
}
