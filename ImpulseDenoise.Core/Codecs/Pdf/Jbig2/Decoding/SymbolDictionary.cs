using static ImpulseDenoise.Codecs.Pdf.Jbig2.ArithmeticCoder;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;

/// <summary>The symbols that a dictionary exports, and the statistics that it keeps for a later one to go on with.</summary>
internal sealed record SymbolSet(IReadOnlyList<Bitmap> Symbols, Context[]? PixelContexts, Context[]? RefinementContexts);

/// <summary>Decodes symbols, which come in groups of one height (T.88, 6.5 and 7.4.2).</summary>
internal sealed class SymbolDictionary
{
    private readonly SegmentInput input;
    private readonly Flags flags;
    private readonly GenericCoding? generic;
    private readonly RefinementCoding? refinement;
    private readonly NumberReader numbers;

    /// <summary>Those of the dictionaries that it refers to, and then its own.</summary>
    private readonly List<Bitmap> symbols;
    private readonly long total;

    public SymbolDictionary(SegmentInput input)
    {
        (this.input, flags) = (input, new(input.Bits.Read(16)));
        bool isHuffman = flags.Has(0), refines = flags.Has(1), inheritsContexts = flags.Has(8);
        generic = isHuffman ? null : GenericCoding.Read(input.Bits, flags.Field(10, 2));
        refinement = refines ? new(input.Bits, hasSmallTemplate: flags.Has(12)) : null;
        long exported = input.Bits.Read(32), added = input.Bits.Read(32);
        input.Budget.Spend(Math.Max(exported, added), IntPtr.Size);
        symbols = input.ReferredSymbols();
        total = symbols.Count + added;
        numbers = isHuffman ? new HuffmanNumbers(input.Bits, Codes(), total) : new ArithmeticNumbers(input.Bits, total);
        if (inheritsContexts)
        {
            SymbolSet? earlier = input.Referred<SymbolSet>().LastOrDefault();
            generic?.Contexts = Inherited(earlier?.PixelContexts, generic.Contexts);
            refinement?.Contexts = Inherited(earlier?.RefinementContexts, refinement.Contexts);
        }
    }

    public SymbolSet Decode()
    {
        for (long height = 0; symbols.Count < total;)
        {
            height += numbers.Next(Quantity.HeightStep);
            input.Budget.Spend(0, height);
            if (generic is null && refinement is null)
            {
                AddFromOneBitmap([.. Widths()], height);
                continue;
            }

            foreach (long width in Widths())
            {
                var blank = new Bitmap(width, height, input.Budget);
                symbols.Add(refinement is null ? generic!.Decode(numbers.NextPixels(), blank) : Compose(blank, refinement));
            }
        }

        bool keepsContexts = flags.Has(9);
        return keepsContexts ? new(Exported(), generic?.Contexts, refinement?.Contexts) : new(Exported(), null, null);
    }

    private static Context[] Inherited(Context[]? earlier, Context[] fresh) =>
        earlier?.Length == fresh.Length ? [.. earlier] : throw Faults.Damaged(Jbig2Decoder.Invalid);

    /// <summary>The segment chooses the first four. The others are fixed.</summary>
    private Dictionary<Quantity, HuffmanCode> Codes() => new()
    {
        [Quantity.HeightStep] = input.Code(flags, 2, 2, 4, 5),
        [Quantity.WidthStep] = input.Code(flags, 4, 2, 2, 3),
        [Quantity.BitmapLength] = input.Code(flags, 6, 1, 1),
        [Quantity.PartCount] = input.Code(flags, 7, 1, 1),
        [Quantity.ExportRun] = HuffmanCode.Standard(1),
        [Quantity.FirstColumnStep] = HuffmanCode.Standard(6),
        [Quantity.Gap] = HuffmanCode.Standard(8),
        [Quantity.RowStep] = HuffmanCode.Standard(11),
        [Quantity.WidthChange] = HuffmanCode.Standard(15),
        [Quantity.HeightChange] = HuffmanCode.Standard(15),
        [Quantity.ModelLeft] = HuffmanCode.Standard(15),
        [Quantity.ModelTop] = HuffmanCode.Standard(15),
        [Quantity.RefinementLength] = HuffmanCode.Standard(1),
    };

    /// <summary>The widths of one group, each read only when it is asked for, as a symbol's pixels may follow it.</summary>
    private IEnumerable<long> Widths()
    {
        for (long width = 0, room = total - symbols.Count; numbers.NextInList(Quantity.WidthStep) is long step; room--)
        {
            width += step;
            Faults.Require(room > 0 && width is >= 0 and <= int.MaxValue, Jbig2Decoder.Invalid);
            yield return width;
        }
    }

    /// <summary>Under Huffman coding a group's symbols stand side by side in one bitmap. A length of 0 means no compression.</summary>
    private void AddFromOneBitmap(long[] widths, long height)
    {
        long length = numbers.Next(Quantity.BitmapLength), left = 0;
        var group = new Bitmap(widths.Sum(), height, input.Budget);
        if (length > 0)
        {
            GenericCoding.DecodeFax(input.Bits.TakeBytes(length), group);
        }
        else
        {
            ReadPlainRows(input.Bits.TakeBytes((group.Width + 7L) / 8 * height), group);
        }

        foreach (long width in widths)
        {
            symbols.Add(group.Part(left, 0, width, height));
            left += width;
        }
    }

    private static void ReadPlainRows(PackedBits bits, Bitmap blank)
    {
        for (int y = 0; y < blank.Height; y++)
        {
            foreach (ref byte pixel in blank.Row(y))
            {
                pixel = (byte)bits.Read(1);
            }

            bits.SkipToByte();
        }
    }

    /// <summary>A symbol that is a refinement of an earlier one, or is drawn from several.</summary>
    private Bitmap Compose(Bitmap blank, RefinementCoding coding)
    {
        long parts = numbers.Next(Quantity.PartCount);
        if (parts == 1)
        {
            Bitmap model = numbers.NextSymbol(symbols);
            long left = numbers.Next(Quantity.ModelLeft), top = numbers.Next(Quantity.ModelTop);
            return coding.Decode(numbers.NextPixels(), blank, model, left, top);
        }

        new TextRegion(numbers, symbols, coding, input.Budget).Draw(blank, parts);
        Faults.Require(parts > 1 && numbers.NextInList(Quantity.Gap) is null, Jbig2Decoder.Invalid);
        return blank;
    }

    /// <summary>Runs of private and of exported symbols take turns.</summary>
    private List<Bitmap> Exported()
    {
        List<Bitmap> exported = [];
        bool isExported = false;
        for (int passed = 0; passed < symbols.Count; isExported = !isExported)
        {
            long run = numbers.Next(Quantity.ExportRun);
            Faults.Require(run <= symbols.Count - passed, Jbig2Decoder.Invalid);
            input.Budget.Spend(run, 1);
            exported.AddRange(symbols.GetRange(passed, isExported ? (int)run : 0));
            passed += (int)run;
        }

        return exported;
    }
}
