using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

public class PaletteTests
{
    [Theory]
    [InlineData(ImageFormat.Png)]
    [InlineData(ImageFormat.Tiff)]
    [InlineData(ImageFormat.Bmp)]
    [InlineData(ImageFormat.Gif)]
    [InlineData(ImageFormat.Tga)]
    public void A_new_colour_takes_a_spare_entry_and_other_pixels_keep_their_index(ImageFormat format)
    {
        // Entries 0 and 2 are the same colour.
        RasterImage changed = Indexed(format, 4, [Rgba.Of(9, 0, 0), Rgba.Of(0, 9, 0), Rgba.Of(9, 0, 0)]).WithPixel(1, 0, 77);
        RasterImage back = Coding.Decode(changed.Save());
        Assert.Equal(changed.Values(), back.Values());
        Assert.Equal([0, 3, 2, 0, 1, 2], PaletteOf(back).Indices.Samples[..6]);
    }

    [Theory]
    [InlineData(ImageFormat.Png)]
    [InlineData(ImageFormat.Tiff)]
    [InlineData(ImageFormat.Bmp)]
    [InlineData(ImageFormat.Tga)]
    public void Colours_that_no_longer_fit_are_written_in_full_with_a_warning(ImageFormat format)
    {
        RasterImage changed = Indexed(format, 8, FullPalette()).WithPixel(0, 0, 77);
        (byte[] file, IReadOnlyList<string> warnings) = changed.Encode();
        Assert.Equal(changed.Everything(), Coding.Decode(file).Everything());
        Assert.Contains("no longer fit", Assert.Single(warnings));
    }

    [Fact]
    public void A_full_gif_keeps_every_unchanged_pixel_exact()
    {
        RasterImage image = Indexed(ImageFormat.Gif, 8, FullPalette());
        (byte[] file, IReadOnlyList<string> warnings) = image.WithPixel(0, 0, 77).Encode();
        Assert.Equal(PaletteOf(image).Colors, PaletteOf(Coding.Decode(file)).Colors);
        Assert.Equal(PaletteOf(image).Indices.Samples[1..], PaletteOf(Coding.Decode(file)).Indices.Samples[1..]);
        Assert.Contains("nearest", Assert.Single(warnings));
    }

    [Fact]
    public void A_gif_without_a_palette_is_grey()
    {
        byte[] coded = Lzw.Gif(8).Encode([7, 200]);
        byte[] file = [.. "GIF89a"u8, 2, 0, 1, 0, 0, 0, 0, 0x2C, 0, 0, 0, 0, 2, 0, 1, 0, 0, 8, (byte)coded.Length, .. coded, 0, 0x3B];
        Assert.Equal([7, 200], Coding.Decode(file).Values());
        Assert.Equal([9, 200], Coding.Decode(Coding.Decode(file).WithPixel(0, 0, 9).Save()).Values());
    }

    [Fact]
    public void A_two_colour_scan_goes_back_as_one_bit()
    {
        RasterImage scan = Coding.Decode(Specimens.Bmp(3, 1, 1, 0, [255, 255, 255, 0, 0, 0, 0, 0], [0x40, 0, 0, 0]));
        Assert.Equal([255, 0, 255], scan.Values());
        (byte[] file, IReadOnlyList<string> warnings) = scan.WithPixel(1, 0, 230).Encode();
        Assert.Equal((1, 0), (file[28], file[^4]));
        Assert.Single(warnings);
        Assert.Equal([1, 0, 1], Coding.Decode(scan.Save(ImageFormat.Tiff)).Values());
    }

    [Fact]
    public void Bmp_keeps_its_run_length_coding()
    {
        RasterImage image = Coding.Decode(Specimens.Files["bmp runs"]);
        Assert.Equal([0, 200, 0, 200, 200, 200, 200, 0], image.Frames[0].Color[0].Values());
        Assert.Equal(1, image.Save().U32(30));
    }

    [Fact]
    public void Bmp_keeps_its_565_masks()
    {
        byte[] file = Specimens.Bmp(2, 1, 16, 3, [0, 0xF8, 0, 0, 0xE0, 7, 0, 0, 0x1F, 0, 0, 0], [0x1F, 0xF8, 0x20, 0x04]);
        Assert.Equal([255, 0, 0, 134, 255, 0], Coding.Decode(file).Values());
        Assert.Equal(file, Coding.Decode(file).Save());
    }

    private static uint[] FullPalette() => [.. Enumerable.Range(0, 256).Select(i => Rgba.Of(i, 255 - i, 3))];

    private static Palette PaletteOf(RasterImage image) => ((PageTraits)image.Frames[0].Traits).Palette;

    /// <summary>A decoded file that uses its colours in turn, each at least twice.</summary>
    private static RasterImage Indexed(ImageFormat format, int bits, uint[] colors)
    {
        byte[] indices = [.. Enumerable.Range(0, 512).Select(i => (byte)(i % colors.Length))];
        var palette = new Palette(colors, bits, new(32, 16, SampleRange.Byte, indices));
        return Coding.Decode(new RasterImage([palette.Expand()]).Carrying(Metadata.None, palette: palette).Save(format));
    }
}
