using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Codes a repaired picture as it came, or else without loss. Its colour space, palette and Decode array stay valid.</summary>
internal static class PictureEncoder
{
    public static CodedPicture Encode(Frame frame, PageTraits traits, WriteJob job, PdfNotes notes)
    {
        var source = (PdfContainer)traits.Container;
        int bits = traits.Palette?.Bits ?? frame.BitDepth;
        IReadOnlyList<Plane> samples = traits.Palette is { } palette
            ? [PaletteFitter.Nearest(frame, palette, job, addColors: false).Indices]
            : frame.Color;
        Plane[] stored = PictureDecoder.Orient(samples, source.Layout, bits);
        CodedPicture Flate() => PdfFlate.Encode(stored, bits, predict: bits >= 8 && traits.Palette is null, job.Cancel);
        switch (source.Layout.Coding)
        {
            case PdfFilter.Jpeg:
                return PatchJpeg(source, stored, job);
            case PdfFilter.Fax:
                return PdfFax.Encode(stored[0]);
            case PdfFilter.Jbig2:
                if (source.UsesSymbols)
                {
                    job.Warn("JBIG2 symbols cannot be written, so a repaired picture became lossless JBIG2, which may be larger.");
                }

                return Jbig2Encoder.Encode(stored[0], job.Cancel);
            case PdfFilter.Jpeg2000:
                return ReplaceJpeg2000(source, Flate(), bits, job);
            case PdfFilter.Lzw or PdfFilter.RunLength:
                notes.Add(source.Picture.Page, $"A picture coded with {source.Layout.Coding} was given another lossless coding", "");
                break;
        }

        // Another program's deflate may have tried harder than ours, by more than the specks cost.
        CodedPicture flate = Flate();
        bool mayShrink = bits == 1 && stored.Length == 1 && flate.Data.Length >= source.CodedLength;
        return mayShrink && PdfFax.Encode(stored[0]) is var fax && fax.Data.Length < flate.Data.Length ? fax : flate;
    }

    private static CodedPicture PatchJpeg(PdfContainer source, Plane[] stored, WriteJob job)
    {
        RasterImage patched = source.Jpeg!.With([source.Jpeg.Frames[0] with { Color = stored }]);
        using var coded = new MemoryStream();
        foreach (string warning in ImageCodec.Encode(patched, coded, ImageFormat.Jpeg, null, job.Cancel))
        {
            job.Warn(warning);
        }

        byte[] data = coded.ToArray();
        return source.Layout.Filters.Any(filter => filter.Name == PdfFilter.Flate)
            ? new("/Filter [/FlateDecode /DCTDecode]", Zlib.Deflate(data, data.Length))
            : new("/Filter /DCTDecode", data);
    }

    /// <summary>The dictionary must now say what the data said for itself.</summary>
    private static CodedPicture ReplaceJpeg2000(PdfContainer source, CodedPicture flate, int bits, WriteJob job)
    {
        job.Warn("JPEG 2000 cannot be written, so a repaired picture was stored losslessly with Flate, which is larger.");
        if (source.HasInnerProfile)
        {
            job.WarnLeftOut("the ICC colour profile inside a JPEG 2000 picture");
        }

        string device = source.Decoded.Model == ColorModel.Gray ? "/DeviceGray" : "/DeviceRGB";
        string space = source.Layout.Colors is null ? $" /ColorSpace {device}" : "";
        string[] colorKeys = source.Layout.Colors is null ? ["ColorSpace", "Decode"] : [];
        return flate with
        {
            Entries = $"{flate.Entries} /BitsPerComponent {bits}{space}",
            Outdates = ["BitsPerComponent", "SMaskInData", .. colorKeys],
        };
    }
}
