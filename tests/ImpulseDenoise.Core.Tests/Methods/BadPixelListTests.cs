using System.Text;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Tests.Codecs;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Methods;

public sealed class BadPixelListTests : IDisposable
{
    private static readonly RasterImage Image = Pictures.Waves(20, 10, channels: 3);
    private static readonly (int X, int Y)[] Two = [(12, 3), (4, 9)];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("12 3\n4 9\n")]
    [InlineData("# my camera\n  12\t3  1028350000   # found in August, 2002\r\n\r\n4 9 0")]
    [InlineData("2\n10 1\n2 7\n")]
    [InlineData("-1\r13 4\r5 10\r")]
    [InlineData("12, 3\n(4,9)\n12 3\n")]
    [InlineData("12 3 hot, green\n4 9 // dead\n")]
    [InlineData("Hot pixels of the 550D\nsep=;\n\n12,0;3,0;\n;;\n4;9;\n")]
    [InlineData("row column\n3 12\n9 4\n")]
    [InlineData("\"Name\",\"X\",\"Y\",\"Value\"\n\"a, #b.png\",\"12\",\"3\",\"255\"\n\"a, #b.png\",\"4\",\"9\",\"0\"\n")]
    [InlineData("12\u00A03\n+04 9.0\n")]
    public void A_list_is_read_as_people_type_it(string text) => Assert.Equal(Two, Flagged(Load(text).Apply(Image)));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_byte_order_mark_does_not_hide_the_offset(string encoding) =>
        Assert.Equal(Two, Flagged(Load("2\n10 1\n2 7\n", Encoding.GetEncoding(encoding)).Apply(Image)));

    [Theory]
    [InlineData("12 3\n4\n", "Line 2 .*'4'.*only on the first line")]
    [InlineData("# offset\n4\n12 3\n", "Line 2 .*only on the first line")]
    [InlineData("12.5 3\n", "Line 1 ")]
    [InlineData("1.000 3\n", "Line 1 ")]
    [InlineData("1,234 5\n", "Line 1 ")]
    [InlineData("\"1,234\",5\n", "Line 1 ")]
    [InlineData("1 2 3 4\n", "Line 1 ")]
    [InlineData("l2 3\n4 9\n", "Line 1 ")]
    [InlineData("12 3\nfour \u009B9\n", "Line 2 .*'four \\?9'")]
    [InlineData("NaN,3\n4,9\n", "Line 1 ")]
    [InlineData("4,9\n#N/A,3\n", "Line 2 ")]
    [InlineData("Dear diary\n", "neither an image nor a list")]
    public void A_line_that_could_be_misread_is_named(string text, string message) =>
        Assert.Matches(message, Assert.Throws<ImageFileException>(() => Load(text)).Message);

    [Theory]
    [InlineData("1 1\n20 3", "Line 2 .*column 20, row 3.*20x10")]
    [InlineData("3 -1", "Line 1 .*row -1")]
    public void A_pixel_outside_the_image_is_an_error(string text, string message) =>
        Assert.Matches(message, Assert.Throws<ArgumentException>(() => Load(text).Apply(Image)).Message);

    [Fact]
    public void A_pixel_that_went_bad_after_the_picture_was_taken_is_left()
    {
        var exif = new TiffDirectory(bigEndian: false);
        exif.SetText(Tag.DateTime, "2010:06:01 12:00:00");
        RasterImage dated = Image.Carrying(new() { Exif = DirectoryWriter.ToBytes(exif) });
        BadPixelList list = Load("12 3 1200000000\n4 9 1300000000\n");

        Assert.Equal([(12, 3)], Flagged(list.Apply(dated)));
        Assert.Equal(Two, Flagged(list.Apply(Image)));
    }

    [Theory]
    [InlineData("Canon EOS 550D.badpixels", "12 3\n4 9\n")]
    [InlineData(".badpixels", "# column row time\n12 3 0\n4 9 0\n")]
    [InlineData("dead.TXT", "# column row time\n12 3 0\n4 9 0\n")]
    public void A_map_is_written_in_the_form_that_the_name_asks_for(string name, string text)
    {
        Assert.Empty(BadPixelList.Save(Load("4 9\n12 3").Apply(Image).ToImage(), _folder[name], overwrite: false));
        Assert.Equal(Encoding.ASCII.GetBytes(text), File.ReadAllBytes(_folder[name]));
    }

    [Fact]
    public void An_empty_map_is_an_empty_list_and_reads_back()
    {
        BadPixelList.Save(Load("# none").Apply(Image).ToImage(), _folder["a.badpixels"], overwrite: false);
        Assert.Equal(0, BadPixelList.TryLoad(_folder["a.badpixels"]).Apply(Image).Count);
    }

    [Fact]
    public void Channels_are_joined_with_a_warning_and_pages_and_pictures_are_refused()
    {
        RasterImage mask = Pictures.Draw(4, 2, (x, y, channel) => y == 1 && x == 2 - channel ? 255 : 0, channels: 3);

        Assert.Contains("no channels", Assert.Single(BadPixelList.Save(mask, _folder["a.badpixels"], overwrite: false)));
        Assert.Equal("0 1\n1 1\n2 1\n", File.ReadAllText(_folder["a.badpixels"]));
        Assert.Throws<ImageFileException>(() => BadPixelList.Save(Image, _folder["b.txt"], overwrite: false));
        Assert.Throws<ImageFileException>(() => BadPixelList.Save(new([.. mask.Frames, .. mask.Frames]), _folder["b.txt"], false));
    }

    [Theory]
    [InlineData("P1\n2 1\n0 1\n")]
    [InlineData("\u0089PN\u0001\0\0")]
    public void An_image_or_a_damaged_one_is_no_list(string content) => Assert.Null(Load(content, Bytes.Latin1));

    private static (int X, int Y)[] Flagged(NoiseMap map)
    {
        Mask mask = Assert.Single(map.Pages[0].Masks.Distinct());
        return [.. mask.IndicesIn(0, mask.Height).Select(index => (index % mask.Width, index / mask.Width))];
    }

    private BadPixelList Load(string text, Encoding encoding = null)
    {
        File.WriteAllText(_folder["list"], text, encoding ?? new UTF8Encoding(false));
        return BadPixelList.TryLoad(_folder["list"]);
    }
}
