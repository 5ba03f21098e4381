using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2;

/// <summary>
/// The symbols that a JBIG2Globals stream already holds, for a repaired page to use again.
/// The decoder gives out pages and not symbols, so it is asked to draw them side by side, each followed by a mark under the line.
/// </summary>
internal sealed class SymbolStock
{
    /// <summary>A segment's short header refers to four others, and one of those is the page's own dictionary.</summary>
    private const int MostDictionaries = 3;

    /// <summary>A sheet has room for symbols of the usual width. Those that run over its edge are drawn again on the next.</summary>
    private const int MostSymbols = 1 << 16, SymbolsPerSheet = 1024, UsualWidth = 32;

    /// <summary>Row 0 stays white above any symbol that is short enough for a letter.</summary>
    private const int Baseline = Shapes.LongestSide;

    private readonly Dictionary<string, int> indices = [];

    public SymbolStock(byte[] globals, CancellationToken cancel)
    {
        Jbig2Segment[] segments = [.. Jbig2Segment.In(globals)];
        Jbig2Segment[] dictionaries = [.. segments.Where(segment => segment.Kind == Jbig2Segment.SymbolDictionary)];
        long count = dictionaries.Sum(dictionary => ExportedCount(globals, dictionary.DataStart));
        if (dictionaries.Length > MostDictionaries || count == 0 || count > Math.Min(MostSymbols, globals.Length))
        {
            return;
        }

        (Dictionaries, Count) = ([.. dictionaries.Select(dictionary => dictionary.Number)], (int)count);
        NextSegment = segments.Max(segment => segment.Number) + 1;
        for (int first = 0; first < Count;)
        {
            int shown = Math.Min(SymbolsPerSheet, Count - first), width = (shown * UsualWidth) + Shapes.LongestSide;
            var sheet = new Sheet(Jbig2Data.Decode(Jbig2Encoder.Sheet(this, first, shown, width, Baseline, cancel), globals), width);
            first += Math.Max(1, Read(sheet, first, cancel));
        }
    }

    public static SymbolStock None { get; } = new([], default);

    /// <summary>The numbers of the segments that hold the symbols.</summary>
    public long[] Dictionaries { get; } = [];

    public long NextSegment { get; }

    public int Count { get; }

    /// <summary>The symbol that is exactly this shape, if there is one.</summary>
    public int? IndexOf(Shape shape) => indices.TryGetValue(shape.Key, out int index) ? index : null;

    /// <summary>The count follows the flags and the places of the movable neighbours, whose number the flags decide.</summary>
    private static long ExportedCount(byte[] globals, int start)
    {
        const int Huffman = 1, Refines = 2, SmallTemplate = 3 << 10, SmallRefinementTemplate = 1 << 12;
        int flags = globals.U16(start, bigEndian: true);
        int neighbours = (flags & SmallTemplate) == 0 ? 4 : 1;
        int movable = ((flags & Huffman) == 0 ? neighbours : 0) + ((flags & (Refines | SmallRefinementTemplate)) == Refines ? 2 : 0);
        return globals.U32(start + 2 + (2 * movable), bigEndian: true);
    }

    /// <summary>Null unless the symbol is one connected shape, with no margin that would shift it or its neighbour.</summary>
    private static Shape? LetterIn(Plane<byte> cell, CancellationToken cancel)
    {
        var shapes = new Shapes(cell, cancel);
        bool Fills(Shape shape) => shape.Places is [(0, var bottom)] && bottom == cell.Height - 1 && shape.Bitmap.Width == cell.Width;
        return shapes.Rest is null && shapes.Letters.ToArray() is [var only] && Fills(only) ? only : null;
    }

    /// <summary>Returns how many symbols the sheet shows whole.</summary>
    private int Read(Sheet sheet, int first, CancellationToken cancel)
    {
        int[] marks = [.. Enumerable.Range(0, sheet.Width).Where(x => sheet[x, Baseline + 1] == Shapes.Black)];
        for (int index = 0, left = 0, top = sheet.FirstInkedRow; index < marks.Length; left = marks[index++] + 1)
        {
            int width = marks[index] - left;
            if (width is > 0 and <= Shapes.LongestSide && LetterIn(sheet.Cell(left, top, width), cancel) is { } letter)
            {
                indices[letter.Key] = first + index;
            }
        }

        return marks.Length;
    }

    /// <summary>Packed bits, in rows of whole bytes.</summary>
    private sealed record Sheet(byte[] Bits, int Width)
    {
        public int FirstInkedRow => Math.Clamp(Array.FindIndex(Bits, bits => bits != byte.MaxValue) / (Width / 8), 0, Baseline);

        public byte this[int x, int y] => (byte)((Bits[((y * Width) + x) >> 3] >> (7 - (x & 7))) & 1);

        public Plane<byte> Cell(int left, int top, int width)
        {
            var cell = new Plane<byte>(width, Baseline + 1 - top, SampleRange.OfBits(1));
            for (int y = 0; y < cell.Height; y++)
            {
                Span<byte> row = cell.Row(y);
                for (int x = 0; x < width; x++)
                {
                    row[x] = this[left + x, top + y];
                }
            }

            return cell;
        }
    }
}
