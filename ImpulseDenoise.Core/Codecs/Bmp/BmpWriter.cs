using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Codecs.Bmp.BmpContainer;

namespace ImpulseDenoise.Codecs.Bmp;

/// <summary>Writes BMP, under the source's own header where there is one.</summary>
internal static class BmpWriter
{
    public static void Write(IReadOnlyList<Page> pages, WriteJob job)
    {
        Page page = pages[0];
        Palette? palette = PaletteFitter.Keep(page, job) ?? (page.Frame.Model == ColorModel.Gray ? Palette.GrayRamp(page.Frame) : null);
        var layout = page.Container as BmpContainer ?? NewContainer(page);
        byte[] table = palette is not null ? Table(palette, layout) : [];
        table = layout.Fields is not null ? layout.Table : table;
        BitFields? fields = palette is null ? layout.Fields ?? BitFields.Bgr(page.Frame.Alpha is not null) : null;
        layout = layout with { Header = [.. layout.Header], Fields = fields };
        byte[] header = layout.Header;
        int bits = palette?.Bits ?? (8 * layout.Fields!.BytesPerPixel);
        if (bits != layout.Bits && layout.IsRunLength)
        {
            header.Put(CompressionAt, 4, palette is null ? Plain : Rle8);
        }

        header.Put(layout.BitsOffset, 2, bits);
        byte[]? runs = layout.IsRunLength ? BmpRle.Encode(layout, palette!.Indices) : null;
        long pixelsAt = header.Length + table.Length + layout.Gap.Length, size = runs?.Length ?? (layout.Stride * layout.Height);
        long end = pixelsAt + size + layout.Profile.Length + layout.CountedTrailer;
        header.Put(FileSizeAt, 4, end <= uint.MaxValue ? end : throw Faults.Unsupported("A BMP of more than 4 GB"));
        header.Put(PixelsAt, 4, pixelsAt);
        if (layout.HeaderSize >= InfoSize)
        {
            header.Put(ImageSizeAt, 4, size);
            header.Put(ColorCountAt, 4, table.Length / 4);
            header.Put(ColorCountAt + 4, 4, Math.Min(layout.Field(ColorCountAt + 4), table.Length / 4));
        }

        if (layout.Profile.Length > 0)
        {
            header.Put(ProfileAt, 4, pixelsAt + size - InfoAt);
            header.Put(ProfileAt + 4, 4, layout.Profile.Length);
        }

        job.Stream.Append([.. header, .. table, .. layout.Gap, .. runs ?? []]);
        var row = new byte[layout.Stride];
        for (int index = 0; index < layout.Height && runs is null; index++)
        {
            job.Cancel.ThrowIfCancellationRequested();
            if (palette is null)
            {
                layout.Fields!.Pack(row, page.Frame.Planes(), layout.RowAt(index));
            }
            else
            {
                new SampleRows([palette.Indices], bits).Pack(row, layout.RowAt(index));
            }

            job.Stream.Append(row);
        }

        job.Stream.Append(layout.Profile);
        job.Stream.Append(layout.Trailer);
    }

    /// <summary>The OS/2 headers have no count of colours, so their table is always full. An entry's spare byte stays as it was.</summary>
    private static byte[] Table(Palette palette, BmpContainer layout)
    {
        var table = new byte[layout.EntrySize * (layout.HeaderSize < InfoSize ? 1 << palette.Bits : palette.Colors.Length)];
        layout.Table.AsSpan(0, Math.Min(layout.Table.Length, table.Length)).CopyTo(table);
        for (int index = 0; index < palette.Colors.Length; index++)
        {
            Rgba.Bgr(palette.Colors[index]).CopyTo(table, index * layout.EntrySize);
        }

        return table;
    }

    private static BmpContainer NewContainer(Page page)
    {
        const int PerceptualIntent = 4, PlanesAt = 26, AssumedDpi = 72;
        (Frame frame, Metadata metadata) = (page.Frame, page.Metadata);
        int size = frame.Alpha is null && metadata.Icc is null ? InfoSize : V5Size;
        byte[] header = [.. "BM"u8, .. new byte[InfoAt - 2 + size]];
        header.Put(InfoAt, 4, size);
        header.Put(WidthAt, 4, frame.Width);
        header.Put(HeightAt, 4, frame.Height);
        header.Put(PlanesAt, 2, 1);
        if (metadata.Resolution is { } resolution)
        {
            // BMP cannot give a pixel's shape without its size.
            Resolution absolute = resolution.IsAbsolute ? resolution : new(AssumedDpi, AssumedDpi * resolution.Y / resolution.X, true);
            (long x, long y) = absolute.Per(Resolution.InchesPerMetre);
            header.Put(ResolutionAt, 8, x | (y << 32));
        }

        if (size == V5Size)
        {
            (metadata.Icc is null ? "BGRs"u8 : EmbeddedProfile).CopyTo(header.AsSpan(ColorSpaceAt));
            header.Put(IntentAt, 4, PerceptualIntent);
        }

        if (frame.Alpha is not null)
        {
            header.Put(CompressionAt, 4, Masked);
            header[MasksAt + 2] = header[MasksAt + 5] = header[MasksAt + 8] = header[MasksAt + 15] = byte.MaxValue;
        }

        return new(header) { Profile = metadata.Icc ?? [] };
    }
}
