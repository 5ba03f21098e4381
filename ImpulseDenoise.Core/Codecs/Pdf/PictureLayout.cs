using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>How a picture's samples are stored, according to its dictionary.</summary>
internal sealed class PictureLayout
{
    private const int MostComponents = 4;

    private readonly double[] decode;

    public PictureLayout(PdfFile file, DictionaryToken image)
    {
        (Width, Height) = (file.Whole(image, "Width"), file.Whole(image, "Height"));
        Faults.Require(Width > 0 && Height > 0, "it has no valid size");
        if (image.Entry("F") is not null)
        {
            throw Faults.Unsupported("A picture kept in another file");
        }

        Filters = PdfFilter.ChainOf(file, image);
        IsStencil = file.Flag(image, "ImageMask");
        Bits = IsStencil || Coding is PdfFilter.Fax or PdfFilter.Jbig2 ? 1 : file.Whole(image, "BitsPerComponent", 8);
        Faults.Require(Bits is 1 or 2 or 4 or 8 or 16 || Coding == PdfFilter.Jpeg2000, "it has no valid number of bits");
        if (IsStencil)
        {
            Colors = new(1);
        }
        else if (Coding != PdfFilter.Jpeg2000 || file.Get(image, "ColorSpace") is not null)
        {
            Colors = PdfColors.Of(file, image.Entry("ColorSpace"));
        }

        decode = Colors is null ? [] : file.Numbers(image, "Decode");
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

    /// <summary>Whether a component runs against a frame's, in which larger is lighter, or for CMYK more ink.</summary>
    public bool IsReversed(int component) =>
        ((2 * component) + 1 < decode.Length && decode[2 * component] > decode[(2 * component) + 1]) != (Colors?.IsTint == true);

    /// <summary>Whether the samples of an indexed picture are its indices, or those counted from the other end.</summary>
    public bool HasPlainIndices(int bits) =>
        decode is not [var first, var last] || (Math.Min(first, last), Math.Max(first, last)) == (0, (1 << bits) - 1);
}
