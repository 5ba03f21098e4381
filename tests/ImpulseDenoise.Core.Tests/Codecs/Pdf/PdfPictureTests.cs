using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Pdf;
using ImpulseDenoise.Codecs.Pdf.Fax;
using ImpulseDenoise.Codecs.Pdf.Jbig2;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;
using static ImpulseDenoise.Tests.Codecs.Pdf.PdfSpecimens;

namespace ImpulseDenoise.Tests.Codecs.Pdf;

/// <summary>The codings and colours of one picture.</summary>
public class PdfPictureTests
{
    public static TheoryData<string> Names => [.. Files.Keys];

    public static TheoryData<string> TwinNames => [.. Twins.Keys];

    [Theory]
    [MemberData(nameof(TwinNames))]
    public void Coded_data_gives_the_samples_that_it_gives_in_its_own_format(string name) =>
        Assert.Equal(Decoded(Twins[name]).Color.SelectMany(Pictures.Values), Coding.Decode(Files[name]).Values());

    [Theory]
    [InlineData(Grey, "\n\u0014", 10, 20)]
    [InlineData(Grey + " /Decode [1 0]", "\n\u0014", 245, 235)]
    [InlineData(Grey + " /Filter /ASCIIHexDecode", "0A 14>", 10, 20)]
    [InlineData(Grey + " /Filter /ASCII85Decode", "!\"&~>", 0, 10)]
    [InlineData(Grey + " /Filter /RunLengthDecode", "\u00FF\n\u0080", 10, 10)]
    [InlineData("/ColorSpace /DeviceGray /BitsPerComponent 4", "\u003C", 3, 12)]
    [InlineData("/ColorSpace /DeviceGray /BitsPerComponent 16", "\u0001\0\0\u0002", 256, 2)]
    [InlineData("/ColorSpace [/Separation /Black /DeviceGray null] /BitsPerComponent 8", "\n\u0014", 245, 235)]
    [InlineData("/ColorSpace [/Indexed /DeviceGray 1 <3040>] /BitsPerComponent 8", "\u0001\0", 0x40, 0x30)]
    [InlineData("/ColorSpace [/Indexed /DeviceGray 1 <3040>] /BitsPerComponent 1 /Decode [1 0]", "\u0080", 0x30, 0x40)]
    [InlineData("/ImageMask true", "\u0040", 0, 1)]
    [InlineData("/ImageMask true /Decode [1 0]", "\u0040", 1, 0)]
    public void Larger_samples_are_lighter_however_they_are_stored(string entries, string data, float left, float right) =>
        Assert.Equal([left, right], Coding.Decode(Of(Picture(2, 1, entries, Bytes.Latin1.GetBytes(data)))).Values());

    [Fact]
    public void A_dictionary_that_claims_more_symbols_than_its_bytes_can_hold_is_not_decoded()
    {
        (byte[] file, byte[] symbols) = SharingSymbols(Lettered(128, 32));
        const int ExportedCount = 11 + 10;
        file[file.AsSpan().IndexOf(symbols) + ExportedCount] = 4;

        Assert.Contains("implausibly large or many", Coding.Refusal(file).Message);
    }

    [Fact]
    public void Part_of_a_header_after_the_last_segment_is_not_believed()
    {
        byte[] refersToMillions = [0, 0, 0, 9, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0];
        byte[] data = [.. Jbig2Encoder.FromSymbols(Lettered(128, 32), default).Data, .. refersToMillions];

        Assert.True(Ordeal.Undergo(Of(Picture(128, 32, $"{Bilevel} /Filter /JBIG2Decode", data))));
    }

    [Fact]
    public void Jpeg_2000_needs_no_colour_space() => Assert.Equal(
        Pictures.Draw(8, 6, (x, y, channel) => new[] { 20 * x, 30 * y, 200 }[channel], channels: 3).Values(),
        Coding.Decode(Files["pdf jpeg 2000"]).Values());

    [Theory]
    [MemberData(nameof(Names))]
    public void An_unchanged_file_is_written_byte_for_byte(string name) => Assert.Equal(Files[name], Coding.Decode(Files[name]).Save());

    [Theory]
    [InlineData("pdf group 4", "/CCITTFaxDecode", null)]
    [InlineData("pdf group 3", "/K -1", null)]
    [InlineData("pdf jbig2", "/JBIG2Decode", null)]
    [InlineData("pdf stencil", "/ImageMask true /Decode [1 0]", null)]
    [InlineData("pdf palette", "<FF0000 000000 FFFFFF>", null)]
    [InlineData("pdf cmyk", "/DeviceCMYK", null)]
    [InlineData("pdf index stream", "/FlateDecode", null)]
    [InlineData("pdf lzw", "/FlateDecode", "another lossless coding")]
    [InlineData("pdf jpeg 2000", "/DeviceRGB", "JPEG 2000 cannot be written")]
    public void A_repair_is_stored_without_loss_and_a_new_coding_is_reported(string name, string entry, string? warning)
    {
        RasterImage read = Coding.Decode(Files[name]);
        RasterImage repaired = read.WithPixel(1, 1, read.Frames[0].Color[0][1, 1] == 0 ? read.Frames[0].Range.Max : 0);

        (byte[] file, IReadOnlyList<string> warnings) = repaired.Encode();

        Assert.Equal(repaired.Everything(), Coding.Decode(file).Everything());
        Assert.Contains(entry, Bytes.Latin1.GetString(file));
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, sentence => Assert.Contains(warning, sentence));
    }

    [Fact]
    public void A_jpeg_is_patched_as_a_jpeg_file_would_be()
    {
        byte[] patched = Coding.Decode(Specimens.Files["jpeg 4:2:0"]).WithPixel(3, 3, 255).Encode().File;
        Assert.True(Coding.Decode(Files["pdf jpeg"]).WithPixel(3, 3, 255).Encode().File.Includes(patched));
    }

    [Fact]
    public void Jbig2_holds_any_pattern_without_loss()
    {
        RasterImage read = Coding.Decode(Files["pdf jbig2"]);
        for (int seed = 0; seed <= 40; seed++)
        {
            RasterImage painted = read.Paint((_, x, y) => Scenes.Uniform(x, y, seed) * 40 < seed ? 1 : 0);
            Assert.Equal(painted.Values(), Coding.Decode(painted.Save()).Values());
        }
    }

    [Fact]
    public void Jbig2_symbols_hold_any_pattern_without_loss()
    {
        Assert.Equal(Ruled().Values(), Coding.Decode(Files["pdf jbig2 symbols"]).Values());
        RasterImage paper = Coding.Decode(Of(Picture(5000, 9, Bilevel, new byte[625 * 9])));
        foreach (double ink in new[] { 0, 0.0001, 0.01, 0.2, 0.45, 0.7 })
        {
            Plane page = paper.Paint((_, x, y) => Scenes.Uniform(x, y) < ink || (x, y) == (4999, 8) ? 0 : 1).Frames[0].Color[0];
            byte[] file = Of(Picture(5000, 9, $"{Bilevel} /Filter /JBIG2Decode", Jbig2Encoder.FromSymbols(page, default).Data));
            Assert.Equal(page.Values(), Coding.Decode(file).Values());
        }
    }

    [Fact]
    public void A_symbol_far_larger_than_its_page_is_not_decoded()
    {
        (byte[] file, byte[] symbols) = SharingSymbols(Lettered(128, 32));
        var coder = new ArithmeticCoder(default);
        coder.PutNumber(ArithmeticCoder.Quantity.HeightStep, 40_000);
        coder.PutNumber(ArithmeticCoder.Quantity.WidthStep, 40_000);
        const int Headers = 11 + 18;
        byte[] sizes = coder.Finish();
        Assert.InRange(sizes.Length, 1, symbols.Length - Headers);
        sizes.CopyTo(file, file.AsSpan().IndexOf(symbols) + Headers);

        Assert.Contains("implausibly large", Coding.Refusal(file).Message);
    }

    [Fact]
    public void Shared_symbols_are_found_in_their_order()
    {
        // Bars of forty lengths, each far longer than a letter.
        Plane bars = Pictures.Draw(250, 80, (x, y, _) => y % 2 == 0 && x < 160 + y ? 0 : 1)
            .Frames[0].Color[0].WithRange(SampleRange.OfBits(1));
        var stock = new SymbolStock(SharingSymbols(bars).Symbols, bars.Length, default);
        Assert.Equal(Enumerable.Range(0, 40), new Shapes((Plane<byte>)bars, default).Letters.Select(bar => stock.IndexOf(bar) ?? -1));
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("inside flate")]
    [InlineData("after flate")]
    [InlineData("fax")]
    public void Bytes_after_the_samples_are_reported_as_lost_unless_they_are_padding(string place)
    {
        Plane page = Ruled();
        byte[] samples = new byte[38 * page.Height];
        IReadOnlyList<string> Warnings(byte[] more)
        {
            CodedPicture coded = place switch
            {
                "plain" => new("", [.. samples, .. more]),
                "inside flate" => new("/Filter /FlateDecode", Deflated([.. samples, .. more])),
                "after flate" => new("/Filter /FlateDecode", [.. Deflated(samples), .. more]),
                _ => FaxEncoder.Encode(page) with { Data = [.. FaxEncoder.Encode(page).Data, .. more] },
            };
            RasterImage read = Coding.Decode(Of(Picture(page.Width, page.Height, $"{Bilevel} {coded.Entries}", coded.Data)));
            return read.Paint((plane, x, y) => 1 - plane[x, y]).Encode().Warnings;
        }

        Assert.Contains("no part of the picture", Assert.Single(Warnings([.. "a note"u8])));
        Assert.Empty(Warnings([.. "\0\r\n"u8]));
    }

    [Theory]
    [InlineData(Grey + " /Filter /FlateDecode", "damaged")]
    [InlineData(Grey + " /Filter /DCTDecode", "JPEG")]
    [InlineData(Grey + " /Filter /Secret", "Secret")]
    [InlineData(Grey + " /F (other.dat)", "another file")]
    [InlineData("/ColorSpace [/Lab << >>] /BitsPerComponent 8", "Lab")]
    public void A_picture_that_cannot_be_read_is_a_warning_and_stays(string entries, string cause)
    {
        string unreadable = Picture(9, 9, entries, [1, 2, 255, 4]);
        RasterImage read = Coding.Decode(new PdfBuilder().Scan(Flate(Pictures.Waves(9, 7))).Scan(unreadable).WithTable());

        Assert.Matches($"could not be read.* on page 2.*{cause}", Assert.Single(ReadWarnings.Of(read)));
        Assert.Contains(unreadable, Bytes.Latin1.GetString(read.WithPixel(0, 0, 0).Save()));
        Assert.Contains(cause, Coding.Refusal(Of(unreadable)).Message);
    }

    [Theory]
    [InlineData(1, 8)]
    [InlineData(3, 8)]
    [InlineData(3, 16)]
    public void Pictures_of_another_format_become_pages(int channels, int depth)
    {
        var image = new RasterImage([Pictures.Waves(9, 7, channels, depth).Frames[0], Decoded("tiff group 4") with { Traits = null }]);
        Assert.Equal(image.Everything(), Coding.Decode(image.Save(ImageFormat.Pdf)).Everything());
    }

    [Fact]
    public void The_resolution_is_that_at_which_the_page_shows_the_picture()
    {
        var pdf = new PdfBuilder();
        byte[] file = pdf.Page((pdf.Add(Flate(Pictures.Waves(100, 50))), "0 36 -36 0 50 0")).WithTable();
        Resolution? dots = ((PageTraits)Coding.Decode(file).Frames[0].Traits).Container.Describe().Resolution;
        Assert.Equal((200, 100), (dots?.X, dots?.Y));
    }
}
