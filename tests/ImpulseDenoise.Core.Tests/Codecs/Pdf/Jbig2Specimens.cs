using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Pdf.Fax;
using ImpulseDenoise.Codecs.Pdf.Jbig2;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;
using static ImpulseDenoise.Codecs.Pdf.Jbig2.ArithmeticCoder;
using static ImpulseDenoise.Codecs.Pdf.Jbig2.Jbig2Segment;

namespace ImpulseDenoise.Tests.Codecs.Pdf;

/// <summary>
/// JBIG2 pages that use what our encoder does not. Any bytes at all are valid arithmetic-coded pixels, so random ones stand in for those,
/// and another decoder says what they mean.
/// </summary>
internal static class Jbig2Specimens
{
    public const int Width = 45, Height = 30;

    private static readonly byte[] Page = Segment(0, PageInformation, [.. Longs(Width, Height, 0, 0), 0x40, 0, 0]);

    private static readonly byte[] Background = Generic(1, GenericRegion, Place(Width, Height), 0, UsualNeighbours);

    public static Dictionary<string, byte[]> Files { get; } = new()
    {
        ["jbig2 template 0, moved"] = Of(Generic(1, GenericRegion, Place(Width, Height), 8, [5, 0xFE, 0xF9, 0, 0, 0xFB, 0xFA, 0])),
        ["jbig2 template 1"] = Of(Generic(1, GenericRegion, Place(Width, Height), 2 | 8, [3, 0xFF])),
        ["jbig2 template 2"] = Of(Generic(1, GenericRegion, Place(Width, Height), 4 | 8, [0xFD, 0xFD])),
        ["jbig2 template 3"] = Of(Generic(1, GenericRegion, Place(Width, Height), 6 | 8, [2, 0xFF])),
        ["jbig2 operators"] = Of([Background, .. Enumerable.Range(0, 5).Select(blend =>
            Generic(2 + blend, GenericRegion, Place(13, 9, 3 + (8 * blend), 6 * blend, blend), 0, UsualNeighbours))]),
        ["jbig2 fax"] = Of(Segment(1, GenericRegion, [.. Place(Width, Height), 1, .. FaxEncoder.Encode(Blots(Width, Height), false).Data])),
        ["jbig2 refinement"] = Of(
            Generic(1, GenericRegion - 2, Place(Width, Height), 0, UsualNeighbours),
            Segment(2, RefinementRegion - 2, [.. Place(Width, Height), 0, 0xFE, 0xFF, 2, 1, .. Noise(2)], 1),
            Segment(3, RefinementRegion, [.. Place(Width, Height), 1, .. Noise(3)], 2)),
        ["jbig2 halftone"] = Of(
            Segment(1, PatternDictionary, [0, 4, 4, .. Longs(7), .. Noise(1)]),
            Segment(2, HalftoneRegion, [.. Place(Width, Height), 0, .. Longs(12, 8, 0, 0), 4, 0, 0, 0, .. Noise(2)], 1)),
        ["jbig2 overhanging symbols"] = Of(Dictionary(), Text(0)),
        ["jbig2 transposed symbols"] = Of(Dictionary(), Text(0x40 | 0x30 | 0x100)),
        ["jbig2 huffman"] = Of(HuffmanDictionary(), HuffmanText()),
    };

    public static byte[] Of(params byte[][] segments) => PdfSpecimens.Of(PdfSpecimens.Picture(
        Width, Height, $"{PdfSpecimens.Bilevel} /Filter /JBIG2Decode", [.. Page, .. segments.SelectMany(segment => segment)]));

    public static byte[] Segment(int number, int kind, byte[] data, params byte[] referred) =>
        [.. Longs(number), (byte)kind, (byte)(referred.Length << 5), .. referred, 1, .. Longs(data.Length), .. data];

    public static byte[] Place(int width, int height, int left = 0, int top = 0, int blend = 0) =>
        [.. Longs(width, height, left, top), (byte)blend];

    public static byte[] Longs(params long[] values) => [.. values.SelectMany(value => Bytes.Big(value, 4))];

    public static Plane<byte> Blots(int width, int height) => (Plane<byte>)Pictures
        .Draw(width, height, (x, y, _) => ((x * x) + (3 * y)) % 7 < 4 ? 0 : 1).Frames[0].Color[0].WithRange(SampleRange.OfBits(1));

    /// <summary>Zeros and ones, with spaces for the reader, padded to a byte.</summary>
    public static byte[] Packed(string bits) => BitText.ToBytes(bits.Split(' '), padding: '0');

    private static byte[] Generic(int number, int kind, byte[] place, byte flags, byte[] neighbours) =>
        Segment(number, kind, [.. place, flags, .. neighbours, .. Noise(number)]);

    /// <summary>Few enough for every decoder to use them all, and then the end marker.</summary>
    private static byte[] Noise(int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 12).Select(_ => (byte)random.Next(byte.MaxValue)), 0xFF, 0xAC];
    }

    /// <summary>Two symbols, of 11 and 12 by 7 pixels.</summary>
    private static byte[] Dictionary()
    {
        var coder = new ArithmeticCoder(default);
        coder.PutNumber(Quantity.HeightStep, 7);
        coder.PutNumber(Quantity.WidthStep, 11);
        coder.PutBitmap(Blots(11, 7));
        coder.PutNumber(Quantity.WidthStep, 1);
        coder.PutBitmap(Blots(12, 7));
        coder.PutNumber(Quantity.WidthStep, null);
        coder.PutNumber(Quantity.ExportRun, 0);
        coder.PutNumber(Quantity.ExportRun, 2);
        return Segment(1, SymbolDictionary, [0, 0, .. UsualNeighbours, .. Longs(2, 2), .. coder.Finish()]);
    }

    /// <summary>Three strips of four symbols, which overhang every edge.</summary>
    private static byte[] Text(int flags)
    {
        var coder = new ArithmeticCoder(default);
        coder.PutNumber(Quantity.RowStep, 0);
        for (int strip = 0; strip < 3; strip++)
        {
            coder.PutNumber(Quantity.RowStep, strip == 0 ? 4 : 14);
            coder.PutNumber(Quantity.FirstColumnStep, strip == 0 ? -3 : 1);
            for (int placed = 0; placed < 4; placed++)
            {
                coder.PutSymbol(placed % 2, 1);
                coder.PutNumber(Quantity.Gap, placed < 3 ? 3 : null);
            }
        }

        return Segment(2, TextRegion, [.. Place(Width, Height), .. Bytes.Big(flags, 2), .. Longs(12), .. coder.Finish()], 1);
    }

    /// <summary>Two symbols of 2 by 3 pixels, in one fax-coded bitmap, with the first of the standard codes.</summary>
    private static byte[] HuffmanDictionary()
    {
        byte[] group = FaxEncoder.Encode(Blots(4, 3), blackIs1: false).Data;
        byte[] sizes = Packed($"110 110 0 111111 0{Convert.ToString(group.Length, 2).PadLeft(4, '0')}");
        return Segment(1, SymbolDictionary, [0, 1, .. Longs(2, 2), .. sizes, .. group, .. Packed("00000 00010")]);
    }

    /// <summary>Each symbol has a code of one bit. Both stand once in a strip, by their top left corners.</summary>
    private static byte[] HuffmanText()
    {
        byte[] lengths = Packed($"0000 0001 {new string('0', 4 * 33)} 0 0");
        byte[] strip = Packed("0 1100 00 0000101 0 100 0011 1 01");
        return Segment(2, TextRegion, [.. Place(Width, Height), 0, 0x11, 0, 0, .. Longs(2), .. lengths, .. strip], 1);
    }
}
