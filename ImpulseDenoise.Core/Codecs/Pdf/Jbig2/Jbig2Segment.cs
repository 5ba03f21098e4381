namespace ImpulseDenoise.Codecs.Pdf.Jbig2;

/// <summary>One part of a JBIG2 stream, as its header describes it.</summary>
internal readonly record struct Jbig2Segment(long Number, int Kind, int DataStart)
{
    public const byte SymbolDictionary = 0, TextRegion = 6, PatternDictionary = 16, GenericRegion = 38, LastRegion = 43;
    public const byte PageInformation = 48;

    /// <summary>Stands for a length or a height that is not known in advance.</summary>
    public const long Unknown = uint.MaxValue;

    private const int ShortestHeader = 11, LongForm = 7;

    public static IEnumerable<Jbig2Segment> In(byte[] stream)
    {
        for (int at = 0; at <= stream.Length - ShortestHeader;)
        {
            var segment = new Jbig2Segment(stream.U32(at, bigEndian: true), stream[at + 4] & 0x3F, EndOfHeader(stream, at));
            long length = stream.U32(segment.DataStart - 4, bigEndian: true);
            if (length == Unknown)
            {
                throw Faults.Unsupported("JBIG2 with a segment of undeclared length");
            }

            Faults.Require(length <= stream.Length - segment.DataStart, "its JBIG2 data ends early");
            yield return segment;
            at = segment.DataStart + (int)length;
        }
    }

    /// <summary>The bytes in which a segment names each of those that it refers to.</summary>
    public static int ReferenceLength(long number) => number switch { <= 256 => 1, <= 65536 => 2, _ => 4 };

    /// <summary>Passes a segment's number, its flags, the segments that it refers to, its page and its length.</summary>
    private static int EndOfHeader(byte[] stream, int at)
    {
        long referred = stream[at + 5] >> 5, countLength = 1;
        if (referred == LongForm)
        {
            referred = stream.U32(at + 5, bigEndian: true) & 0x1FFFFFFF;
            countLength = 4 + ((referred + 8) / 8);
        }

        int pageLength = (stream[at + 4] & 0x40) == 0 ? 1 : 4;
        return checked((int)(at + 5 + countLength + (referred * ReferenceLength(stream.U32(at, bigEndian: true))) + pageLength + 4));
    }
}
