using static ImpulseDenoise.Codecs.Pdf.Jbig2.ArithmeticCoder;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;

/// <summary>The numbers of a dictionary or a text region, in either of their two codings.</summary>
internal abstract class NumberReader
{
    /// <summary>Null ends a list.</summary>
    public abstract long? NextInList(Quantity quantity);

    public long Next(Quantity quantity) => NextInList(quantity) ?? throw Faults.Damaged(Jbig2Decoder.Invalid);

    /// <summary>A number that Huffman coding writes plainly, in so many bits.</summary>
    public abstract long NextPlain(Quantity quantity, int bitCount);

    /// <summary>The decoder for the pixels of the bitmap that comes next.</summary>
    public abstract ArithmeticDecoder NextPixels();

    public Bitmap NextSymbol(IReadOnlyList<Bitmap> symbols) =>
        NextSymbolIndex() is var index && index < symbols.Count ? symbols[(int)index] : throw Faults.Damaged(Jbig2Decoder.Invalid);

    /// <summary>How many bits tell so many things apart.</summary>
    public static int BitsToName(long count) => Enumerable.Range(0, 63).First(length => 1L << length >= count);

    protected abstract long NextSymbolIndex();
}

internal sealed class ArithmeticNumbers(PackedBits bits, long symbolCount) : NumberReader
{
    private readonly ArithmeticDecoder decoder = new(bits);
    private readonly Dictionary<Quantity, Context[]> contexts = [];
    private readonly Context[] symbolContexts = new Context[1L << BitsToName(symbolCount)];

    public override long? NextInList(Quantity quantity) =>
        decoder.Number(contexts.TryGetValue(quantity, out Context[]? known) ? known : contexts[quantity] = new Context[2 * FullHistory]);

    public override long NextPlain(Quantity quantity, int bitCount) => bitCount == 0 ? 0 : Next(quantity);

    public override ArithmeticDecoder NextPixels() => decoder;

    protected override long NextSymbolIndex()
    {
        long history = 1;
        while (history < symbolContexts.Length)
        {
            history = (2 * history) + decoder.Bit(ref symbolContexts[history]);
        }

        return history - symbolContexts.Length;
    }
}

/// <summary>Without a code for <see cref="Quantity.Symbol"/>, the index of a symbol is written plainly.</summary>
internal sealed class HuffmanNumbers(PackedBits bits, Dictionary<Quantity, HuffmanCode> codes, long symbolCount) : NumberReader
{
    private readonly int symbolBits = Math.Max(1, BitsToName(symbolCount));

    public override long? NextInList(Quantity quantity) => codes[quantity].Read(bits);

    public override long NextPlain(Quantity quantity, int bitCount) => bits.Read(bitCount);

    public override ArithmeticDecoder NextPixels()
    {
        long length = Next(Quantity.RefinementLength);
        return length > 0 ? new(bits.TakeBytes(length)) : throw Faults.Unsupported("JBIG2 with a refinement of undeclared length");
    }

    protected override long NextSymbolIndex() => codes.ContainsKey(Quantity.Symbol) ? Next(Quantity.Symbol) : bits.Read(symbolBits);
}
