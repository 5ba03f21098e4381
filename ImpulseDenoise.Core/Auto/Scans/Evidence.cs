using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>
/// Measures a small mark, its neighbours and the page's other marks of its kind, as numbers near 1 for the network.
/// The trainer takes them from this code, so a change here needs new weights. Each thread needs its own.
/// </summary>
internal sealed class Evidence(Print print, Census census, bool isTwoTones)
{
    public const int Count = 96;

    /// <summary>Print and frames are sought up to twice this many cells off on each side of a mark.</summary>
    private const int Far = 30;

    /// <summary>The rectangles round a mark in which ink is summed: how many cells they reach across and down.</summary>
    private static readonly (int Across, int Down)[] Windows =
        [(1, 1), (2, 2), (4, 4), (8, 8), (20, 20), (12, 0), (0, 12), (40, 1), (1, 40)];

    private readonly float[] _values = new float[Count];
    private readonly Pattern _pattern = new(print);
    private readonly float _letter = print.Letter;
    private int _filled;

    /// <summary>The numbers for one of the small marks. They last until the next call.</summary>
    public ReadOnlySpan<float> Of(int index)
    {
        (Mark mark, Census.Entry entry) = (print.SmallMarks[index], census[index]);
        _filled = 0;
        AddShape(mark, entry);
        AddSurroundings(mark);
        AddLetter(mark, entry.Letter);
        AddFellows(mark);
        AddLayout(mark);
        AddPage(entry);
        return _values;
    }

    /// <summary>A quarter of the logarithm to base two, on straight lines between the powers of two, which is quick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Log(float value) => (Unsafe.As<float, int>(ref value) - (127 << 23)) / (float)(1 << 25);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(float value) => _values[_filled++] = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddLength(float pixels) => Add(Math.Clamp(pixels / _letter, -3, 3));

    [MethodImpl(Jit.Hot)]
    private void AddShape(Mark mark, Census.Entry entry)
    {
        Area box = mark.Box;
        Add(mark.IsHole ? 2 : 0);
        Add(isTwoTones ? 0.5f : -0.5f);
        Add(3 * Log(_letter / 14));
        Add(2 * Log(mark.Pixels / 6f));
        Add(2 * Log(entry.Ink / (8 * _letter * _letter)));
        Add(3 * Log(4 * box.Width / _letter));
        Add(3 * Log(4 * box.Height / _letter));
        Add(4 * Log((float)box.Width / box.Height));
        Add((4f * mark.Pixels / (box.Width * box.Height)) - 3);
        Add((entry.Deepest / 85f) - 2);
        Add((entry.Ink / 85f / mark.Pixels) - 2);
        Add(6 * Log((float)mark.Runs.Length / box.Height));
    }

    [MethodImpl(Jit.Hot)]
    private void AddSurroundings(Mark mark)
    {
        float perCell = 1f / (print.Cell * print.Cell);
        foreach ((int across, int down) in Windows)
        {
            float share = perCell / (((2 * across) + 1) * ((2 * down) + 1));
            Add(Log(1 + (200 * share * print.LargePixels.Around(mark, across, down))));
            Add(Log(print.SmallCount.Around(mark, across, down)));
            Add(Log(1 + ((float)print.SmallPixels.Around(mark, across, down) / mark.Pixels)));
        }

        // The edge of a scan gathers dirt, but hides the letters beyond it.
        Add(Log(1 + (Math.Min(mark.X, print.Ink.Width - mark.X) / _letter)));
        Add(Log(1 + (Math.Min(mark.Y, print.Ink.Height - mark.Y) / _letter)));
    }

    [MethodImpl(Jit.Hot)]
    private void AddLetter(Mark mark, Mark? letter)
    {
        Area box = mark.Box, other = letter?.Box ?? box;
        Add(letter is null ? 0 : 1);
        AddLength(letter is null ? 2 * _letter : 2 * MarkIndex.Gap(box, other));
        AddLength(box.X - other.X);
        AddLength(box.Right - other.Right);
        AddLength(box.Y - other.Y);
        AddLength(box.Bottom - other.Bottom);
        AddLength(4 * Math.Abs(box.Bottom - other.Bottom));
        AddLength(2 * Math.Abs(box.X + box.Right - other.X - other.Right));
        AddLength(2 * Math.Abs(box.Y + box.Bottom - other.Y - other.Bottom));
    }

    [MethodImpl(Jit.Hot)]
    private void AddFellows(Mark mark)
    {
        Pattern.Neighbours near = _pattern.NeighboursOf(mark);
        Add(Log(1 + Math.Abs(near.Nearest.Across)));
        Add(Log(1 + Math.Abs(near.Nearest.Down)));
        Add(Math.Abs(2 * Log((float)near.Nearest.Pixels / mark.Pixels)));
        Add(Log(1 + near.OutOfStep));
        Add(2 * Log(1 + near.Alike));
        Add(3f * near.Alike / (near.Count + 1));
        Add(3f * near.Equal / (near.Count + 1));
        Add(3 * near.Repeats);
        Add(3 * (near.Repeats - near.Chance));
        AddLine(_pattern.LineThrough(mark, isRow: true));
        AddLine(_pattern.LineThrough(mark, isRow: false));
    }

    [MethodImpl(Jit.Hot)]
    private void AddLine(Pattern.Line line)
    {
        Add(2 * Log(1 + line.InLine));
        Add(2 * Log(1 + line.OnEachSide));
        Add(3 * Log((1f + line.InLine) / (1 + line.Beside)));
    }

    /// <summary>Whether the mark lies among letters, as a leader does, or in a picture or a frame, as shading does.</summary>
    [MethodImpl(Jit.Hot)]
    private void AddLayout(Mark mark)
    {
        float perCell = 1f / (print.Cell * print.Cell);
        Add(2 * Log(1 + print.TypeCount.Around(mark, 4)));
        Add(Log(1 + print.TypeCount.Around(mark, 16)));
        Add(2 * Log(1 + print.TypeCount.OnBothSides(mark, Far, isRow: true)));
        Add(2 * Log(1 + print.TypeCount.OnBothSides(mark, Far, isRow: false)));
        Add(Log(1 + (4 * perCell * print.FigurePixels.Around(mark, 3))));
        Add(Log(1 + (perCell * print.FigurePixels.Around(mark, 14))));
        Add(Log(1 + (8 * perCell * print.FigurePixels.OnBothSides(mark, Far, isRow: true))));
        Add(Log(1 + (8 * perCell * print.FigurePixels.OnBothSides(mark, Far, isRow: false))));
    }

    [MethodImpl(Jit.Hot)]
    private void AddPage(Census.Entry entry)
    {
        foreach (Zone zone in Census.Zones)
        {
            // Rates are for a hundred letters' squares. A mark is no evidence for itself.
            float per = 100 / (census.AreaOf(zone) + 20), half = zone == entry.Zone ? -0.5f : 0.5f;
            Add(Log(per) / 2);
            Add(Log(per * (census.Alike(entry, zone) + half)));
            Add(Log(per * (census.OfSizes(entry, zone, -1, 1) + half)));
            Add(Log(per * (census.OfSizes(entry, zone, least: 0) + half)));
            Add(Log(per * (census.OfSizes(entry, zone) + half)));
            Add(zone == entry.Zone ? 1 : 0);
        }

        Add(Log(1 + census.Twins(entry, 0)));
        Add(Log(1 + census.Twins(entry, 1)));
        Add(Log((1f + census.Twins(entry, 1)) / (2 + census.OfSizes(entry, Zone.Text, -1, 1))));
        Add(Log((1 + print.Letters.Count) / 200f));
        Add(Log((1f + print.SmallMarks.Length) / (1 + print.Letters.Count)));
    }
}
