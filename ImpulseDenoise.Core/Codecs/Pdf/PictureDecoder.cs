using ImpulseDenoise.Codecs.Pdf.Fax;
using ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;
using ImpulseDenoise.Imaging;
using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Turns one image object into a frame.</summary>
internal sealed class PictureDecoder
{
    private const int CmykComponents = 4;

    private readonly PdfFile file;
    private readonly PdfPicture picture;
    private readonly StreamToken stream;
    private readonly PictureLayout layout;

    private PictureDecoder(PdfFile file, PdfPicture picture, StreamToken stream)
    {
        (this.file, this.picture, this.stream) = (file, picture, stream);
        layout = new(file, stream.StreamDictionary);
        Faults.Require((layout.Width, layout.Height) == (picture.Width, picture.Height), "it is defined twice");
    }

    /// <summary>Null, and a note, for a picture that cannot be read.</summary>
    public static Frame? Read(PdfFile file, PdfPicture picture, PdfNotes notes, PdfSource? source = null) =>
        notes.Attempt(file, picture.Page, PdfNotes.Unread, () =>
        {
            // Found now, a broken stream costs one picture. Found when it is replaced, it would cost the repair of all the others.
            ObjectToken stream = file.Object(picture.Reference)!;
            _ = StreamPlace.Of(file, stream);
            return Decode(file, picture, (StreamToken)stream.Data, source);
        });

    public static Frame Decode(PdfFile file, PdfPicture picture, StreamToken stream, PdfSource? source = null)
    {
        (PdfContainer container, Palette? palette) = new PictureDecoder(file, picture, stream).Decode();
        return container.Decoded.ReadFrom(ImageFormat.Pdf, container with { Source = source }, palette);
    }

    /// <summary>Turns round, in copies, the planes that run against a frame's. Doing so twice gives the stored samples again.</summary>
    public static Plane[] Orient(IReadOnlyList<Plane> planes, PictureLayout layout, int bits)
    {
        // The JPEG codec takes four components for inverted inks, which in a PDF only the Decode array says.
        bool isInverted = layout.Coding == PdfFilter.Jpeg && planes.Count == CmykComponents;
        return [.. planes.Select((plane, index) => layout.IsReversed(index) != isInverted ? plane.Clone().Flip((1 << bits) - 1) : plane)];
    }

    private (PdfContainer, Palette?) Decode()
    {
        byte[] data = Unwrap();
        PdfFilter? coding = layout.Filters.Count == 0 ? null : layout.Filters[^1];
        switch (coding?.Name)
        {
            case PdfFilter.Jpeg:
                (RasterImage jpeg, bool hasSurplus) = PdfJpeg.Decode(data, coding, layout, file.Cancel);
                return (Finish(jpeg.Frames[0].Color, 8).Container with { Jpeg = jpeg, HasSurplus = hasSurplus }, null);
            case PdfFilter.Jpeg2000:
                var header = new Jpeg2000(data, layout);
                Plane[] planes = Unpack(header.Decode(coding), header.Components, header.Bits);
                (PdfContainer wavelets, Palette? colors) = Finish(planes, header.Bits);
                return (wavelets with { HasInnerProfile = header.HasProfile && layout.Colors is null }, colors);
            case PdfFilter.Jbig2:
                byte[] globals = coding.Parameters.Entry("JBIG2Globals") is StreamToken shared ? PdfFilter.Unpack(file, shared) : [];
                var page = Jbig2Decoder.Decode(data, globals, layout, file.Cancel);
                (PdfContainer bilevel, Palette? tones) = Finish([page.Samples], 1);
                return (bilevel with { UsesSymbols = page.UsesSymbols, HasSurplus = page.HasComments }, tones);
            case PdfFilter.Fax:
                var fax = new FaxPicture(data, coding, layout, file.Cancel);
                (PdfContainer rows, Palette? inks) = Finish([fax.Samples], 1);
                return (rows with { HasSurplus = fax.HasSurplus }, inks);
            default:
                return Finish(Unpack(data, layout.Colors!.Components, layout.Bits), layout.Bits);
        }
    }

    /// <summary>Undoes every filter but the one that is made for pictures.</summary>
    private byte[] Unwrap()
    {
        IEnumerable<PdfFilter> general = layout.Filters.Where((filter, step) => step < layout.Filters.Count - 1 || !filter.IsForPictures);
        return general.Aggregate(stream.Data.ToArray(), (data, filter) => filter.Undo(data, picture.LongestStream));
    }

    private Plane[] Unpack(byte[] raw, int components, int bits)
    {
        int length = SampleRows.ByteCount(layout.Width, components * bits);
        Faults.Require(raw.Length >= (long)length * layout.Height, "its data ends early");
        Plane[] planes = SampleRows.Allocate(components, layout.Width, layout.Height, (1 << bits) - 1);
        var rows = new SampleRows(planes, bits);
        for (int y = 0; y < layout.Height; y++)
        {
            file.Cancel.ThrowIfCancellationRequested();
            rows.Unpack(raw.AsSpan(y * length, length), y);
        }

        return planes;
    }

    private (PdfContainer Container, Palette? Palette) Finish(IReadOnlyList<Plane> stored, int bits)
    {
        Plane[] planes = Orient(stored, layout, bits);
        Palette? palette = layout.Colors?.Table is { } table ? PaletteOf(table, planes[0], bits) : null;
        Frame frame = palette?.Expand() ?? (planes.Length == CmykComponents ? new(ColorModel.Cmyk, planes, bits) : Frames.Of(planes, bits));
        byte[]? icc = layout.Colors?.Profile is { } profile ? PdfFilter.Unpack(file, profile) : null;
        return (new(picture, layout, frame, stream.Data.Length) { Icc = icc }, palette);
    }

    private Palette PaletteOf(uint[] table, Plane indices, int bits)
    {
        if (bits > 8 || !layout.HasPlainIndices(bits))
        {
            throw Faults.Unsupported("A palette whose indices are scaled");
        }

        // An index past the end stands for the last colour.
        int count = Math.Max(table.Length, indices.Octets().Max() + 1);
        uint[] colors = [.. Enumerable.Range(0, Math.Min(count, 1 << bits)).Select(index => table[Math.Min(index, table.Length - 1)])];
        return new(colors, bits, (Plane<byte>)indices.WithRange(SampleRange.Byte));
    }
}
