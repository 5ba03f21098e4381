namespace ImpulseDenoise.Codecs;

/// <summary>Formats that are recognised only to tell the user what to convert them to.</summary>
internal static class ForeignFormats
{
    private const int DicomPreamble = 128;

    /// <summary>Olympus (three), Panasonic, Canon CRW, Fujifilm, Sigma and Minolta. Most other makers' raw files are TIFF.</summary>
    private static readonly string[] RawSignatures =
        ["IIRO", "IIRS", "MMOR", "IIU\0", "II\x1A\0\0\0HEAPCCDR", "FUJIFILMCCD-RAW", "FOVb", "\0MRM"];

    private static readonly string[] HeicBrands = ["heic", "heix", "heim", "heis", "hevc", "hevx", "mif1", "msf1"];

    /// <summary>The preamble may hold a TIFF header, so this is asked before anything else.</summary>
    public static bool IsDicom(byte[] head) => head.Has("DICM"u8, DicomPreamble);

    public static ImageFileException CameraRaw() =>
        Unsupported("A camera raw file", "a 16-bit TIFF with a raw converter, or to FITS to keep its mosaic");

    /// <summary>Null if the start of the file is that of no format known here.</summary>
    public static ImageFileException? Refusal(byte[] head)
    {
        string text = Bytes.Latin1.GetString(head);
        string[] brands = BrandsOf(head);
        return head switch
        {
            _ when IsDicom(head) => Unsupported("DICOM", "a 16-bit TIFF or PNG"),
            _ when brands.Contains("crx ") || RawSignatures.Any(start => text.StartsWith(start, StringComparison.Ordinal)) => CameraRaw(),
            _ when brands.Contains("avif") || brands.Contains("avis") => Unsupported("AVIF", "PNG or TIFF"),
            _ when brands.Intersect(HeicBrands).Any() => Unsupported("HEIC (HEIF)", "PNG or TIFF"),
            _ when head.Has([0xFF, 0x0A]) || head.Has("\0\0\0\fJXL "u8) => Unsupported("JPEG XL", "PNG or TIFF"),
            [0x1F, 0x8B, 8, ..] => new(ImageFault.NotAnImage, "The file is compressed with gzip. If it holds an image, unpack it first."),
            _ when text.Contains("%PDF-") =>
                new(ImageFault.NotAnImage, "The file has other data before a PDF header. If it is a PDF, save it anew first."),
            _ => null,
        };
    }

    private static ImageFileException Unsupported(string format, string target) =>
        new(ImageFault.UnsupportedImage, $"{format} is not supported. Convert it to {target}.");

    /// <summary>The words of an ISO media file's first box, which lists the formats that it conforms to.</summary>
    private static string[] BrandsOf(byte[] head)
    {
        int words = head.Has("ftyp"u8, 4) ? (int)Math.Min(head.U32(0, bigEndian: true), head.Length) / 4 : 0;
        return [.. Enumerable.Range(0, words).Select(word => Bytes.Latin1.GetString(head, 4 * word, 4))];
    }
}
