using ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;
using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Codecs.Pdf.Jbig2.ArithmeticCoder;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2;

/// <summary>
/// Writes a page as JBIG2 (ITU-T T.88), always without loss. A page that was drawn from symbols repeats its letters exactly,
/// and stays small only if it is written from symbols again.
/// </summary>
internal sealed class Jbig2Encoder
{
    private const byte Lossless = 1, PageNumber = 1;

    private readonly List<byte> segments = [];
    private readonly byte[] wholePage;
    private readonly CancellationToken cancel;
    private long nextSegment;

    private Jbig2Encoder(int width, int height, SymbolStock stock, CancellationToken cancel)
    {
        (this.cancel, nextSegment) = (cancel, stock.NextSegment);
        wholePage = [.. Bytes.Big(width, 4), .. Bytes.Big(height, 4), .. new byte[9]];
        Add(Jbig2Segment.PageInformation, [.. wholePage.Take(wholePage.Length - 1), Lossless, 0, 0], []);
    }

    private CodedPicture Result => new("/Filter /JBIG2Decode", [.. segments]);

    public static CodedPicture PixelByPixel(Plane page, CancellationToken cancel)
    {
        var encoder = new Jbig2Encoder(page.Width, page.Height, SymbolStock.None, cancel);
        encoder.AddBitmap((Plane<byte>)page);
        return encoder.Result;
    }

    /// <summary>The page's own dictionary holds the letters that the stock lacks.</summary>
    public static CodedPicture FromSymbols(Plane page, CancellationToken cancel, SymbolStock? stock = null)
    {
        stock ??= SymbolStock.None;
        var shapes = new Shapes((Plane<byte>)page, cancel);
        var encoder = new Jbig2Encoder(page.Width, page.Height, stock, cancel);

        // Decoders disagree on how many bits name the only symbol of a dictionary.
        if (shapes.Letters.Count < 2)
        {
            encoder.AddBitmap((Plane<byte>)page);
            return encoder.Result;
        }

        Shape[] own = [.. shapes.Letters.Where(shape => stock.IndexOf(shape) is null)
            .OrderBy(shape => (shape.Bitmap.Height, shape.Bitmap.Width, shape.Places[0]))];
        Dictionary<string, int> added = Enumerable.Range(0, own.Length).ToDictionary(index => own[index].Key, index => stock.Count + index);
        long[] dictionaries = own.Length == 0
            ? stock.Dictionaries
            : [.. stock.Dictionaries, encoder.AddDictionary([.. own.Select(shape => shape.Bitmap)])];
        encoder.AddText(shapes.Letters, shape => stock.IndexOf(shape) ?? added[shape.Key], stock.Count + own.Length, dictionaries);
        if (shapes.Rest is { } rest)
        {
            encoder.AddBitmap(rest);
        }

        return encoder.Result;
    }

    /// <summary>Returns the new segment's number. Dictionaries are marked as still needed, since other pages may share them.</summary>
    private long Add(byte kind, byte[] data, long[] referred)
    {
        const int CountShift = 5;
        long number = nextSegment++;
        int retained = (((1 << referred.Length) - 1) << 1) | (kind == Jbig2Segment.SymbolDictionary ? 1 : 0);
        segments.AddRange([.. Bytes.Big(number, 4), kind, (byte)((referred.Length << CountShift) | retained)]);
        segments.AddRange(referred.SelectMany(other => Bytes.Big(other, Jbig2Segment.ReferenceLength(number))));
        segments.AddRange([PageNumber, .. Bytes.Big(data.Length, 4), .. data]);
        return number;
    }

    private void AddBitmap(Plane<byte> bitmap)
    {
        var coder = new ArithmeticCoder(cancel);
        coder.PutBitmap(bitmap);
        Add(Jbig2Segment.GenericRegion, [.. wholePage, 0, .. UsualNeighbours, .. coder.Finish()], []);
    }

    private long AddDictionary(Plane<byte>[] symbols)
    {
        var coder = new ArithmeticCoder(cancel);
        int height = 0;
        foreach (IGrouping<int, Plane<byte>> ofOneHeight in symbols.GroupBy(bitmap => bitmap.Height))
        {
            coder.PutNumber(Quantity.HeightStep, ofOneHeight.Key - height);
            height = ofOneHeight.Key;
            int width = 0;
            foreach (Plane<byte> bitmap in ofOneHeight)
            {
                coder.PutNumber(Quantity.WidthStep, bitmap.Width - width);
                width = bitmap.Width;
                coder.PutBitmap(bitmap);
            }

            coder.PutNumber(Quantity.WidthStep, null);
        }

        // No symbols are private, and then all are exported.
        coder.PutNumber(Quantity.ExportRun, 0);
        coder.PutNumber(Quantity.ExportRun, symbols.Length);
        byte[] total = Bytes.Big(symbols.Length, 4);
        return Add(Jbig2Segment.SymbolDictionary, [0, 0, .. UsualNeighbours, .. total, .. total, .. coder.Finish()], []);
    }

    /// <summary>Lists the symbols that stand on each row, from left to right.</summary>
    private void AddText(IEnumerable<Shape> letters, Func<Shape, int> indexOf, int symbols, long[] dictionaries)
    {
        (int Bottom, int Left, int Index, int Width)[] placed =
            [.. letters.SelectMany(shape => shape.Places.Select(place => (place.Bottom, place.Left, indexOf(shape), shape.Bitmap.Width)))];
        Array.Sort(placed);
        int bits = NumberReader.BitsToName(symbols), bottom = 0, firstLeft = 0;
        var coder = new ArithmeticCoder(cancel);
        coder.PutNumber(Quantity.RowStep, 0);
        foreach (IGrouping<int, (int Bottom, int Left, int Index, int Width)> row in placed.GroupBy(place => place.Bottom))
        {
            cancel.ThrowIfCancellationRequested();
            coder.PutNumber(Quantity.RowStep, row.Key - bottom);
            int? right = null;
            foreach ((_, int left, int index, int width) in row)
            {
                coder.PutNumber(right is null ? Quantity.FirstColumnStep : Quantity.Gap, left - (right ?? firstLeft));
                coder.PutSymbol(index, bits);
                right = left + width - 1;
            }

            coder.PutNumber(Quantity.Gap, null);
            (bottom, firstLeft) = (row.Key, row.First().Left);
        }

        Add(Jbig2Segment.TextRegion, [.. wholePage, 0, 0, .. Bytes.Big(placed.Length, 4), .. coder.Finish()], dictionaries);
    }
}
