using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>
/// Measures how a small mark stands among its fellows. The dots of a leader, a rule or a screen are alike, in line and in step,
/// while dirt falls at random. Each thread needs its own.
/// </summary>
internal sealed class Pattern(Print print)
{
    /// <summary>With more small marks than this within two letters, fellows are sought nearer by, since there are plenty.</summary>
    private const int Crowd = 30;

    /// <summary>A line of dots is followed for so many letters each way.</summary>
    private const int LineReach = 10;

    /// <summary>In a crowd, for so many.</summary>
    private const int LineReachInCrowd = 3;

    /// <summary>A scan lies askew, so a line may stray by a pixel in this many.</summary>
    private const int Skew = 64;

    /// <summary>At most so many fellows are asked whether they repeat a step.</summary>
    private const int MostAsked = 24;

    /// <summary>A leader is followed for so many steps each way.</summary>
    private const int LeaderSteps = 5;

    /// <summary>So many of those steps must have a dot.</summary>
    private const int FewestInLeader = 4;

    /// <summary>So many specks of a dot's size may lie in its line, out of step.</summary>
    private const int MostOutOfStep = 2;

    /// <summary>In letters: the longest step of a leader.</summary>
    private const int LongestStep = 4;

    /// <summary>In pixels: at a shorter step, dirt falls into step by chance.</summary>
    private const int ShortestStep = 6;

    private readonly List<Fellow> _near = [];

    /// <summary>The nearest fellow, and how the others compare with it and with the mark.</summary>
    [MethodImpl(Jit.Hot)]
    public Neighbours NeighboursOf(Mark mark)
    {
        int reach = print.SmallMarksRound(mark) > Crowd ? Math.Max(10, 3 * print.Letter / 4) : 5 * print.Letter / 2;
        print.SmallIndex.Round(mark, reach, reach, _near);
        var nearest = new Fellow(3 * print.Letter, 3 * print.Letter, mark.Pixels, -1);
        int least = int.MaxValue, alike = 0, equal = 0;
        foreach (Fellow other in _near)
        {
            int distance = (other.Across * other.Across) + (other.Down * other.Down);
            (nearest, least) = distance < least ? (other, distance) : (nearest, least);
            alike += 2 * other.Pixels > mark.Pixels && 2 * mark.Pixels > other.Pixels ? 1 : 0;
            equal += 5 * Math.Abs(other.Pixels - mark.Pixels) <= mark.Pixels ? 1 : 0;
        }

        int outOfStep = 2 * print.Letter, repeats = 0, chance = 0;
        for (int i = 0; i < _near.Count; i++)
        {
            Fellow other = _near[i];
            if (other.Index == nearest.Index)
            {
                continue;
            }

            int behind = Math.Abs(other.Across + nearest.Across) + Math.Abs(other.Down + nearest.Down);
            int beyond = Math.Abs(other.Across - (2 * nearest.Across)) + Math.Abs(other.Down - (2 * nearest.Down));
            outOfStep = Math.Min(outOfStep, Math.Min(behind, beyond));
            if (i < MostAsked)
            {
                // A screen has ink one step on from each dot. Half way to its diagonal neighbour it has none, while dirt has as much.
                (int x, int y) = (mark.X + other.Across, mark.Y + other.Down);
                repeats += InkEitherWay(x, y, nearest.Across, nearest.Down);
                chance += InkEitherWay(x, y, (3 * nearest.Across / 2) - (nearest.Down / 2), (3 * nearest.Down / 2) + (nearest.Across / 2));
            }
        }

        float asked = Math.Min(MostAsked, _near.Count) + 2;
        return new(nearest, _near.Count, alike, equal, outOfStep, repeats / asked, chance / asked);
    }

    /// <summary>The fellows in the mark's own row of pixels, or in its column, and those in the strip round that.</summary>
    [MethodImpl(Jit.Hot)]
    public Line LineThrough(Mark mark, bool isRow)
    {
        int reach = print.Letter * (print.SmallMarksRound(mark) > Crowd ? LineReachInCrowd : LineReach), width = print.Cell + 3;
        print.SmallIndex.Round(mark, isRow ? reach : width, isRow ? width : reach, _near);
        int before = 0, after = 0;
        foreach (Fellow other in _near)
        {
            (int along, int aside) = isRow ? (other.Across, other.Down) : (other.Down, other.Across);
            if (Skew * (Math.Abs(aside) - 1) <= Math.Abs(along))
            {
                (before, after) = along < 0 ? (before + 1, after) : (before, after + 1);
            }
        }

        return new(before + after, Math.Min(before, after), _near.Count - before - after);
    }

    /// <summary>Whether dots of the mark's size follow it at one step in its row or column, whatever dirt lies round them.</summary>
    public bool IsInLeader(Mark mark, bool isRow)
    {
        int longest = LongestStep * print.Letter, reach = LeaderSteps * longest;
        print.SmallIndex.Round(mark, isRow ? reach : 1, isRow ? 1 : reach, _near);
        _near.RemoveAll(other => 2 * Math.Abs(other.Pixels - mark.Pixels) > mark.Pixels);
        if (_near.Count < FewestInLeader)
        {
            return false;
        }

        int[] places = [.. _near.Select(other => isRow ? other.Across : other.Down)];
        bool HasDot(int step, int count) => count != 0 && places.Any(place => 2 * Math.Abs(place - (count * step)) <= 1 + Math.Abs(count));
        bool IsLeader(int step)
        {
            // A streak of dirt has a crumb at every step too, but as many between them.
            int inStep = Enumerable.Range(-LeaderSteps, (2 * LeaderSteps) + 1).Count(count => HasDot(step, count));
            return inStep >= FewestInLeader && places.Count(place => Math.Abs(place) <= LeaderSteps * step) <= inStep + MostOutOfStep;
        }

        return places.Select(Math.Abs).Any(step => step >= ShortestStep && step <= longest && IsLeader(step));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int InkEitherWay(int x, int y, int across, int down) => InkAt(x + across, y + down) + InkAt(x - across, y - down);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int InkAt(int x, int y) =>
        (uint)x < print.Ink.Width && (uint)y < print.Ink.Height && print.Ink.Samples[(y * print.Ink.Width) + x] != 0 ? 1 : 0;

    /// <param name="Nearest">The nearest fellow, or one three letters off if there is none.</param>
    /// <param name="Count">The fellows that are near.</param>
    /// <param name="Alike">Those within a factor of two of the mark's size.</param>
    /// <param name="Equal">Those within a fifth of it.</param>
    /// <param name="OutOfStep">By how many pixels the best third one misses the step from the mark to the nearest.</param>
    /// <param name="Repeats">How often the others have ink at that step from them.</param>
    /// <param name="Chance">How often they have it at a step that no screen would have.</param>
    public readonly record struct Neighbours(Fellow Nearest, int Count, int Alike, int Equal, int OutOfStep, float Repeats, float Chance);

    /// <param name="InLine">The fellows that are in line with the mark.</param>
    /// <param name="OnEachSide">The fewer of those before it and those after it.</param>
    /// <param name="Beside">Those that lie near that line, but off it.</param>
    public readonly record struct Line(int InLine, int OnEachSide, int Beside);
}
