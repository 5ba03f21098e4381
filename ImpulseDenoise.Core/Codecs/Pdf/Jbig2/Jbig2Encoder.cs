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
    private byte count;

    private Jbig2Encoder(Plane page, CancellationToken cancel)
    {
        this.cancel = cancel;
        wholePage = [.. Bytes.Big(page.Width, 4), .. Bytes.Big(page.Height, 4), .. new byte[9]];
        Add(Jbig2Data.PageInformation, [.. wholePage.Take(wholePage.Length - 1), Lossless, 0, 0]);
    }

    private CodedPicture Result => new("/Filter /JBIG2Decode", [.. segments]);

    public static CodedPicture PixelByPixel(Plane page, CancellationToken cancel)
    {
        var encoder = new Jbig2Encoder(page, cancel);
        encoder.AddBitmap((Plane<byte>)page);
        return encoder.Result;
    }

    public static CodedPicture FromSymbols(Plane page, CancellationToken cancel)
    {
        var shapes = new Shapes((Plane<byte>)page, cancel);

        // Decoders disagree on how many bits name the only symbol of a dictionary.
        if (shapes.Letters.Count < 2)
        {
            return PixelByPixel(page, cancel);
        }

        Shape[] symbols = [.. shapes.Letters.OrderBy(shape => (shape.Bitmap.Height, shape.Bitmap.Width, shape.Places[0]))];
        var encoder = new Jbig2Encoder(page, cancel);
        encoder.AddDictionary(symbols);
        encoder.AddText(symbols);
        if (shapes.Rest is { } rest)
        {
            encoder.AddBitmap(rest);
        }

        return encoder.Result;
    }

    private void Add(byte kind, byte[] data)
    {
        const byte OneReference = 1 << 5, IsRetained = 1;
        byte[] references = kind switch
        {
            Jbig2Data.TextRegion => [OneReference, (byte)(count - 1)],
            Jbig2Data.SymbolDictionary => [IsRetained],
            _ => [0],
        };
        segments.AddRange([.. Bytes.Big(count++, 4), kind, .. references, PageNumber, .. Bytes.Big(data.Length, 4), .. data]);
    }

    private void AddBitmap(Plane<byte> bitmap)
    {
        var coder = new ArithmeticCoder(cancel);
        coder.PutBitmap(bitmap);
        Add(Jbig2Data.GenericRegion, [.. wholePage, 0, .. UsualNeighbours, .. coder.Finish()]);
    }

    private void AddDictionary(Shape[] symbols)
    {
        var coder = new ArithmeticCoder(cancel);
        int height = 0;
        foreach (IGrouping<int, Plane<byte>> ofOneHeight in symbols.Select(symbol => symbol.Bitmap).GroupBy(bitmap => bitmap.Height))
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
        Add(Jbig2Data.SymbolDictionary, [0, 0, .. UsualNeighbours, .. total, .. total, .. coder.Finish()]);
    }

    /// <summary>Lists the symbols that stand on each row, from left to right.</summary>
    private void AddText(Shape[] symbols)
    {
        (int Bottom, int Left, int Index)[] placed =
            [.. symbols.SelectMany((symbol, index) => symbol.Places.Select(place => (place.Bottom, place.Left, index)))];
        Array.Sort(placed);
        int bits = Enumerable.Range(1, 31).First(length => 1L << length >= symbols.Length), bottom = 0, firstLeft = 0;
        var coder = new ArithmeticCoder(cancel);
        coder.PutNumber(Quantity.RowStep, 0);
        foreach (IGrouping<int, (int Bottom, int Left, int Index)> row in placed.GroupBy(place => place.Bottom))
        {
            cancel.ThrowIfCancellationRequested();
            coder.PutNumber(Quantity.RowStep, row.Key - bottom);
            int? right = null;
            foreach ((_, int left, int index) in row)
            {
                coder.PutNumber(right is null ? Quantity.FirstColumnStep : Quantity.Gap, left - (right ?? firstLeft));
                coder.PutSymbol(index, bits);
                right = left + symbols[index].Bitmap.Width - 1;
            }

            coder.PutNumber(Quantity.Gap, null);
            (bottom, firstLeft) = (row.Key, row.First().Left);
        }

        Add(Jbig2Data.TextRegion, [.. wholePage, 0, 0, .. Bytes.Big(placed.Length, 4), .. coder.Finish()]);
    }
}
