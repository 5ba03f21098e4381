namespace ImpulseDenoise.Codecs.Pdf.Jbig2;

/// <summary>One part of a JBIG2 stream, as its header describes it.</summary>
/// <param name="Number">By which others refer to it.</param>
/// <param name="Kind">One of the constants below, or a region's variant of one.</param>
/// <param name="Referred">The numbers of the segments that it needs.</param>
/// <param name="DataStart">Where its data begins in the stream.</param>
/// <param name="DataEnd">Where its data ends.</param>
internal sealed record Jbig2Segment(long Number, int Kind, long[] Referred, int DataStart, int DataEnd)
{
    public const byte SymbolDictionary = 0;
    public const byte TextRegion = 6;
    public const byte PatternDictionary = 16;
    public const byte HalftoneRegion = 22;
    public const byte GenericRegion = 38;
    public const byte RefinementRegion = 42;
    public const byte PageInformation = 48;
    public const byte EndOfPage = 49;
    public const byte EndOfStripe = 50;
    public const byte EndOfFile = 51;
    public const byte Profiles = 52;
    public const byte CodeTable = 53;
    public const byte Extension = 62;

    /// <summary>Stands for a length or a height that is not known in advance.</summary>
    public const long Unknown = uint.MaxValue;

    private const int ShortestHeader = 11;

    /// <summary>As a count of referred segments, this says that the true count follows.</summary>
    private const int LongForm = 7;

    /// <summary>A region's size, place and operator, which its own flags follow.</summary>
    private const int RegionHeader = 17;

    /// <summary>For a generic region that was written before its length was known: the rows that it came to have.</summary>
    public long? FinalRows { get; private init; }

    /// <summary>A tail that is too short for a header is padding.</summary>
    public static IEnumerable<Jbig2Segment> In(byte[] stream)
    {
        if (stream.Has([0x97, .. "JB2\r\n"u8]))
        {
            throw Faults.Unsupported("JBIG2 with a file header of its own");
        }

        for (var bits = new PackedBits(stream, 0, stream.Length); bits.BitsLeft >= 8 * ShortestHeader;)
        {
            Jbig2Segment segment = Read(bits);
            yield return segment;
            if (segment.Kind == EndOfFile)
            {
                break;
            }
        }
    }

    /// <summary>The bytes in which a segment names each of those that it refers to.</summary>
    public static int ReferenceLength(long number) => number switch { <= 256 => 1, <= 65536 => 2, _ => 4 };

    private static Jbig2Segment Read(PackedBits bits)
    {
        long number = bits.Read(32);
        bits.Skip(1);
        int pageBits = bits.ReadFlag() ? 32 : 8;
        int kind = (int)bits.Read(6);
        long count = bits.Read(3);
        if (count == LongForm)
        {
            count = bits.Read(29);
            bits.Skip(count + 1);
        }

        // Flags that say which segments are still needed fill the rest of the byte.
        bits.SkipToByte();
        List<long> referred = [];
        while (referred.Count < count)
        {
            referred.Add(bits.Read(8 * ReferenceLength(number)));
        }

        bits.Skip(pageBits);
        long length = bits.Read(32);
        bool isOpenEnded = length == Unknown && kind is GenericRegion or GenericRegion + 1;
        int start = bits.NextByte;
        int end = bits.TakeBytes(isOpenEnded ? OpenLength(bits.Data, start) : length).End;
        return new(number, kind, [.. referred], start, end) { FinalRows = isOpenEnded ? bits.Read(32) : null };
    }

    /// <summary>Such a region ends with two bytes that its coding cannot hold.</summary>
    private static int OpenLength(byte[] stream, int start)
    {
        bool isFaxCoded = (stream[start + RegionHeader] & 1) == 1;
        byte[] marker = isFaxCoded ? [0, 0] : [0xFF, 0xAC];
        int found = stream.AsSpan(start + RegionHeader + 1).IndexOf(marker);
        Faults.Require(found >= 0, "its coded data ends early");
        return RegionHeader + 1 + found + marker.Length;
    }
}
