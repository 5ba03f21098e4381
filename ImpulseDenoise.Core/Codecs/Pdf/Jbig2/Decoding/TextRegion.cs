using static ImpulseDenoise.Codecs.Pdf.Jbig2.ArithmeticCoder;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;

/// <summary>Draws symbols in strips, which run across the page or, if transposed, down it (T.88, 6.4 and 7.4.3).</summary>
internal sealed class TextRegion(NumberReader numbers, IReadOnlyList<Bitmap> symbols, RefinementCoding? refinement, WorkBudget budget)
{
    /// <summary>The lengths of the symbols' codes are themselves coded: 32 lengths, and three kinds of run.</summary>
    private const int LengthCodes = 35;

    /// <summary>The first kind of run repeats the previous length. The other two are runs of unused symbols.</summary>
    private const int RepeatedLength = 32;

    /// <summary>A strip is 2 to this power pixels thick.</summary>
    private int StripBits { get; init; }

    private bool IsPlacedByTop { get; init; } = true;

    private bool IsPlacedByRight { get; init; }

    private bool IsTransposed { get; init; }

    private Blend Blend { get; init; }

    /// <summary>Added to every gap between two symbols.</summary>
    private int GapOffset { get; init; }

    public static Bitmap Decode(SegmentInput input, long width, long height)
    {
        var flags = new Flags(input.Bits.Read(16));
        bool isHuffman = flags.Has(0), refines = flags.Has(1);
        var choices = new Flags(isHuffman ? input.Bits.Read(16) : 0);
        RefinementCoding? refinement = refines ? new(input.Bits, hasSmallTemplate: flags.Has(15)) : null;
        long count = input.Bits.Read(32);
        List<Bitmap> symbols = input.ReferredSymbols();
        NumberReader numbers = isHuffman
            ? new HuffmanNumbers(input.Bits, ReadCodes(input, choices, refines, symbols.Count), symbols.Count)
            : new ArithmeticNumbers(input.Bits, symbols.Count);
        var region = new TextRegion(numbers, symbols, refinement, input.Budget)
        {
            StripBits = flags.Field(2, 2),
            IsPlacedByTop = flags.Has(4),
            IsPlacedByRight = flags.Has(5),
            IsTransposed = flags.Has(6),
            Blend = (Blend)flags.Field(7, 2),
            GapOffset = flags.Field(10, 4) - (flags.Has(14) ? 16 : 0),
        };
        return region.Draw(new(width, height, input.Budget, isBlack: flags.Has(9)), count);
    }

    /// <summary>Stops after the last symbol, since some writers leave out the code that ends its strip.</summary>
    public Bitmap Draw(Bitmap region, long count)
    {
        long strip = -numbers.Next(Quantity.RowStep), firstAlong = 0;
        while (count > 0)
        {
            strip += numbers.Next(Quantity.RowStep);
            firstAlong += numbers.Next(Quantity.FirstColumnStep);
            long along = DrawSymbol(region, firstAlong, strip);
            while (--count > 0 && numbers.NextInList(Quantity.Gap) is long gap)
            {
                along = DrawSymbol(region, along + gap + GapOffset, strip);
            }
        }

        return region;
    }

    private static Dictionary<Quantity, HuffmanCode> ReadCodes(SegmentInput input, Flags choices, bool refines, int symbolCount)
    {
        Dictionary<Quantity, HuffmanCode> codes = new()
        {
            [Quantity.FirstColumnStep] = input.Code(choices, 0, 2, 6, 7),
            [Quantity.Gap] = input.Code(choices, 2, 2, 8, 9, 10),
            [Quantity.RowStep] = input.Code(choices, 4, 2, 11, 12, 13),
        };
        if (refines)
        {
            codes[Quantity.WidthChange] = input.Code(choices, 6, 2, 14, 15);
            codes[Quantity.HeightChange] = input.Code(choices, 8, 2, 14, 15);
            codes[Quantity.ModelLeft] = input.Code(choices, 10, 2, 14, 15);
            codes[Quantity.ModelTop] = input.Code(choices, 12, 2, 14, 15);
            codes[Quantity.RefinementLength] = input.Code(choices, 14, 1, 1);
        }

        codes[Quantity.Symbol] = ReadSymbolCode(input.Bits, symbolCount);
        return codes;
    }

    private static HuffmanCode ReadSymbolCode(PackedBits bits, int symbolCount)
    {
        var lengthCode = HuffmanCode.OfLengths([.. Enumerable.Range(0, LengthCodes).Select(_ => (int)bits.Read(4))]);
        List<int> lengths = [];
        while (lengths.Count < symbolCount)
        {
            int code = (int)lengthCode.Read(bits)!.Value;
            (int length, long run) = code switch
            {
                < RepeatedLength => (code, 1),
                RepeatedLength => (lengths.LastOrDefault(), 3 + bits.Read(2)),
                RepeatedLength + 1 => (0, 3 + bits.Read(3)),
                _ => (0, 11 + bits.Read(7)),
            };
            lengths.AddRange(Enumerable.Repeat(length, (int)run));
        }

        bits.SkipToByte();
        return HuffmanCode.OfLengths(lengths.Take(symbolCount));
    }

    /// <summary>Takes the place along the strip of the symbol's first pixel, and returns that of its last.</summary>
    private long DrawSymbol(Bitmap region, long along, long strip)
    {
        long across = (strip << StripBits) + numbers.NextPlain(Quantity.RowInStrip, StripBits);
        Bitmap symbol = numbers.NextSymbol(symbols);
        if (refinement is not null && numbers.NextPlain(Quantity.IsRefined, 1) != 0)
        {
            long wider = numbers.Next(Quantity.WidthChange), taller = numbers.Next(Quantity.HeightChange);
            long left = (wider >> 1) + numbers.Next(Quantity.ModelLeft), top = (taller >> 1) + numbers.Next(Quantity.ModelTop);
            symbol = refinement.Decode(numbers.NextPixels(), new(symbol.Width + wider, symbol.Height + taller, budget), symbol, left, top);
        }

        if (IsTransposed)
        {
            region.Draw(symbol, IsPlacedByRight ? across - symbol.Width + 1 : across, along, Blend);
            return along + symbol.Height - 1;
        }

        region.Draw(symbol, along, IsPlacedByTop ? across : across - symbol.Height + 1, Blend);
        return along + symbol.Width - 1;
    }
}
