using ImpulseDenoise.Codecs.Jpeg;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>The DCTDecode filter, through the JPEG codec.</summary>
internal static class PdfJpeg
{
    private const string ColorTransform = "ColorTransform";

    /// <summary>Viewers search this far for the start marker.</summary>
    private const int MostLeadingBytes = 1024;

    /// <summary>The picture, and whether bytes other than padding stand before its data or after its blocks.</summary>
    public static (RasterImage Image, bool HasSurplus) Decode(byte[] data, PdfFilter coding, PictureLayout layout, CancellationToken cancel)
    {
        int start = data.AsSpan().IndexOf([(byte)0xFF, (byte)0xD8, (byte)0xFF]);
        Faults.Require(start is >= 0 and <= MostLeadingBytes, "its JPEG data has no valid header");
        byte[] jpeg = WithEndMarker(data.From(start));
        var header = new JpegFile(new MemoryStream(jpeg), headerOnly: true);
        layout.RequireRoomFor(header.Width, header.Height, "JPEG");
        (RasterImage image, byte[] removed) = DecodeTidied(jpeg, cancel);
        JpegFile file = ((JpegContainer)((PageTraits)image.Frames[0].Traits!).Container).File;
        if (file.Components.Length != layout.Colors!.Components || layout.Colors.Table is not null || layout.IsStencil
            || OverridesColors(coding, file))
        {
            throw Faults.Unsupported("JPEG whose samples the PDF gives another meaning");
        }

        return (image, Surplus.Follows([.. data.Part(0, start), .. removed], 0));
    }

    /// <summary>The entries for repaired data. Viewers differ on when the parameter counts, so it is kept wherever it stood.</summary>
    public static CodedPicture Wrap(byte[] jpeg, PictureLayout layout)
    {
        int transform = layout.Filters[^1].Whole(ColorTransform, -1);
        string? parameters = transform < 0 ? null : $"<< /{ColorTransform} {transform} >>";
        if (layout.Filters.Any(filter => filter.Name == PdfFilter.Flate))
        {
            string both = parameters is null ? "" : $" /DecodeParms [null {parameters}]";
            return new($"/Filter [/FlateDecode /DCTDecode]{both}", Zlib.Deflate(jpeg, jpeg.Length));
        }

        return new(parameters is null ? "/Filter /DCTDecode" : $"/Filter /DCTDecode /DecodeParms {parameters}", jpeg);
    }

    /// <summary>An Adobe marker in the data comes before the parameter.</summary>
    private static bool OverridesColors(PdfFilter coding, JpegFile file)
    {
        int own = file.Colors.IsLumaChroma ? 1 : 0;
        return file.Components.Length > 1 && file.AdobeTransform is null && coding.Whole(ColorTransform, own) != own;
    }

    /// <summary>The stream's length already says where the data ends. If blocks are missing too, the decoder finds that.</summary>
    private static byte[] WithEndMarker(byte[] jpeg)
    {
        byte[] end = [0xFF, JpegFile.EndOfImage];
        int lastScan = Math.Max(0, jpeg.AsSpan().LastIndexOf([(byte)0xFF, (byte)JpegFile.StartOfScan]));
        return jpeg.AsSpan(lastScan).IndexOf(end) >= 0 ? jpeg : [.. jpeg, .. end];
    }

    /// <summary>Also returns any bytes that had to be taken out.</summary>
    private static (RasterImage Image, byte[] Removed) DecodeTidied(byte[] jpeg, CancellationToken cancel)
    {
        var limits = new ImageLimits { MaxPixels = long.MaxValue, MaxDecodedBytes = long.MaxValue };
        try
        {
            return (ImageCodec.Decode(new MemoryStream(jpeg), limits, null, cancel), []);
        }
        catch (ImageFileException error) when (error.Fault == ImageFault.CorruptImage)
        {
            (byte[] kept, byte[] removed) = ScanSurplus.Split(jpeg, cancel);
            return (ImageCodec.Decode(new MemoryStream(kept), limits, null, cancel), removed);
        }
    }
}
