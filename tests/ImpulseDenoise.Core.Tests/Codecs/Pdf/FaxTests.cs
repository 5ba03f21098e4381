using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Pdf.Fax;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;
using static ImpulseDenoise.Tests.Codecs.Pdf.PdfSpecimens;

namespace ImpulseDenoise.Tests.Codecs.Pdf;

/// <summary>The rows here are 8 pixels wide: 2 white, 3 black and 3 white.</summary>
public class FaxTests
{
    private const string Eol = "000000000001", Runs = "0111 10 1000", First = "001 0111 10 1", Same = "111";

    private static readonly float[] Row = [1, 1, 0, 0, 0, 1, 1, 1];

    public static TheoryData<string, string> Framings => new()
    {
        { "/K -1", $"{First} {Same} {Eol}{Eol}" },
        { "/K -1 /EndOfBlock false", $"{First} {Same}" },
        { "/K -1 /EncodedByteAlign true", $"{First} 000000 {Same} 00000 {Eol}{Eol}" },
        { "/K -1 /EndOfLine true", $"{Eol} {First} {Eol} {Same} {Eol}{Eol}" },
        { "/K -1 /EndOfLine true /EncodedByteAlign true", $"0000{Eol} {First} 00{Eol} {Same} 0{Eol}{Eol}" },
        { "", $"{Runs} {Runs}" },
        { "/EncodedByteAlign true", $"{Runs} 000000 {Runs}" },
        { "", $"{Eol} {Runs} {Eol} {Runs} {Eol}{Eol}{Eol}{Eol}{Eol}{Eol}" },
        { "/K 2", $"1 {Runs} 0 {Same}" },
        { "/K 2", $"{Eol}1 {Runs} {Eol}0 {Same} {Eol}1{Eol}1{Eol}1{Eol}1{Eol}1{Eol}1" },
    };

    [Theory]
    [MemberData(nameof(Framings))]
    public void Rows_are_read_however_they_are_framed(string parameters, string bits)
    {
        RasterImage read = Coding.Decode(Fax(parameters, bits, height: 2));
        Assert.Equal([.. Row, .. Row], read.Values());
        Assert.Empty(read.WithPixel(0, 0, 0).Encode().Warnings);
    }

    [SkippableTheory]
    [MemberData(nameof(Framings))]
    public void Poppler_agrees(string parameters, string bits) =>
        Assert.Equal([.. Row, .. Row], Poppler.FirstPicture(Fax(parameters, bits, height: 2)).Values());

    [Fact]
    public void Every_length_of_run_is_read_as_libtiff_writes_it()
    {
        int[] runs = [.. Enumerable.Range(0, 64), .. Enumerable.Range(1, 42).Select(multiple => 64 * multiple)];

        // Under a white row, a row's runs cannot be coded by their distance from those above.
        Plane page = Pictures.Draw(5400, 2 * runs.Length, (x, y, _) => y % 2 == 1 && x >= runs[y / 2] && x < 2 * runs[y / 2] ? 0 : 1)
            .Frames[0].Color[0].WithRange(SampleRange.OfBits(1));
        var coded = FaxEncoder.Encode(page, blackIs1: false);
        Assert.Equal(page.Values(), Coding.Decode(Of(Picture(page.Width, page.Height, $"{Bilevel} {coded.Entries}", coded.Data))).Values());
    }

    [Fact]
    public void Rows_that_the_data_lacks_are_not_made_up()
    {
        RasterImage read = Coding.Decode(Fax("/K -1", $"{First} {Same} {Eol}{Eol}", height: 5));
        RasterImage black = read.Paint((_, _, _) => 0);
        byte[] written = black.Save();

        Assert.Equal([.. Row, .. Row], read.Values());
        Assert.Equal(black.Everything(), Coding.Decode(written).Everything());
        Assert.True(written.Includes("/Height 5"u8) && !written.Includes("BlackIs1"u8));
    }

    [Theory]
    [InlineData("/K -1 /EncodedByteAlign true", $"{First} 000000 001 1111 10", "damaged")]
    [InlineData("/K -1", $"{First} 11", "damaged")]
    [InlineData("/K -1", $"{First} {Eol}{Eol} 000000 {First} {First}", "damaged")]
    [InlineData("", $"{Runs} 0111 10 {Eol} {Runs}", "damaged")]
    [InlineData("/K 2", $"{Runs} {Same}", "not supported")]
    public void Data_that_does_not_fill_its_rows_exactly_is_left(string parameters, string bits, string cause) =>
        Assert.Contains(cause, Coding.Refusal(Fax(parameters, bits, height: 2)).Message);

    private static byte[] Fax(string parameters, string bits, int height) => Of(Picture(
        8, height, $"{Bilevel} /Filter /CCITTFaxDecode /DecodeParms << /Columns 8 {parameters} >>", Jbig2Specimens.Packed(bits)));
}
