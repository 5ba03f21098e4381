using System.Text.RegularExpressions;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;
using static ImpulseDenoise.Tests.Codecs.Pdf.PdfBuilder;
using static ImpulseDenoise.Tests.Codecs.Pdf.PdfSpecimens;

namespace ImpulseDenoise.Tests.Codecs.Pdf;

/// <summary>Which pictures a file has, what a repair keeps of it, and what is refused.</summary>
public class PdfFileTests
{
    private static readonly string Small = Flate(Pictures.Waves(9, 7)), Large = Flate(Pictures.Waves(20, 10));

    [Theory]
    [InlineData("/Length", "/Lengzh", "no valid length")]
    [InlineData("/Length 2", "/Length 2 /Odd", "do not pair up")]
    [InlineData("endstream", "ends^ream", "has no end")]
    [InlineData(">>\nstream", ">>Pstream", "has no start")]
    public void A_picture_with_broken_syntax_is_left_and_the_others_are_repaired(string sound, string broken, string cause)
    {
        string picture = Picture(2, 1, Grey, [7, 8]).Replace(sound, broken);
        AssertRefused(Of(picture), ImageFault.UnsupportedImage, cause);
        Assert.Contains(picture, Rewritten(new PdfBuilder().Scan(Small).Scan(picture).WithTable()), StringComparison.Ordinal);
    }

    [Fact]
    public void A_row_of_the_index_with_a_damaged_generation_is_corrected_like_the_others()
    {
        byte[] file = Of(Small);
        file[file.AsSpan().LastIndexOf("0 n \n"u8)] = 0x0E;
        Assert.True(Ordeal.Undergo(file));
    }

    [Fact]
    public void Each_picture_is_one_page_and_a_soft_mask_is_none()
    {
        var pdf = new PdfBuilder();
        int twice = pdf.Add(Small), inForm = pdf.Add(Flate(Pictures.Waves(5, 4), $"/SMask {pdf.Add(Large)} 0 R"));
        int form = pdf.AddStream($"/Subtype /Form /Resources << /XObject << /A {inForm} 0 R /Me {inForm + 1} 0 R >> >>", "/A Do /Me Do");
        pdf.Page((twice, WholePage)).Page((form, WholePage), (twice, WholePage));

        Assert.Equal([9, 5], Coding.Decode(pdf.WithTable()).Frames.Select(frame => frame.Width));
    }

    [Fact]
    public void Every_object_but_the_repaired_picture_keeps_its_bytes()
    {
        var pdf = new PdfBuilder();
        int repaired = pdf.Add(Small);
        int xmp = pdf.AddStream("/Type /Metadata /Subtype /XML", "<x:xmpmeta pdfaid:part='2' pdfaid:conformance='B'/>");
        pdf.CatalogEntries = $"/Metadata {xmp} 0 R /Private (odd \\) spelling) % and a comment\n";
        pdf.TrailerEntries = "/ID [<0A> <0B>]";
        byte[] file = pdf.Page((repaired, WholePage)).Scan(Large).WithTable();

        string before = Bytes.Latin1.GetString(file), after = Rewritten(file);

        Assert.StartsWith(before[..before.IndexOf($"{repaired} 0 obj", StringComparison.Ordinal)], after, StringComparison.Ordinal);
        Range rest = before.IndexOf($"{xmp} 0 obj", StringComparison.Ordinal)..before.IndexOf("xref", StringComparison.Ordinal);
        Assert.Contains(before[rest], after, StringComparison.Ordinal);
        Assert.Contains(pdf.TrailerEntries, after, StringComparison.Ordinal);
        AssertOffsetsHold(after, tables: 1);
    }

    [Fact]
    public void The_picture_of_the_last_revision_is_repaired_and_every_revision_stays_whole()
    {
        byte[] file = Update(new PdfBuilder().Scan(Small).Scan(Small).WithTable(), 3, Large);
        Assert.Equal([20, 9], Coding.Decode(file).Frames.Select(frame => frame.Width));
        AssertOffsetsHold(Rewritten(file, frame: null), tables: 2);
    }

    [Fact]
    public void Offsets_count_from_a_header_that_is_not_the_first_byte() =>
        AssertOffsetsHold(Rewritten([.. "\r\n"u8, .. Of(Small)])[2..], tables: 1);

    [Fact]
    public void A_length_kept_in_another_object_is_replaced()
    {
        var pdf = new PdfBuilder();
        string picture = Picture(2, 1, Grey, [7, 8]).Replace("/Length 2", $"/Length {pdf.Add("2")} 0 R");
        Assert.DoesNotContain("/Length 3 0 R", Rewritten(pdf.Scan(picture).WithTable()));
    }

    [Fact]
    public void An_index_stream_gets_wider_offsets_when_the_file_outgrows_them()
    {
        byte[] file = new PdfBuilder().Scan(Flate(Pictures.Draw(300, 300, (_, _, _) => 0))).WithIndexStream();
        RasterImage grown = Coding.Decode(file).Paint((_, x, y) => (int)(255 * Scenes.Uniform(x, y)));

        byte[] written = grown.Save();

        Assert.True(written.Includes("/W [1 3 1]"u8));
        Assert.Equal(grown.Values(), Coding.Decode(written).Values());
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(null, false)]
    public void Shared_symbols_go_only_with_their_last_user(int? erasedFrame, bool stay)
    {
        (byte[] file, byte[] symbols) = SharingSymbols(Lettered());
        RasterImage repaired = Coding.Decode(file).Paint((_, _, _) => 1, erasedFrame);

        byte[] written = repaired.Encode().File;

        Assert.Equal(stay, written.Includes(symbols));
        Assert.Equal(repaired.Values(), Coding.Decode(written).Values());
    }

    [Fact]
    public void Pages_that_share_their_symbols_go_on_sharing_them_and_get_smaller()
    {
        (byte[] file, byte[] symbols) = SharingSymbols(Lettered(), pages: 4);

        // The specks go, and one letter becomes a shape that the dictionary lacks.
        RasterImage repaired = Coding.Decode(file).Paint((plane, x, y) => IsBetweenLetters(y) || (x, y) == (0, 0) ? 1 : plane[x, y]);
        byte[] written = repaired.Save();

        Assert.True(written.Includes(symbols));
        Assert.InRange(written.Length, 1, file.Length - 1);
        Assert.Equal(repaired.Values(), Coding.Decode(written).Values());
    }

    [Fact]
    public void An_inline_picture_is_reported()
    {
        string inline = $"BI /W 40 /H 40 /CS /G /BPC 8 ID {new string('x', 1600)}\nEI\n";
        byte[] file = new PdfBuilder().Scan(Small).Page(inline, "").WithTable();
        Assert.Matches("inline.*page 2", Assert.Single(ReadWarnings.Of(Coding.Decode(file))));
    }

    [Theory]
    [InlineData("/AcroForm << /Fields [<< /Kids [<< /FT /Sig /V << /ByteRange [0 1 2 3] >> >>] >>] >>")]
    [InlineData("/Perms << /UR3 << /ByteRange [0 1 2 3] >> >>")]
    public void A_signed_file_is_refused_by_name(string entries) =>
        AssertRefused(new PdfBuilder { CatalogEntries = entries }.Scan(Small).WithTable(), ImageFault.UnsupportedImage, "signed PDF");

    [Fact]
    public void A_signature_field_that_is_still_empty_is_no_obstacle() => Assert.Single(
        Coding.Decode(new PdfBuilder { CatalogEntries = "/AcroForm << /Fields [<< /FT /Sig >>] >>" }.Scan(Small).WithTable()).Frames);

    [Theory]
    [InlineData("/Standard /V 1 /R 2 /P -4 /O <#> /U <#>")]
    [InlineData("/Adobe.PubSec /V 4 /SubFilter /adbe.pkcs7.s5")]
    public void An_encrypted_file_is_refused_by_name(string handler)
    {
        var pdf = new PdfBuilder();
        pdf.TrailerEntries = $"/ID [<0A> <0B>] /Encrypt {pdf.Add($"<< /Filter {handler.Replace("#", new string('1', 64))} >>")} 0 R";
        AssertRefused(pdf.Scan(Small).WithTable(), ImageFault.UnsupportedImage, "encrypted PDF");
    }

    [Theory]
    [InlineData("<< /Kids 3 0 R >>")]
    [InlineData("[<< /Kids 3 0 R >>]")]
    public void A_tree_whose_list_of_kids_leads_back_to_itself_is_walked_once(string kids)
    {
        var pdf = new PdfBuilder();
        pdf.CatalogEntries = $"/AcroForm << /Fields [<< /Kids {pdf.Add(kids)} 0 R >>] >>";
        Assert.Single(Coding.Decode(pdf.Scan(Small).WithTable()).Frames);
    }

    [Fact]
    public void A_file_without_its_end_is_cut_short() => AssertRefused(Of(Large)[..300], ImageFault.CorruptImage, "cut short");

    [Fact]
    public void Limits_apply_before_any_picture_is_decoded()
    {
        byte[] two = new PdfBuilder().Scan(Small).Scan(Small).WithTable();
        AssertRefused(Of(Picture(60000, 60000, Grey, [0])), ImageFault.LimitExceeded, "MaxPixels");
        Assert.Contains("MaxFrames", Coding.Refusal(two, new() { MaxFrames = 1 }).Message);
        Assert.Contains("MaxDecodedBytes", Coding.Refusal(two, new() { MaxDecodedBytes = 100 }).Message);
    }

    [Fact]
    public void A_stream_is_unpacked_no_further_than_its_picture_needs()
    {
        byte[] file = Of(Picture(2, 1, $"{Grey} /Filter /FlateDecode", Deflated(new byte[100 << 20])));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal([0, 0], Coding.Decode(file).Values());
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50 << 20);
    }

    [Fact]
    public void Streams_whose_lengths_refer_to_each_other_do_not_end_the_process()
    {
        var pdf = new PdfBuilder();
        pdf.Add(Picture(9, 9, Grey, [7, 8]).Replace("/Length 2", "/Length 4 0 R"));
        pdf.Add(StreamOf("", [7, 8]).Replace("/Length 2", "/Length 3 0 R"));
        Assert.Contains("no picture", Coding.Refusal(pdf.Page((3, WholePage)).WithTable()).Message);
    }

    [Theory]
    [MemberData(nameof(PdfPictureTests.Names), MemberType = typeof(PdfPictureTests))]
    public void Flipped_bytes_give_an_error_or_a_file_that_reads_back(string name)
    {
        var random = new Random(3);
        for (int trial = 0; trial < 60; trial++)
        {
            byte[] file = [.. Files[name]], written;
            file[random.Next(file.Length)] ^= (byte)random.Next(1, 256);
            RasterImage read;
            try
            {
                read = Coding.Decode(file, new() { MaxPixels = 100_000 });
                written = read.WithPixel(0, 0, 1).Encode().File;
            }
            catch (ImageFileException)
            {
                continue;
            }

            Assert.Equal(read.FrameCount, Coding.Decode(written).FrameCount);
        }
    }

    [Fact]
    public void Cancellation_is_not_mistaken_for_damage() => Assert.ThrowsAny<OperationCanceledException>(() =>
        ImageCodec.Decode(new MemoryStream(Of(Small)), new(), null, new CancellationToken(true)));

    private static string Rewritten(byte[] file, int? frame = 0)
    {
        RasterImage repaired = Coding.Decode(file).WithPixel(0, 0, 0, frame);
        byte[] written = repaired.Save();
        Assert.Equal(repaired.Values(), Coding.Decode(written).Values());
        return Bytes.Latin1.GetString(written);
    }

    private static void AssertRefused(byte[] file, ImageFault fault, string words)
    {
        ImageFileException refusal = Coding.Refusal(file);
        Assert.Contains(words, refusal.Message);
        Assert.Equal(fault, refusal.Fault);
    }

    /// <summary>Reading the file back does not show this, as the parser searches for whatever is out of place.</summary>
    private static void AssertOffsetsHold(string file, int tables)
    {
        string[] Targets(string pattern) => [.. Regex.Matches(file, pattern).Select(match => file[int.Parse(match.Value, null)..])];
        Assert.All(Targets(@"\d{10}(?= 00000 n)"), target => Assert.Matches(@"\A\d+ 0 obj", target));
        string[] links = Targets(@"(?<=(startxref|/Prev)\s+)\d+");
        Assert.Equal((2 * tables) - 1, links.Length);
        Assert.All(links, target => Assert.Matches(@"\A\s*xref", target));
    }
}
