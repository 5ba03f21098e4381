using ImpulseDenoise.Codecs.Pdf.Fax;
using ImpulseDenoise.Codecs.Pdf.Jbig2;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Codes a repaired picture as it came, or else without loss. Its colour space, palette and Decode array stay valid.</summary>
internal sealed class PictureEncoder
{
    private readonly PdfContainer source;
    private readonly WriteJob job;
    private readonly PdfNotes notes;
    private readonly Plane[] stored;
    private readonly int bits;

    private PictureEncoder(Frame frame, PageTraits traits, WriteJob job, PdfNotes notes)
    {
        (source, this.job, this.notes) = ((PdfContainer)traits.Container, job, notes);
        bits = traits.Palette?.Bits ?? frame.BitDepth;
        stored = StoredPlanes(frame, traits, job);
    }

    /// <summary>What is lost becomes a warning of the job, and what only changes becomes a note.</summary>
    public static CodedPicture Encode(Frame frame, PageTraits traits, WriteJob job, PdfNotes notes) =>
        new PictureEncoder(frame, traits, job, notes).Encode();

    /// <summary>The samples or palette indices, as the picture's stream is to hold them.</summary>
    public static Plane[] StoredPlanes(Frame frame, PageTraits traits, WriteJob job) => PictureDecoder.Orient(
        traits.Palette is { } palette ? [Indices(frame, palette, job)] : frame.Color,
        ((PdfContainer)traits.Container).Layout,
        traits.Palette?.Bits ?? frame.BitDepth);

    /// <summary>Other pictures may share the palette, so it gains no colours. That rounds the repaired pixels, and no others.</summary>
    private static Plane<byte> Indices(Frame frame, Palette palette, WriteJob job) =>
        PaletteFitter.Nearest(frame, palette, new(Stream.Null, job.Format, null, job.Cancel), addColors: false).Indices;

    private static CodedPicture Smaller(CodedPicture one, CodedPicture other) => other.Data.Length < one.Data.Length ? other : one;

    private CodedPicture Encode()
    {
        switch (source.Layout.Coding)
        {
            case PdfFilter.Jpeg:
                return PatchJpeg();
            case PdfFilter.Fax:
                return Fax();
            case PdfFilter.Jbig2:
                return Jbig2();
            case PdfFilter.Jpeg2000:
                return ReplaceJpeg2000();
            case PdfFilter.Lzw or PdfFilter.RunLength:
                Note($"A picture coded with {source.Layout.Coding} was given another lossless coding", "");
                break;
        }

        // Another program's deflate may have tried harder than ours, by more than the specks cost.
        CodedPicture flate = Flate();
        bool mayShrink = bits == 1 && stored.Length == 1 && flate.Data.Length >= source.CodedLength;
        return mayShrink ? Smaller(flate, FaxEncoder.Encode(stored[0])) : flate;
    }

    private void Note(string fact, string cause) => notes.Add(source.Picture.Page, fact, cause);

    private CodedPicture Flate() =>
        PdfFlate.Encode(stored, bits, predict: bits >= 8 && source.Layout.Colors?.Table is null, job.Cancel);

    /// <summary>What a viewer shows where the data is smaller than its picture depends on which bit is black, so that then stays.</summary>
    private CodedPicture Fax()
    {
        bool hasDeclaredSize = (stored[0].Width, stored[0].Height) == (source.Layout.Width, source.Layout.Height);
        return FaxEncoder.Encode(stored[0], hasDeclaredSize ? null : source.Layout.Filters[^1].Flag("BlackIs1"));
    }

    private CodedPicture Jbig2()
    {
        CodedPicture coded = Jbig2Encoder.PixelByPixel(stored[0], job.Cancel);
        return source.UsesSymbols ? Smaller(coded, Jbig2Encoder.FromSymbols(stored[0], job.Cancel)) : coded;
    }

    private CodedPicture PatchJpeg()
    {
        RasterImage patched = source.Jpeg!.With([source.Jpeg.Frames[0] with { Color = stored }]);
        using var coded = new MemoryStream();
        foreach (string warning in ImageCodec.Encode(patched, coded, ImageFormat.Jpeg, null, job.Cancel))
        {
            job.Warn(warning);
        }

        return PdfJpeg.Wrap(coded.ToArray(), source.Layout);
    }

    /// <summary>The dictionary must now say what the data said for itself.</summary>
    private CodedPicture ReplaceJpeg2000()
    {
        Note("A picture was given a lossless coding", "JPEG 2000 cannot be written, so the file may be much larger.");
        if (source.HasInnerProfile)
        {
            job.WarnLeftOut("the ICC colour profile inside a JPEG 2000 picture");
        }

        string device = source.Decoded.Model == ColorModel.Gray ? "/DeviceGray" : "/DeviceRGB";
        string space = source.Layout.Colors is null ? $" /ColorSpace {device}" : "";
        string[] colorKeys = source.Layout.Colors is null ? ["ColorSpace", "CS", "Decode", "D"] : [];
        CodedPicture flate = Flate();
        return flate with
        {
            Entries = $"{flate.Entries} /BitsPerComponent {bits}{space}",
            Outdates = ["BitsPerComponent", "BPC", "SMaskInData", .. colorKeys],
        };
    }
}
