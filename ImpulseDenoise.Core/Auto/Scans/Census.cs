using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>
/// Counts the small marks of a page by their shape and place. Dirt falls in the margins as often as anywhere, while print keeps
/// to the text and repeats its place on the line.
/// </summary>
internal sealed class Census
{
    /// <summary>Each class of size has about half as much ink again as the last.</summary>
    private const double SizeStep = 1.5;

    private const int Sizes = 16;

    /// <summary>Round, wide, tall, or a hole.</summary>
    private const int Shapes = 4;

    private const int Hole = 3;

    /// <summary>The area of each zone is measured on every so many cells, across and down.</summary>
    private const int CellStep = 3;

    /// <summary>Heights beside a letter are told apart to this share of a letter.</summary>
    private const float PlaceStep = 1 / 6f;

    /// <summary>How many such steps are told apart above a letter's foot, and below it.</summary>
    private const int PlaceReach = 16;

    private const int Places = 3 * ((2 * PlaceReach) + 1);

    private readonly Print _print;
    private readonly int[,,] _counts = new int[Zones.Length, Shapes, Sizes];
    private readonly int[,,] _placed = new int[Places, Shapes, Sizes];
    private readonly float[] _areas = new float[Zones.Length];
    private readonly Entry[] _entries;

    [MethodImpl(Jit.Hot)]
    public Census(Print print)
    {
        _print = print;
        _entries = new Entry[print.SmallMarks.Length];
        List<Mark> near = [];
        for (int i = 0; i < _entries.Length; i++)
        {
            Entry entry = _entries[i] = EntryOf(print.SmallMarks[i], near);
            _counts[(int)entry.Zone, entry.Shape, entry.Size]++;
            _placed[entry.Place, entry.Shape, entry.Size] += entry.Letter is null ? 0 : 1;
        }

        float sampleArea = (float)(CellStep * CellStep * print.Cell * print.Cell) / (print.Letter * print.Letter);
        for (int row = 0; row < print.Rows; row += CellStep)
        {
            for (int column = 0; column < print.Columns; column += CellStep)
            {
                _areas[(int)print.ZoneOf(column, row)] += sampleArea;
            }
        }
    }

    public static Zone[] Zones { get; } = [Zone.Text, Zone.Blank, Zone.Margin];

    public Entry this[int index] => _entries[index];

    /// <summary>In squares the size of a letter.</summary>
    public float AreaOf(Zone zone) => _areas[(int)zone];

    /// <summary>The marks of a zone that have this one's size and shape.</summary>
    public int Alike(Entry entry, Zone zone) => _counts[(int)zone, entry.Shape, entry.Size];

    /// <summary>The marks of a zone whose class of size is above this one's by at least and at most so much.</summary>
    [MethodImpl(Jit.Hot)]
    public int OfSizes(Entry entry, Zone zone, int least = -Sizes, int most = Sizes)
    {
        int count = 0;
        for (int shape = entry.Shape == Hole ? Hole : 0; shape < (entry.Shape == Hole ? Shapes : Hole); shape++)
        {
            for (int size = Math.Max(0, entry.Size + least); size <= Math.Min(Sizes - 1, entry.Size + most); size++)
            {
                count += _counts[(int)zone, shape, size];
            }
        }

        return count;
    }

    /// <summary>The marks of this shape, within so many classes of its size, that have the same place beside their own letters.</summary>
    public int Twins(Entry entry, int slack)
    {
        int count = 0;
        for (int size = Math.Max(0, entry.Size - slack); size <= Math.Min(Sizes - 1, entry.Size + slack); size++)
        {
            count += _placed[entry.Place, entry.Shape, size];
        }

        return entry.Letter is null ? 0 : count;
    }

    [MethodImpl(Jit.Hot)]
    private Entry EntryOf(Mark mark, List<Mark> near)
    {
        Area box = mark.Box;
        (int sum, int deepest) = mark.InkIn(_print.Ink);
        int size = Math.Clamp((int)(2.1 + Math.Log(sum / 255.0, SizeStep)), 0, Sizes - 1);
        int shape = mark.IsHole ? Hole : 2 * box.Width > (3 * box.Height) + 1 ? 1 : 2 * box.Height > (3 * box.Width) + 1 ? 2 : 0;
        Zone zone = _print.ZoneOf(mark);
        Mark? letter = null;
        if (zone == Zone.Text)
        {
            _print.LetterIndex.Near(mark, 3 * _print.Letter / 2, near);
            foreach (Mark other in near)
            {
                letter = letter is null || MarkIndex.Gap(box, other.Box) < MarkIndex.Gap(box, letter.Box) ? other : letter;
            }
        }

        int place = 0;
        if (letter is not null)
        {
            int side = mark.X < letter.Box.X ? 0 : mark.X < letter.Box.Right ? 1 : 2;
            int height = (int)Math.Round((box.Bottom - letter.Box.Bottom) / Math.Max(2, PlaceStep * _print.Letter));
            place = (3 * (Math.Clamp(height, -PlaceReach, PlaceReach) + PlaceReach)) + side;
        }

        return new(sum, deepest, size, shape, zone, place, letter);
    }

    /// <summary>What was noted of one mark: its ink, its classes, and the nearest letter if one is near.</summary>
    public readonly record struct Entry(int Ink, int Deepest, int Size, int Shape, Zone Zone, int Place, Mark? Letter);
}
