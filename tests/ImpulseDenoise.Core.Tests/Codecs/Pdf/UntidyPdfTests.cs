using System.Text.RegularExpressions;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Pdf;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;
using static ImpulseDenoise.Tests.Codecs.Pdf.PdfSpecimens;

namespace ImpulseDenoise.Tests.Codecs.Pdf;

/// <summary>Files that viewers show, although few writers would write them so.</summary>
public class UntidyPdfTests
{
    private static readonly byte[] Jpeg = Specimens.Files["jpeg 4:2:0"];
    private static readonly string Small = Flate(Pictures.Waves(9, 7));

    [Theory]
    [InlineData("100 0 0 100 0 0 cm /A % the scan\nDo")]
    [InlineData("100 0 0 %width\n100 0 0 cm/A%(\rDo%end")]
    [InlineData("7 100 0 0 100 0 0 cm % /B Do (\n/A Do")]
    [InlineData("BT (50% \\) /B Do) Tj ET 100 0 0 100 0 0 cm /A Do")]
    [InlineData("BI /W 4 /H 2 /CS /G /BPC 8 ID a EI (b( EI 100 0 0 100 0 0 cm /A Do")]
    [InlineData("BI /W 2 /H 1 /CS /G /BPC 8 /F /AHx ID 4142>EI 100 0 0 100 0 0 cm /A Do")]
    [InlineData("BI /W 9 /H 9 /CS /G /BPC 8 /F /RL ID a EI (\u0080\u0001 EI 100 0 0 100 0 0 cm /A Do")]
    public void Instructions_are_read_by_their_grammar(string instructions)
    {
        var pdf = new PdfBuilder();
        pdf.Page(instructions, $"/Resources << /XObject << /A {pdf.Add(Small)} 0 R /B {pdf.Add(Small)} 0 R >> >>");
        var reader = new PdfReader(new MemoryStream(pdf.WithTable()), new());

        Assert.False(Assert.Single(reader.Pictures).IsIncidental);
        Assert.Empty(reader.Notes.Sentences);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Stray_bytes_before_the_header_stay_and_offsets_count_as_they_did(bool offsetsCountThem)
    {
        string stray = $"HTTP/1.1 200 OK\r\nServer: {new string('x', 600)}\r\n\r\n";
        int origin = offsetsCountThem ? 0 : stray.Length;
        const string Offset = @"\d{10}(?= 00000 n)|(?<=startxref\s+)\d+";
        string source = stray + Regex.Replace(
            Bytes.Latin1.GetString(Of(Small)), Offset, match => $"{int.Parse(match.Value, null) + stray.Length - origin:D10}");

        string written = Bytes.Latin1.GetString(Coding.Decode(source).Roughened().Save());

        Assert.StartsWith(stray, written, StringComparison.Ordinal);
        Assert.All(Regex.Matches(written, Offset), match =>
            Assert.Matches(@"\A(\d+ 0 obj|\s*xref)", written[(origin + int.Parse(match.Value, null))..]));
    }

    [Theory]
    [InlineData("PK\u0003\u0004scan.pdf%PDF-1.7\n1 0 obj")]
    [InlineData("Such a file starts with %PDF-1.7 and a comment.")]
    public void An_archive_or_a_text_is_not_taken_for_a_pdf(string file) =>
        Assert.Null(ImageCodec.Sniff(new MemoryStream(Bytes.Latin1.GetBytes(file))));

    [Fact]
    public void Short_keys_mean_what_the_long_ones_do()
    {
        string entries = "/CS /DeviceGray /BPC 4 /Filter /Fl /DP << /Predictor 2 /Columns 2 /BitsPerComponent 4 >>";
        RasterImage read = Coding.Decode(Of(Picture(2, 1, entries, Deflated([0x34]))));

        Assert.Equal([3, 7], read.Values());
        Assert.Equal([9, 7], Coding.Decode(read.WithPixel(0, 0, 9).Save()).Values());
    }

    [Theory]
    [InlineData("", "", 0)]
    [InlineData("", "\r\n", 0)]
    [InlineData("\r\n", "\u00FF\u00D9", 0)]
    [InlineData("", "\u00FF\u00D9a trailer, which is carried", 0)]
    [InlineData("stray", "\u00FF\u00D9", 1)]
    [InlineData("", "left over by the scanner\u00FF\u00D9", 1)]
    public void A_jpeg_is_read_without_its_end_marker_and_with_extra_bytes(string before, string afterBlocks, int losses)
    {
        byte[] data = [.. Bytes.Latin1.GetBytes(before), .. Jpeg[..^2], .. Bytes.Latin1.GetBytes(afterBlocks)];
        RasterImage read = Coding.Decode(WithJpeg(data));

        Assert.Equal(Coding.Decode(Jpeg).Values(), read.Values());
        Assert.Equal(losses, read.WithPixel(3, 3, 255).Encode().Warnings.Count);
    }

    [Fact]
    public void A_jpeg_that_lacks_blocks_is_left() => Assert.Contains("ends early", Coding.Refusal(WithJpeg(Jpeg[..^20])).Message);

    [Fact]
    public void A_jpeg_that_is_taller_than_its_picture_keeps_all_its_rows()
    {
        byte[] file = Of(Picture(Specimens.Width, Specimens.Height - 5, $"{Rgb} /Filter /DCTDecode", Jpeg));
        byte[] written = Coding.Decode(file).WithPixel(3, 3, 255).Save();

        Assert.True(written.Includes(Coding.Decode(Jpeg).WithPixel(3, 3, 255).Save()));
        Assert.Contains($"/Height {Specimens.Height - 5} ", Bytes.Latin1.GetString(written));
        Assert.Contains("another size", Coding.Refusal(Of(Picture(2, 2, $"{Rgb} /Filter /DCTDecode", Jpeg))).Message);
    }

    [Theory]
    [InlineData(false, "/Filter /DCTDecode /DecodeParms << /ColorTransform 1 >>")]
    [InlineData(true, "/Filter [/FlateDecode /DCTDecode] /DecodeParms [null << /ColorTransform 1 >>]")]
    public void The_colour_transform_of_a_jpeg_is_kept(bool isDeflated, string entries)
    {
        byte[] file = Of(Picture(Specimens.Width, Specimens.Height, $"{Rgb} {entries}", isDeflated ? Deflated(Jpeg) : Jpeg));
        byte[] written = Coding.Decode(file).WithPixel(3, 3, 255).Save();

        Assert.NotEqual(file, written);
        Assert.Contains(entries, Bytes.Latin1.GetString(written));
    }

    [Fact]
    public void Jpeg_2000_needs_no_end_marker() => Assert.Equal(
        Coding.Decode(Files["pdf jpeg 2000"]).Values(),
        Coding.Decode(Of(Picture(8, 6, "/Filter /JPXDecode", CodeStream()[..^2]))).Values());

    [Theory]
    [InlineData(0x51, 4, 0x40, "high-throughput coding is not supported")]
    [InlineData(0x51, 25, 4, "lacks a tile")]
    [InlineData(0x52, 12, 0x40, "FF52 is not supported")]
    [InlineData(0x64, 1, 0x60, "FF60 is not supported")]
    public void Jpeg_2000_that_is_not_known_to_be_read_rightly_is_left(byte marker, int offset, byte value, string cause)
    {
        byte[] data = CodeStream();
        data[data.AsSpan().IndexOf([(byte)0xFF, marker]) + offset] = value;
        Assert.Contains(cause, Coding.Refusal(Of(Picture(8, 6, "/Filter /JPXDecode", data))).Message);
    }

    private static byte[] CodeStream() => PdfSpecimens.Jpeg2000[(PdfSpecimens.Jpeg2000.AsSpan().IndexOf("jp2c"u8) + 4)..];

    private static byte[] WithJpeg(byte[] data) => Of(Picture(Specimens.Width, Specimens.Height, $"{Rgb} /Filter /DCTDecode", data));
}
