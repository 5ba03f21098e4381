using UglyToad.PdfPig.Filters.Jbig2.PdfboxJbig2;
using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2;

/// <summary>The JBIG2Decode filter. The decoder believes every size that it is told, so the segments' headers are checked first.</summary>
internal sealed class Jbig2Data
{
    public const byte SymbolDictionary = 0, TextRegion = 6, GenericRegion = 38, PageInformation = 48;

    private const int PatternDictionary = 16, LastRegion = 43, LongForm = 7;
    private const long Unknown = uint.MaxValue;

    /// <summary>A region may overhang its page, as a last stripe does.</summary>
    private const int MostOverhang = 1 << 15;

    private readonly byte[] data;
    private readonly PdfFilter coding;
    private readonly PictureLayout layout;

    public Jbig2Data(PdfFile file, byte[] data, PdfFilter coding, PictureLayout layout)
    {
        byte[] globals = coding.Parameters.Entry("JBIG2Globals") is StreamToken shared ? PdfFilter.Unpack(file, shared) : [];
        (this.data, this.layout) = (data, layout);
        var unpacked = new StreamToken(DictionaryToken.Empty, globals);
        this.coding = coding with { Parameters = DictionaryToken.Empty.With("JBIG2Globals", unpacked) };
        Check(globals);
        Check(data);
    }

    public bool UsesSymbols { get; private set; }

    public byte[] Decode() => coding.Through(new PdfboxJbig2DecodeFilter(), data);

    private void Check(byte[] segments)
    {
        const int ShortestHeader = 11;
        for (int at = 0; at <= segments.Length - ShortestHeader;)
        {
            int kind = segments[at + 4] & 0x3F;
            at = SkipToLength(segments, at);
            long length = segments.U32(at, bigEndian: true);
            at += 4;
            UsesSymbols |= kind is SymbolDictionary or PatternDictionary;
            if (kind is PageInformation or (> SymbolDictionary and <= LastRegion and not PatternDictionary))
            {
                CheckSize(kind, segments.U32(at, bigEndian: true), segments.U32(at + 4, bigEndian: true));
            }

            if (length == Unknown)
            {
                throw Faults.Unsupported("JBIG2 with a segment of undeclared length");
            }

            Faults.Require(length <= segments.Length - at, "its JBIG2 data ends early");
            at += (int)length;
        }
    }

    private void CheckSize(int kind, long width, long height)
    {
        bool fits = kind == PageInformation
            ? width == layout.Width && (height == Unknown || height == layout.Height)
            : width <= 2L * layout.Width && height <= (long)layout.Height + MostOverhang;
        Faults.Require(fits, "its JBIG2 data is of another size than it declares");
    }

    /// <summary>Passes a segment's number, its flags, the segments that it refers to, and its page.</summary>
    private static int SkipToLength(byte[] segments, int at)
    {
        long number = segments.U32(at, bigEndian: true), referred = segments[at + 5] >> 5, countLength = 1;
        if (referred == LongForm)
        {
            referred = segments.U32(at + 5, bigEndian: true) & 0x1FFFFFFF;
            countLength = 4 + ((referred + 8) / 8);
        }

        int numberLength = number switch { <= 256 => 1, <= 65536 => 2, _ => 4 };
        int pageLength = (segments[at + 4] & 0x40) == 0 ? 1 : 4;
        return checked((int)(at + 5 + countLength + (referred * numberLength) + pageLength));
    }
}
