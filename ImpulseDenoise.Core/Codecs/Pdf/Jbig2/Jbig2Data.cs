using UglyToad.PdfPig.Filters.Jbig2.PdfboxJbig2;
using UglyToad.PdfPig.Tokens;
using static ImpulseDenoise.Codecs.Pdf.Jbig2.Jbig2Segment;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2;

/// <summary>The JBIG2Decode filter. The decoder believes every size that it is told, so the segments' headers are checked first.</summary>
internal sealed class Jbig2Data
{
    /// <summary>A region may overhang its page, as a last stripe does.</summary>
    private const int MostOverhang = 1 << 15;

    /// <summary>A symbol that differs from the others takes several bits at the least.</summary>
    private const int MostSymbolsPerByte = 64;

    private readonly byte[] data, globals;
    private readonly PictureLayout layout;

    public Jbig2Data(PdfFile file, byte[] data, PdfFilter coding, PictureLayout layout)
    {
        globals = coding.Parameters.Entry("JBIG2Globals") is StreamToken shared ? PdfFilter.Unpack(file, shared) : [];
        (this.data, this.layout) = (data, layout);
        Check(globals, file.Cancel);
        Check(data, file.Cancel);
    }

    public bool UsesSymbols { get; private set; }

    public static byte[] Decode(byte[] data, byte[] globals)
    {
        var shared = new StreamToken(DictionaryToken.Empty, WholeSegments(globals));
        DictionaryToken parameters = DictionaryToken.Empty.With("JBIG2Globals", shared);
        return new PdfFilter(PdfFilter.Jbig2, parameters).Through(new PdfboxJbig2DecodeFilter(), WholeSegments(data));
    }

    public byte[] Decode() => Decode(data, globals);

    /// <summary>Drops a tail too short for a header, which the decoder would start on, and believe, all the same.</summary>
    private static byte[] WholeSegments(byte[] stream)
    {
        int EndOf(Jbig2Segment segment) => segment.DataStart + (int)stream.U32(segment.DataStart - 4, bigEndian: true);
        return stream.AsSpan(0, In(stream).Select(EndOf).LastOrDefault()).ToArray();
    }

    private void Check(byte[] segments, CancellationToken cancel)
    {
        foreach ((_, int kind, int at) in In(segments))
        {
            UsesSymbols |= kind is SymbolDictionary or PatternDictionary;
            if (kind == SymbolDictionary)
            {
                CheckSymbolCounts(segments, at);
                SymbolSizes.Check(segments, at, (long)layout.Width * layout.Height, cancel);
            }
            else if (kind is PageInformation or (> SymbolDictionary and <= LastRegion and not PatternDictionary))
            {
                CheckSize(kind, segments.U32(at, bigEndian: true), segments.U32(at + 4, bigEndian: true));
            }
        }
    }

    /// <summary>The numbers of exported and of new symbols follow the movable pixels, of which each coding has its own number.</summary>
    private void CheckSymbolCounts(byte[] segments, int start)
    {
        const int Huffman = 1, Refinement = 2, SmallerTemplate = 3 << 10, SmallerRefinementTemplate = 1 << 12;
        int flags = segments.U16(start, bigEndian: true), movable = (flags & SmallerTemplate) == 0 ? 4 : 1;
        movable = (flags & Huffman) == 0 ? movable : 0;
        movable += (flags & (Refinement | SmallerRefinementTemplate)) == Refinement ? 2 : 0;
        int at = start + 2 + (2 * movable);
        long count = Math.Max(segments.U32(at, bigEndian: true), segments.U32(at + 4, bigEndian: true));
        Faults.Require(count <= MostSymbolsPerByte * ((long)globals.Length + data.Length), "its JBIG2 symbols are implausibly many");
    }

    private void CheckSize(int kind, long width, long height)
    {
        bool fits = kind == PageInformation
            ? width == layout.Width && (height == Unknown || height == layout.Height)
            : width <= 2L * layout.Width && height <= (long)layout.Height + MostOverhang;
        Faults.Require(fits, "its JBIG2 data is of another size than it declares");
    }
}
