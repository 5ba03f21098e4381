using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>How a picture's samples are stored, according to its dictionary.</summary>
internal sealed class PictureLayout
{
    private const int MostComponents = 4;

    /// <summary>Writers round a picture's data up to whole blocks of at most this many pixels.</summary>
    private const int LargestBlock = 32;

    /// <summary>Or they pad it to the width of a fax, which adds no more than one part in this many.</summary>
    private const int PaddingDivisor = 8;

    private readonly double[] decode;

    public PictureLayout(PdfFile file, DictionaryToken image)
    {
        (Width, Height) = (file.Whole(image, image.Spelling("Width", "W")), file.Whole(image, image.Spelling("Height", "H")));
        Faults.Require(Width > 0 && Height > 0, "it has no valid size");
        if (image.Entry("F") is not null)
        {
            throw Faults.Unsupported("A picture kept in another file");
        }

        Filters = PdfFilter.ChainOf(file, image);
        IsStencil = file.Flag(image, image.Spelling("ImageMask", "IM"));
        int declaredBits = file.Whole(image, image.Spelling("BitsPerComponent", "BPC"), 8);
        Bits = IsStencil || Coding is PdfFilter.Fax or PdfFilter.Jbig2 ? 1 : declaredBits;
        Faults.Require(Bits is 1 or 2 or 4 or 8 or 16 || Coding == PdfFilter.Jpeg2000, "it has no valid number of bits");
        IToken? space = file.Get(image, image.Spelling("ColorSpace", "CS"));
        if (IsStencil)
        {
            Colors = new(1);
        }
        else if (Coding != PdfFilter.Jpeg2000 || space is not null)
        {
            Colors = PdfColors.Of(file, space);
        }

        decode = Colors is null ? [] : file.Numbers(image, image.Spelling("Decode", "D"));
        if (Coding is PdfFilter.Fax or PdfFilter.Jbig2)
        {
            Faults.Require(Colors!.Components == 1, "its coding is for one component, and its colours have several");
        }
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>JPEG 2000 data has its own say in this.</summary>
    public int Bits { get; }

    public bool IsStencil { get; }

    /// <summary>Null where it is left to JPEG 2000 data.</summary>
    public PdfColors? Colors { get; }

    public IReadOnlyList<PdfFilter> Filters { get; }

    /// <summary>The name of the innermost filter, if there is one.</summary>
    public string? Coding => Filters.Count == 0 ? null : Filters[^1].Name;

    public int BytesPerPixel => Colors?.Table is not null
        ? MostComponents
        : (Colors?.Components ?? MostComponents) * (Bits > 8 || Coding == PdfFilter.Jpeg2000 ? 2 : 1);

    /// <summary>Whether the Decode array does more than turn components around.</summary>
    public bool IsRescaled => Colors?.Table is null && decode.Any(value => value is not (0 or 1));

    /// <summary>
    /// Coded data with a size of its own is repaired at that size and keeps it, so that viewers crop or stretch it as before.
    /// But the limits were applied to the declared size, so it may be only a little larger.
    /// </summary>
    public void RequireRoomFor(long width, long height, string coding)
    {
        static bool Fits(long actual, long declared) => actual > 0 && actual <= declared + LargestBlock + (declared / PaddingDivisor);
        Faults.Require(Fits(width, Width) && Fits(height, Height), $"its {coding} data is of another size than it declares");
    }

    /// <summary>Whether a component runs against a frame's, in which larger is lighter, or for CMYK more ink.</summary>
    public bool IsReversed(int component) =>
        ((2 * component) + 1 < decode.Length && decode[2 * component] > decode[(2 * component) + 1]) != (Colors?.IsTint == true);

    /// <summary>Whether the samples of an indexed picture are its indices, or those counted from the other end.</summary>
    public bool HasPlainIndices(int bits) =>
        decode is not [var first, var last] || (Math.Min(first, last), Math.Max(first, last)) == (0, (1 << bits) - 1);
}
