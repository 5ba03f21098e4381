namespace ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;

/// <summary>A segment's data, and what the segments that it refers to were decoded to.</summary>
internal sealed class SegmentInput(PackedBits bits, object[] referred, WorkBudget budget)
{
    private readonly Queue<HuffmanCode> customCodes = new(referred.OfType<HuffmanCode>());

    public PackedBits Bits => bits;

    public WorkBudget Budget => budget;

    public IEnumerable<T> Referred<T>() => referred.OfType<T>();

    /// <summary>The symbols of all its dictionaries, in order.</summary>
    public List<Bitmap> ReferredSymbols()
    {
        budget.Spend(Referred<SymbolSet>().Sum(set => (long)set.Symbols.Count), IntPtr.Size);
        return [.. Referred<SymbolSet>().SelectMany(set => set.Symbols)];
    }

    /// <summary>One of the standard codes or, if every bit of the choice is set, the next code that the segment refers to.</summary>
    public HuffmanCode Code(Flags flags, int at, int length, params int[] standard)
    {
        int choice = flags.Field(at, length);
        bool isCustom = choice == (1 << length) - 1;
        Faults.Require(isCustom ? customCodes.Count > 0 : choice < standard.Length, Jbig2Decoder.Invalid);
        return isCustom ? customCodes.Dequeue() : HuffmanCode.Standard(standard[choice]);
    }
}

/// <summary>A header's flags, whose bits the standard numbers from the lowest.</summary>
internal readonly record struct Flags(long Value)
{
    public bool Has(int bit) => Field(bit, 1) == 1;

    public int Field(int at, int length) => (int)(Value >> at) & ((1 << length) - 1);
}
