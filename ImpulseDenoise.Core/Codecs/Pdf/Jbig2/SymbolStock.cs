using ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2;

/// <summary>The symbols that a JBIG2Globals stream already holds, for a repaired page to use again.</summary>
internal sealed class SymbolStock
{
    /// <summary>A segment's short header refers to four others, and one of those is the page's own dictionary.</summary>
    private const int MostDictionaries = 3;

    private readonly Dictionary<string, int> indices = [];

    public SymbolStock(byte[] globals, long pagePixels, CancellationToken cancel)
    {
        Jbig2Segment[] segments = [.. Jbig2Segment.In(globals)];
        long[] dictionaries =
            [.. segments.Where(segment => segment.Kind == Jbig2Segment.SymbolDictionary).Select(segment => segment.Number)];
        if (dictionaries.Length is 0 or > MostDictionaries)
        {
            return;
        }

        Bitmap[] symbols = Jbig2Decoder.Symbols(globals, dictionaries, pagePixels, cancel);
        (Dictionaries, Count, NextSegment) = (dictionaries, symbols.Length, segments.Max(segment => segment.Number) + 1);
        for (int index = 0; index < symbols.Length; index++)
        {
            if (LetterIn(symbols[index], cancel) is { } letter)
            {
                indices[letter.Key] = index;
            }
        }
    }

    public static SymbolStock None { get; } = new([], 0, default);

    /// <summary>The numbers of the segments that hold the symbols.</summary>
    public long[] Dictionaries { get; } = [];

    public long NextSegment { get; }

    public int Count { get; }

    /// <summary>The symbol that is exactly this shape, if there is one.</summary>
    public int? IndexOf(Shape shape) => indices.TryGetValue(shape.Key, out int index) ? index : null;

    /// <summary>Null unless the symbol is one connected shape, with no margin that would shift it or its neighbour.</summary>
    private static Shape? LetterIn(Bitmap symbol, CancellationToken cancel)
    {
        if (symbol is not { Width: > 0 and <= Shapes.LongestSide, Height: > 0 and <= Shapes.LongestSide })
        {
            return null;
        }

        return new Shapes(symbol.ToPlane(), cancel).Letters.ToArray() is [{ Places: [(0, var bottom)] } only]
            && bottom == symbol.Height - 1 && only.Bitmap.Width == symbol.Width
            ? only
            : null;
    }
}
