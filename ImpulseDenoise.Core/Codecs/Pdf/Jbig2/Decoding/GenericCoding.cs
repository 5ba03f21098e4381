using System.Runtime.CompilerServices;
using ImpulseDenoise.Codecs.Pdf.Fax;
using static ImpulseDenoise.Codecs.Pdf.Jbig2.ArithmeticCoder;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;

/// <summary>Decodes a bitmap pixel by pixel, each in the context of neighbours that came before it (T.88, 6.2).</summary>
internal sealed class GenericCoding
{
    private static readonly Template[] Templates =
    [
        new([(-2, 2), (-3, 3), (-4, -1)], [(3, -1), (-3, -1), (2, -2), (-2, -2)], 0x9B25),
        new([(-1, 2), (-2, 3), (-3, -1)], [(3, -1)], 0x0795),
        new([(-1, 1), (-2, 2), (-2, -1)], [(2, -1)], 0x00E5),
        new([(-3, 2), (-4, -1)], [(2, -1)], 0x0195),
    ];

    private readonly Template template;

    /// <summary>The bits of the context that the previous pixel's context does not hold one place lower.</summary>
    private readonly (int X, int Y, int Bit)[] fetchedAbove, fetchedBeside;

    /// <summary>The other bits.</summary>
    private readonly int shifted;

    /// <summary>How many columns before a row's first a context must start sliding to be whole.</summary>
    private readonly int runUp;

    /// <summary>Any movable neighbour for which no place is given stays in its usual one.</summary>
    public GenericCoding(int templateNumber, params (int X, int Y)[] moved)
    {
        template = Templates[templateNumber];
        List<(int X, int Y)> usual = [.. template.Rows.SelectMany((row, index) =>
            Enumerable.Range(row.First, row.Last - row.First + 1).Select(x => (x, index + 1 - template.Rows.Length))).Reverse()];
        (int X, int Y)[] places = [.. usual];
        for (int index = 0; index < moved.Length; index++)
        {
            Faults.Require(moved[index] is (_, < 0) or ( < 0, 0), Jbig2Decoder.Invalid);
            places[usual.IndexOf(template.Movable[index])] = moved[index];
        }

        bool Slides(int bit) => bit > 0 && places[bit - 1] == (places[bit].X + 1, places[bit].Y);
        IEnumerable<int> bits = Enumerable.Range(0, places.Length);
        (int X, int Y, int Bit)[] fetched = [.. bits.Where(bit => !Slides(bit)).Select(bit => (places[bit].X, places[bit].Y, bit))];
        fetchedAbove = [.. fetched.Where(place => place.Y < 0)];
        fetchedBeside = [.. fetched.Where(place => place is { Y: 0, Bit: > 0 })];
        shifted = bits.Where(Slides).Sum(bit => 1 << bit);
        runUp = places.Length;
        Contexts = new Context[1 << places.Length];
    }

    public Context[] Contexts { get; set; }

    /// <summary>Reads the places of the movable neighbours from a segment's header.</summary>
    public static GenericCoding Read(PackedBits header, int templateNumber) =>
        new(templateNumber, ReadPlaces(header, Templates[templateNumber].Movable.Length));

    public static (int X, int Y)[] ReadPlaces(PackedBits header, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => ((int)(sbyte)header.Read(8), (int)(sbyte)header.Read(8)))];

    /// <summary>The other way to code a bitmap: as Group 4 fax data, which ends on a whole byte.</summary>
    public static Bitmap DecodeFax(PackedBits bits, Bitmap blank)
    {
        var rows = new FaxRows(bits, blank.Width);
        for (int y = 0; y < blank.Height; y++)
        {
            rows.Read(blank.Row(y), refersToRowAbove: true);
        }

        rows.SkipEndOfBlock();
        bits.SkipToByte();
        return blank;
    }

    /// <summary>Fills a white bitmap. The pixels that are black in <paramref name="skipped"/> are not coded.</summary>
    public Bitmap Decode(ArithmeticDecoder decoder, Bitmap blank, bool marksRepeatedRows = false, Bitmap? skipped = null)
    {
        var fromAbove = new ushort[runUp + blank.Width];
        bool repeats = false;
        for (int y = 0; y < blank.Height; y++)
        {
            repeats ^= marksRepeatedRows && decoder.Bit(ref Contexts[template.RepeatContext]) == 1;
            if (!repeats)
            {
                FetchFromAbove(blank, y, fromAbove);
                DecodeRow(decoder, blank.Row(y), fromAbove, skipped is null ? [] : skipped.Row(y));
            }
            else if (y > 0)
            {
                blank.Row(y - 1).CopyTo(blank.Row(y));
            }
        }

        return blank;
    }

    /// <summary>The bits that each pixel of a row fetches from the rows above, from the start of the run-up on.</summary>
    [MethodImpl(Jit.Hot)]
    private void FetchFromAbove(Bitmap bitmap, int y, Span<ushort> bits)
    {
        bits.Clear();
        foreach ((int across, int down, int bit) in fetchedAbove)
        {
            int first = Math.Max(0, across - runUp), count = Math.Min(bitmap.Width, bitmap.Width + across) - first;
            if (y + down < 0 || count <= 0)
            {
                continue;
            }

            Span<byte> source = bitmap.Row(y + down).Slice(first, count);
            Span<ushort> target = bits.Slice(first - across + runUp, count);
            for (int x = 0; x < source.Length; x++)
            {
                target[x] |= (ushort)(source[x] << bit);
            }
        }
    }

    /// <summary>The pixel to the left is the lowest bit of every template.</summary>
    [MethodImpl(Jit.Hot)]
    private void DecodeRow(ArithmeticDecoder decoder, Span<byte> row, Span<ushort> fromAbove, Span<byte> skipped)
    {
        (Context[] contexts, int sliding, int context, byte previous) = (Contexts, shifted, 0, 0);
        foreach (ushort bits in fromAbove[..runUp])
        {
            context = ((context << 1) & sliding) | bits;
        }

        fromAbove = fromAbove[runUp..];
        for (int x = 0; x < row.Length; x++)
        {
            context = ((context << 1) & sliding) | fromAbove[x] | previous;
            foreach ((int across, _, int bit) in fetchedBeside)
            {
                context |= x + across >= 0 ? row[x + across] << bit : 0;
            }

            row[x] = previous = skipped.IsEmpty || skipped[x] == 0 ? decoder.Bit(ref contexts[context]) : (byte)0;
        }
    }

    /// <param name="Rows">The first and last column of the neighbours in each row, down to the pixel's own.</param>
    /// <param name="Movable">The usual places of those that a segment may move.</param>
    /// <param name="RepeatContext">The context of the bit that says whether a row is a copy of the one above.</param>
    private sealed record Template((int First, int Last)[] Rows, (int X, int Y)[] Movable, int RepeatContext);
}
