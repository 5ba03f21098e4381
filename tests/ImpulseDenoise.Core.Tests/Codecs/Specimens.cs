using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Formats.Gif;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Pbm;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Formats.Tga;
using SixLabors.ImageSharp.Formats.Tiff;
using SixLabors.ImageSharp.Formats.Webp;
using SixLabors.ImageSharp.PixelFormats;
using PngChunk = ImpulseDenoise.Codecs.Png.PngChunk;
using PngHeader = ImpulseDenoise.Codecs.Png.PngHeader;
using TiffCompression = SixLabors.ImageSharp.Formats.Tiff.Constants.TiffCompression;
using TiffPredictor = SixLabors.ImageSharp.Formats.Tiff.Constants.TiffPredictor;

namespace ImpulseDenoise.Tests.Codecs;

/// <summary>Small files of many kinds: written by ImageSharp where it can, and otherwise put together here.</summary>
internal static class Specimens
{
    public const int Width = 37, Height = 21;

    public static Dictionary<string, IImageEncoder> Encoders { get; } = new()
    {
        ["png rgba"] = new PngEncoder { ColorType = PngColorType.RgbWithAlpha },
        ["png 16-bit interlaced"] =
            new PngEncoder { ColorType = PngColorType.Rgb, BitDepth = PngBitDepth.Bit16, InterlaceMethod = PngInterlaceMode.Adam7 },
        ["png grey paeth"] = new PngEncoder { ColorType = PngColorType.Grayscale, FilterMethod = PngFilterMethod.Paeth },
        ["png 2-bit"] =
            new PngEncoder { ColorType = PngColorType.Grayscale, BitDepth = PngBitDepth.Bit2, FilterMethod = PngFilterMethod.Average },
        ["png palette"] = new PngEncoder { ColorType = PngColorType.Palette, BitDepth = PngBitDepth.Bit4 },
        ["jpeg 4:2:0"] = new JpegEncoder { ColorType = JpegColorType.YCbCrRatio420, Quality = 90 },
        ["jpeg rgb"] = new JpegEncoder { ColorType = JpegColorType.Rgb },
        ["jpeg grey"] = new JpegEncoder { ColorType = JpegColorType.Luminance },
        ["tiff plain"] = new TiffEncoder { Compression = TiffCompression.None },
        ["tiff lzw"] = new TiffEncoder { Compression = TiffCompression.Lzw, HorizontalPredictor = TiffPredictor.Horizontal },
        ["tiff deflate palette"] = new TiffEncoder { Compression = TiffCompression.Deflate, BitsPerPixel = TiffBitsPerPixel.Bit4 },
        ["tiff packbits"] = new TiffEncoder { Compression = TiffCompression.PackBits, BitsPerPixel = TiffBitsPerPixel.Bit8 },
        ["tiff group 3"] = new TiffEncoder { Compression = TiffCompression.CcittGroup3Fax, BitsPerPixel = TiffBitsPerPixel.Bit1 },
        ["tiff group 4"] = new TiffEncoder { Compression = TiffCompression.CcittGroup4Fax, BitsPerPixel = TiffBitsPerPixel.Bit1 },
        ["tiff jpeg"] = new TiffEncoder { Compression = TiffCompression.Jpeg },
        ["bmp 24-bit"] = new BmpEncoder { BitsPerPixel = BmpBitsPerPixel.Pixel24 },
        ["bmp 16-bit"] = new BmpEncoder { BitsPerPixel = BmpBitsPerPixel.Pixel16 },
        ["bmp alpha"] = new BmpEncoder { BitsPerPixel = BmpBitsPerPixel.Pixel32, SupportTransparency = true },
        ["bmp palette"] = new BmpEncoder { BitsPerPixel = BmpBitsPerPixel.Pixel4 },
        ["gif"] = new GifEncoder(),
        ["webp lossless"] = new WebpEncoder { FileFormat = WebpFileFormatType.Lossless },
        ["webp lossy"] = new WebpEncoder { FileFormat = WebpFileFormatType.Lossy },
        ["tga runs"] = new TgaEncoder { BitsPerPixel = TgaBitsPerPixel.Pixel32, Compression = TgaCompression.RunLength },
        ["tga grey"] = new TgaEncoder { BitsPerPixel = TgaBitsPerPixel.Pixel8, Compression = TgaCompression.None },
        ["ppm"] = new PbmEncoder { ColorType = PbmColorType.Rgb, Encoding = PbmEncoding.Binary },
        ["pgm plain"] = new PbmEncoder { ColorType = PbmColorType.Grayscale, Encoding = PbmEncoding.Plain },
    };

    /// <summary>Those of <see cref="Encoders"/>, and some kinds that ImageSharp cannot write.</summary>
    public static Dictionary<string, byte[]> Files { get; } = new(Encoders.ToDictionary(entry => entry.Key, entry => Write(entry.Value)))
    {
        ["png animated"] = Animation(ImageFormat.Png),
        ["gif animated"] = Animation(ImageFormat.Gif),
        ["webp animated"] = Animation(ImageFormat.WebP),
        ["tiff pages"] =
            new RasterImage([Pictures.Waves(8, 8, 3, 16).Frames[0], Pictures.Waves(4, 4, 1, 32).Frames[0]]).Save(ImageFormat.Tiff),
        ["bmp runs"] = Bmp(4, 2, bits: 8, compression: 1, [0, 0, 0, 0, 9, 9, 200, 0], [3, 1, 1, 0, 0, 0, 0, 4, 0, 1, 0, 1, 0, 1]),
    };

    public static byte[] Png(PngHeader header, byte[] filteredRows, params PngChunk[] chunks)
    {
        using var file = new MemoryStream();
        file.Append(PngChunk.Signature);
        var pixels = new PngChunk("IDAT", Zlib.Deflate(filteredRows, filteredRows.Length));
        foreach (PngChunk chunk in (PngChunk[])[header.ToChunk(), .. chunks, pixels, new("IEND", [])])
        {
            chunk.Write(file);
        }

        return file.ToArray();
    }

    public static byte[] Bmp(int width, int height, int bits, int compression, byte[] table, byte[] pixels) =>
    [
        .. "BM"u8, .. Bytes.Little(54 + table.Length + pixels.Length, 8), .. Bytes.Little(54 + table.Length, 4), .. Bytes.Little(40, 4),
        .. Bytes.Little(width, 4), .. Bytes.Little(height, 4), 1, 0, (byte)bits, 0, .. Bytes.Little(compression, 4),
        .. Bytes.Little(pixels.Length, 4), .. new byte[8], .. Bytes.Little(bits <= 8 ? table.Length / 4 : 0, 8), .. table, .. pixels,
    ];

    /// <summary>An uncompressed little-endian page of one strip.</summary>
    public static TiffDirectory TiffPage(
        int width, int height, int bits, int samples, Photometric photometric, byte[] strip, params (int Tag, int Value)[] more)
    {
        var tags = new TiffDirectory(bigEndian: false);
        (int, int)[] basics =
            [(Tag.Width, width), (Tag.Height, height), (Tag.SamplesPerPixel, samples), (Tag.Photometric, (int)photometric)];
        foreach ((int tag, int value) in basics.Concat(more))
        {
            tags.SetShorts(tag, value);
        }

        tags.SetShorts(Tag.BitsPerSample, [.. Enumerable.Repeat((long)bits, samples)]);
        tags.Payloads[Tag.StripOffsets] = [strip];
        return tags;
    }

    public static byte[] Tiff(params TiffDirectory[] pages)
    {
        using var file = new MemoryStream();
        new DirectoryWriter(file, bigEndian: false, bigTiff: false).Finish(pages);
        return file.ToArray();
    }

    /// <summary>Four channels of <see cref="Pictures.Draw"/>, taken for inks.</summary>
    public static RasterImage Inks(int side, Func<int, double> ink) =>
        new([new Frame(ColorModel.Cmyk, Pictures.Draw(side, side, (_, _, channel) => ink(channel), 4).Frames[0].Planes(), 8)]);

    public static TiffDirectory TagsOf(byte[] tiff) => new DirectoryReader(new MemoryStream(tiff)).Pages().First();

    private static byte[] Animation(ImageFormat format)
    {
        static Frame Step(int column) => Pictures.Draw(9, 7, (x, y, channel) => x == column ? 200 : 40 * (channel + (y % 2)), 3).Frames[0];
        return new RasterImage([Step(0), Step(1), Step(2)]).Carrying(Metadata.None, new(7, 100, Plays: 3)).Save(format);
    }

    private static byte[] Write(IImageEncoder encoder)
    {
        RasterImage waves = Pictures.Waves(Width, Height, 3);
        using var image = Image.LoadPixelData<Rgba32>([.. Rgba.Pixels(waves.Frames[0]).Select(pixel => new Rgba32(pixel))], Width, Height);
        using var file = new MemoryStream();
        image.Save(file, encoder);
        return file.ToArray();
    }
}
