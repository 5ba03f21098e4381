using ImpulseDenoise.Codecs;

namespace ImpulseDenoise.Tests.Codecs;

public class ForeignFormatsTests
{
    [Theory]
    [InlineData("\0\0\0\u0018ftypheic\0\0\0\0mif1heic", "HEIC")]
    [InlineData("\0\0\0\u0018ftypmif1\0\0\0\0mif1avif", "AVIF")]
    [InlineData("\0\0\0\u0014ftypcrx \0\0\0\u0001isom", "camera raw")]
    [InlineData("FUJIFILMCCD-RAW 0201", "camera raw")]
    [InlineData("IIRO\b\0\0\0", "camera raw")]
    [InlineData("\u00FF\nsize", "JPEG XL")]
    [InlineData("\0\0\0\fJXL \r\n\u0087\n", "JPEG XL")]
    public void A_format_that_is_not_read_is_named_with_what_to_convert_it_to(string start, string name)
    {
        ImageFileException refusal = Refusal(Bytes.Latin1.GetBytes(start));
        Assert.Equal(ImageFault.UnsupportedImage, refusal.Fault);
        Assert.Matches($"{name}.*Convert it to", refusal.Message);
    }

    [Fact]
    public void Dicom_is_named_even_behind_a_tiff_header() =>
        Assert.Contains("DICOM", Refusal([.. "II*\0"u8, .. new byte[124], .. "DICM"u8]).Message);

    [Fact]
    public void Gzip_that_holds_no_fits_file_is_named() => Assert.Contains("gzip", Refusal([0x1F, 0x8B, 8, 0]).Message);

    [Fact]
    public void A_film_and_an_archive_that_holds_a_pdf_are_no_images()
    {
        Assert.Equal(ImageFault.NotAnImage, Refusal([.. "\0\0\0\u0014ftypisom\0\0\0\0mp41"u8]).Fault);
        Assert.Equal(ImageFault.NotAnImage, Refusal([.. "scan.pdf"u8, .. new byte[504], .. "%PDF-1.4"u8]).Fault);
    }

    private static ImageFileException Refusal(byte[] file)
    {
        Assert.Null(ImageCodec.Sniff(new MemoryStream(file)));
        return FormatSniffer.Refusal(new MemoryStream(file));
    }
}
