namespace ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;

/// <summary>A prefix code for numbers (T.88, annex B). Each prefix names a range, and the bits after it give a place in that.</summary>
internal sealed class HuffmanCode
{
    private const int LongestPrefix = 32;

    /// <summary>The bits that give a place in the ranges below and above all the others.</summary>
    private const int OpenRangeBits = 32;

    /// <summary>Tables B.1 to B.15. Each pair is a range's length of prefix, and the bits that follow it.</summary>
    private static readonly HuffmanCode[] Tables =
    [
        Listed(0, [(1, 4), (2, 8), (3, 16)], above: 3),
        Listed(0, [(1, 0), (2, 0), (3, 0), (4, 3), (5, 6)], above: 6, endOfList: 6),
        Listed(-256, [(8, 8), (1, 0), (2, 0), (3, 0), (4, 3), (5, 6)], below: 8, above: 7, endOfList: 6),
        Listed(1, [(1, 0), (2, 0), (3, 0), (4, 3), (5, 6)], above: 5),
        Listed(-255, [(7, 8), (1, 0), (2, 0), (3, 0), (4, 3), (5, 6)], below: 7, above: 6),
        Listed(
            -2048, [(5, 10), (4, 9), (4, 8), (4, 7), (5, 6), (5, 5), (4, 5), (2, 7), (3, 7), (3, 8), (4, 9), (4, 10)], below: 6, above: 6),
        Listed(
            -1024,
            [(4, 9), (3, 8), (4, 7), (5, 6), (5, 5), (4, 5), (4, 5), (5, 5), (5, 6), (4, 7), (3, 8), (3, 9), (3, 10)],
            below: 5, above: 5),
        Listed(
            -15,
            [
                (8, 3), (9, 1), (8, 1), (9, 0), (7, 0), (4, 0), (2, 1), (5, 0), (6, 0),
                (3, 4), (6, 1), (4, 4), (4, 5), (5, 6), (5, 7), (6, 7), (7, 8), (6, 10),
            ],
            below: 9, above: 9, endOfList: 2),
        Listed(
            -31,
            [
                (8, 4), (9, 2), (8, 2), (9, 1), (7, 1), (4, 1), (3, 1), (3, 1), (5, 1), (6, 1),
                (3, 5), (6, 2), (4, 5), (4, 6), (5, 7), (5, 8), (6, 8), (7, 9), (6, 11),
            ],
            below: 9, above: 9, endOfList: 2),
        Listed(
            -21,
            [
                (7, 4), (8, 0), (7, 0), (5, 0), (2, 2), (5, 0), (6, 0), (7, 0), (8, 0),
                (2, 6), (5, 5), (6, 5), (6, 6), (6, 7), (6, 8), (6, 9), (6, 10), (7, 11),
            ],
            below: 8, above: 8, endOfList: 2),
        Listed(1, [(1, 0), (2, 1), (4, 0), (4, 1), (5, 1), (5, 2), (6, 2), (7, 2), (7, 3), (7, 4), (7, 5), (7, 6)], above: 7),
        Listed(1, [(1, 0), (2, 0), (3, 1), (5, 0), (5, 1), (6, 1), (7, 0), (7, 1), (7, 2), (7, 3), (7, 4), (8, 5)], above: 8),
        Listed(1, [(1, 0), (3, 0), (4, 0), (5, 0), (4, 1), (3, 3), (6, 1), (6, 2), (6, 3), (6, 4), (6, 5), (7, 6)], above: 7),
        Listed(-2, [(3, 0), (3, 0), (1, 0), (3, 0), (3, 0)]),
        Listed(-24, [(7, 4), (6, 2), (5, 1), (4, 0), (3, 0), (1, 0), (3, 0), (4, 0), (5, 1), (6, 2), (7, 4)], below: 7, above: 7),
    ];

    /// <summary>The lines by the length of their prefixes, which count upwards in that order.</summary>
    private readonly List<Line>[] byLength = [.. Enumerable.Range(0, LongestPrefix + 1).Select(_ => new List<Line>())];

    private HuffmanCode(IEnumerable<Line> lines)
    {
        foreach (Line line in lines.Where(line => line.PrefixBits > 0))
        {
            Faults.Require(line.PrefixBits <= LongestPrefix, Jbig2Decoder.Invalid);
            byLength[line.PrefixBits].Add(line);
        }
    }

    public static HuffmanCode Standard(int number) => Tables[number - 1];

    /// <summary>A code for the numbers from 0 up. Those with a length of 0 do not occur.</summary>
    public static HuffmanCode OfLengths(IEnumerable<int> lengths) => new(lengths.Select((length, value) => new Line(length, value, 0)));

    /// <summary>Reads a segment that defines a code.</summary>
    public static HuffmanCode Define(PackedBits bits)
    {
        bits.Skip(1);
        int rangeField = (int)bits.Read(3) + 1, prefixField = (int)bits.Read(3) + 1;
        bool canEndList = bits.ReadFlag();
        long lowest = (int)bits.Read(32), highest = (int)bits.Read(32);
        List<(int Prefix, int Bits)> ranges = [];
        for (long start = lowest; start < highest; start += 1L << ranges[^1].Bits)
        {
            ranges.Add(((int)bits.Read(prefixField), (int)bits.Read(rangeField)));
            Faults.Require(ranges[^1].Bits <= OpenRangeBits, Jbig2Decoder.Invalid);
        }

        int below = (int)bits.Read(prefixField), above = (int)bits.Read(prefixField);
        return Listed(lowest, ranges, below, above, canEndList ? (int)bits.Read(prefixField) : 0, highest);
    }

    /// <summary>Null ends a list.</summary>
    public long? Read(PackedBits bits)
    {
        // The place of the bits so far among the prefixes of their length.
        long place = 0;
        for (int length = 1; length <= LongestPrefix; length++)
        {
            place = (2 * (place - byLength[length - 1].Count)) + bits.Read(1);
            if (place < byLength[length].Count)
            {
                Line line = byLength[length][(int)place];
                long offset = bits.Read(line.RangeBits);
                return line.CountsDown ? line.Start - offset : line.Start + offset;
            }
        }

        throw Faults.Damaged(Jbig2Decoder.Invalid);
    }

    /// <summary>Ranges that follow one another, and the lengths of the prefixes for what lies outside them.</summary>
    private static HuffmanCode Listed(
        long lowest, List<(int Prefix, int Bits)> ranges, int below = 0, int above = 0, int endOfList = 0, long? highest = null)
    {
        List<Line> lines = [];
        long start = lowest;
        foreach ((int prefix, int bits) in ranges)
        {
            lines.Add(new(prefix, start, bits));
            start += 1L << bits;
        }

        lines.Add(new(below, lowest - 1, OpenRangeBits, CountsDown: true));
        lines.Add(new(above, highest ?? start, OpenRangeBits));
        lines.Add(new(endOfList, null, 0));
        return new(lines);
    }

    private readonly record struct Line(int PrefixBits, long? Start, int RangeBits, bool CountsDown = false);
}
