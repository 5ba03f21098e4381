using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Pdf;
using ImpulseDenoise.Codecs.Pdf.Jbig2;
using ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;
using static ImpulseDenoise.Codecs.Pdf.Jbig2.Jbig2Segment;
using static ImpulseDenoise.Tests.Codecs.Pdf.Jbig2Specimens;

namespace ImpulseDenoise.Tests.Codecs.Pdf;

public class Jbig2Tests
{
    private static readonly byte[] Pixels = CodedBlots();

    /// <summary>Poppler 22 errs at the edges of what overhangs or replaces, so those pages are worked out below.</summary>
    public static TheoryData<string> Names => [.. Files.Keys.Where(name => !name.EndsWith("symbols", StringComparison.Ordinal))
        .Except(["jbig2 operators"])];

    [SkippableTheory]
    [MemberData(nameof(Names))]
    public void A_page_is_decoded_as_poppler_decodes_it(string name)
    {
        float[] ours = Coding.Decode(Files[name]).Values();
        Assert.Equal(2, ours.Distinct().Count());
        Assert.Equal(Poppler.FirstPicture(Files[name]).Values(), ours);
    }

    [Theory]
    [InlineData("jbig2 overhanging symbols", false)]
    [InlineData("jbig2 transposed symbols", true)]
    public void Symbols_are_cut_off_at_the_edges(string name, bool isTransposed)
    {
        var placed = Enumerable.Range(0, 12).Select(index =>
        {
            (int strip, int order, int width) = (index / 4, index % 4, 11 + (index % 2));
            int along = strip - 3 + (isTransposed ? 9 * order : (13 * order) + (order / 2)), across = 4 + (14 * strip);
            return (Symbol: Blots(width, 7), Left: isTransposed ? across - width + 1 : along, Top: isTransposed ? along : across - 6);
        }).ToArray();
        RasterImage expected = Pictures.Draw(Width, Height, (x, y, _) => placed.Any(one =>
            (uint)(x - one.Left) < one.Symbol.Width && (uint)(y - one.Top) < 7 && one.Symbol[x - one.Left, y - one.Top] == 0) ? 0 : 1);

        Assert.Equal(expected.Values(), Coding.Decode(Files[name]).Values());
    }

    [Theory]
    [InlineData(0, "0111")]
    [InlineData(1, "0001")]
    [InlineData(2, "0110")]
    [InlineData(3, "1001")]
    [InlineData(4, "0101")]
    public void An_operator_combines_a_region_with_the_page_and_leaves_the_rest(int blend, string truthTable)
    {
        const int Left = 3, Top = 2;
        Plane blots = Blots(Width, Height);
        int Ink(int x, int y) => 1 - (int)blots[x, y];
        RasterImage expected = Pictures.Draw(Width, Height, (x, y, _) =>
            x < Left || y < Top ? blots[x, y] : '1' - truthTable[(2 * Ink(x, y)) + Ink(x - Left, y - Top)]);

        byte[] file = Of(
            Segment(1, GenericRegion, [.. Place(Width, Height), 0, .. Pixels]),
            Segment(2, GenericRegion, [.. Place(Width, Height, Left, Top, blend), 0, .. Pixels]));

        Assert.Equal(expected.Values(), Coding.Decode(file).Values());
    }

    [Fact]
    public void A_region_of_undeclared_length_has_the_rows_that_its_end_gives()
    {
        byte[] segment = Segment(1, GenericRegion, [.. Place(Width, 1 << 30), 0, .. Pixels, .. Longs(Height)]);
        segment.Put(7, 4, Unknown, bigEndian: true);
        Assert.Equal(Blots(Width, Height).Values(), Coding.Decode(Of(segment)).Values());
    }

    [Theory]
    [InlineData(GenericRegion, 0, 0x10, "extended template")]
    [InlineData(GenericRegion, 8, 0, "colour")]
    [InlineData(54, 0, 0, "segment of type 54")]
    public void What_is_not_known_is_called_unsupported(int kind, int regionFlags, byte flags, string feature)
    {
        byte[] file = Of(Segment(1, kind, [.. Place(Width, Height, blend: regionFlags), flags, .. Pixels]));
        Assert.Contains($"{feature} is not supported", Coding.Refusal(file).Message);
    }

    [Fact]
    public void A_comment_is_reported_as_lost()
    {
        byte[] file = Of(Segment(1, GenericRegion, [.. Place(Width, Height), 0, .. Pixels]), Segment(2, Extension, [0x20, 0, 0, 0, 0], 1));
        Assert.Contains("no part of the picture", Assert.Single(Coding.Decode(file).WithPixel(0, 0, 1).Encode().Warnings));
    }

    [Theory]
    [InlineData(0x0400)]
    [InlineData(0x1402)]
    public void A_symbol_far_larger_than_its_page_is_not_decoded_in_any_coding(int flags)
    {
        var coder = new ArithmeticCoder(default);
        coder.PutNumber(ArithmeticCoder.Quantity.HeightStep, 40_000);
        coder.PutNumber(ArithmeticCoder.Quantity.WidthStep, 40_000);
        byte[] header = [.. Bytes.Big(flags, 2), .. ArithmeticCoder.UsualNeighbours[..2], .. Longs(1, 1)];
        byte[] file = Of(
            Segment(1, Jbig2Segment.SymbolDictionary, [.. header, .. coder.Finish()]),
            Segment(2, Jbig2Segment.TextRegion, [.. Place(Width, Height), 0, 0, .. Longs(1)], 1));

        Assert.Contains("implausibly large", Coding.Refusal(file).Message);
    }

    /// <summary>A table with a wrong length or range has a string of bits that means nothing, a gap, or a number twice.</summary>
    [Fact]
    public void Every_standard_code_names_each_small_number_and_leaves_no_prefix_unused()
    {
        for (int table = 1; table <= 15; table++)
        {
            long[] numbers = [.. Enumerable.Range(0, 1 << 16)
                .Select(start => HuffmanCode.Standard(table).Read(new PackedBits([.. Bytes.Big(start, 2), 0, 0, 0, 0], 0, 6)))
                .OfType<long>().Where(number => Math.Abs(number) <= 20).Distinct().Order()];
            Assert.Equal(numbers.Length - 1, numbers[^1] - numbers[0]);
        }
    }

    [SkippableFact]
    public void Two_codings_of_one_picture_from_the_field_differ_only_in_the_added_specks()
    {
        static float[] Read(string name) => ImageFile.Load(SharedData.PathOf($"field/misread/{name}.pdf")).Values();
        float[] clean = Read("jbig2_context_reuse"), speckled = Read("jbig2_xnor");
        Assert.InRange(clean.Zip(speckled).Count(pair => pair.First != pair.Second), 1, clean.Length / 200);
    }

    private static byte[] CodedBlots()
    {
        var coder = new ArithmeticCoder(default);
        coder.PutBitmap(Blots(Width, Height));
        return [.. ArithmeticCoder.UsualNeighbours, .. coder.Finish()];
    }
}
