using UglyToad.PdfPig.Filters.Jpx.OpenJpeg;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>
/// The JPXDecode filter. The decoder returns bare samples, so the headers are read here: to hold the data to the size that the
/// PDF declares, and to refuse whatever would look different once those samples are stored in another way.
/// </summary>
internal sealed class Jpeg2000
{
    private const int BoxHeader = 8, ComponentsAt = 40, Enumerated = 1, Cmyk = 12, Srgb = 16, Grey = 17;

    private readonly byte[] data;

    public Jpeg2000(byte[] data, PictureLayout layout)
    {
        this.data = data;
        int at = 0;
        while (!data.Has([0xFF, 0x4F, 0xFF, 0x51], at))
        {
            at += ReadBox(at);
        }

        long Field(int index) => data.U32(at + 8 + (4 * index), bigEndian: true);
        Faults.Require(
            (Field(0) - Field(2), Field(1) - Field(3)) == (layout.Width, layout.Height),
            "its JPEG 2000 data is of another size than it declares");
        Components = data.U16(at + ComponentsAt, bigEndian: true);
        Bits = data[at + ComponentsAt + 2] + 1;
        if (Components is not (1 or 3 or 4) || (layout.Colors?.Components ?? Math.Min(Components, 3)) != Components)
        {
            throw Faults.Unsupported("JPEG 2000 with transparency");
        }

        byte[] plain = [(byte)(Bits - 1), 1, 1];
        bool arePlain = Enumerable.Range(0, Components).All(i => data.Has(plain, at + ComponentsAt + 2 + (3 * i)));
        if (Bits is not (1 or 2 or 4 or 8 or 16) || !arePlain)
        {
            throw Faults.Unsupported("JPEG 2000 with subsampled or signed components, or a depth that PDF has no other coding for,");
        }

        this.data = Jpeg2000Markers.Checked(data, at);
    }

    public int Components { get; }

    public int Bits { get; }

    public bool HasProfile { get; private set; }

    public byte[] Decode(PdfFilter coding)
    {
        try
        {
            return coding.Through(new OpenJpegJpxDecodeFilter(), data);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library fails in the same ways on some valid data as on damage.
            throw new ImageFileException(
                ImageFault.UnsupportedImage, "Its JPEG 2000 data is either damaged or coded in a way that is not supported.", error);
        }
    }

    /// <summary>Returns the distance to the next box, or to the contents of one that holds boxes or the code stream.</summary>
    private int ReadBox(int at)
    {
        long length = data.U32(at, bigEndian: true);
        string kind = Bytes.Latin1.GetString(data, at + 4, 4);
        if (kind is "jp2h" or "jp2c")
        {
            return length == 1 ? 2 * BoxHeader : BoxHeader;
        }

        Faults.Require(length >= BoxHeader && length <= data.Length - at, "its JPEG 2000 data has no valid header");
        bool isNamedSpace = kind == "colr" && data[at + BoxHeader] == Enumerated;
        if (kind == "pclr" || (isNamedSpace && data.U32(at + BoxHeader + 3, bigEndian: true) is not (Cmyk or Srgb or Grey)))
        {
            throw Faults.Unsupported("JPEG 2000 with a palette, or in colours other than grey, RGB and CMYK,");
        }

        HasProfile |= kind == "colr" && !isNamedSpace;
        return (int)length;
    }
}
