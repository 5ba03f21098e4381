namespace ImpulseDenoise.Codecs;

/// <summary>Formats that are recognised only to tell the user what to convert them to.</summary>
internal static class ForeignFormats
{
    private const int DicomPreamble = 128;
    private const string Raw = "camera raw";
    private const string Dicom = "DICOM";
    private const string Heic = "HEIC (HEIF)";
    private const string JpegXl = "JPEG XL";

    /// <summary>Olympus (three), Panasonic, Canon CRW, Fujifilm, Sigma and Minolta. Most other makers' raw files are TIFF.</summary>
    private static readonly string[] RawSignatures =
        ["IIRO", "IIRS", "MMOR", "IIU\0", "II\x1A\0\0\0HEAPCCDR", "FUJIFILMCCD-RAW", "FOVb", "\0MRM"];

    private static readonly string[] HeicBrands = ["heic", "heix", "heim", "heis", "hevc", "hevx", "mif1", "msf1"];

    /// <summary>The preamble may hold a TIFF header, so this is asked before anything else.</summary>
    public static bool IsDicom(byte[] head) => head.Has("DICM"u8, DicomPreamble);

    public static ImageFileException CameraRaw() =>
        Unsupported("A camera raw file in its maker's own format", "DNG, with Adobe DNG Converter or dnglab");

    /// <summary>Names a picture format that is not read, by a file's first bytes or else its name. Null for any other file.</summary>
    public static string? NameOf(byte[] head, string path)
    {
        string extension = Path.GetExtension(path).TrimStart('.').ToUpperInvariant();
        bool isPacked = extension is "GZ" or "BZ2" or "XZ" or "Z" or "ZST";
        return NameOf(head) ?? extension switch
        {
            _ when isPacked && FormatTable.FormatOfName(Path.GetFileNameWithoutExtension(path)) is ImageFormat inner =>
                $"{inner.ToString().ToUpperInvariant()} packed as .{extension.ToLowerInvariant()}",
            "CR2" or "CR3" or "CRW" or "NEF" or "NRW" or "ARW" or "RAF" or "ORF" or "RW2" or "PEF" or "SRW" or "X3F" or "MRW" => Raw,
            "HEIC" or "HEIF" or "HIF" => Heic,
            "DCM" => Dicom,
            "JXL" => JpegXl,
            "JP2" or "J2K" or "JPX" or "JPF" => "JPEG 2000",
            "JXR" or "WDP" => "JPEG XR",
            "PSD" or "PSB" => "Photoshop",
            "EXR" => "OpenEXR",
            "DJVU" or "DJV" => "DjVu",
            "AVIF" or "XISF" or "XCF" or "PCX" or "QOI" or "PFM" or "PAM" or "CZI" or "ND2" => extension,
            _ => null,
        };
    }

    /// <summary>Null if the start of the file is that of no format known here.</summary>
    public static ImageFileException? Refusal(byte[] head)
    {
        string text = Bytes.Latin1.GetString(head);
        string? name = NameOf(head);
        return head switch
        {
            _ when name == Raw => CameraRaw(),
            _ when name is not null => Unsupported(name, name == Dicom ? "a 16-bit TIFF or PNG" : "PNG or TIFF"),
            [0x1F, 0x8B, 8, ..] => new(ImageFault.NotAnImage, "The file is compressed with gzip. If it holds an image, unpack it first."),
            _ when text.Contains("%PDF-") =>
                new(ImageFault.NotAnImage, "The file has other data around a PDF header. If it is an archive, unpack it first."),
            _ => null,
        };
    }

    private static string? NameOf(byte[] head)
    {
        string[] brands = BrandsOf(head);
        return head switch
        {
            _ when IsDicom(head) => Dicom,
            _ when brands.Contains("crx ") || RawSignatures.Any(start => head.Has(Bytes.Latin1.GetBytes(start))) => Raw,
            _ when brands.Contains("avif") || brands.Contains("avis") => "AVIF",
            _ when brands.Intersect(HeicBrands).Any() => Heic,
            _ when head.Has([0xFF, 0x0A]) || head.Has("\0\0\0\fJXL "u8) => JpegXl,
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
