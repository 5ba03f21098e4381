using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Codecs.Tga.TgaContainer;

namespace ImpulseDenoise.Codecs.Tga;

/// <summary>Writes TGA, under the source's own header where there is one.</summary>
internal static class TgaWriter
{
    public static void Write(IReadOnlyList<Page> pages, WriteJob job)
    {
        Page page = pages[0];
        Palette? palette = PaletteFitter.Keep(page, job);
        TgaContainer layout = Layout(page, palette);
        long start = job.Stream.Position;
        job.Stream.Append([.. layout.Header, .. layout.Identifier, .. layout.Map]);
        IReadOnlyList<Plane> planes = palette is null ? page.Frame.Planes() : [palette.Indices];
        var row = new byte[layout.Width * layout.PixelBytes];
        for (int index = 0; index < layout.Height; index++)
        {
            job.Cancel.ThrowIfCancellationRequested();
            if (layout.Fields is null)
            {
                new SampleRows(planes, 8).Pack(row, layout.RowAt(index));
            }
            else
            {
                layout.Fields.Pack(row, planes, layout.RowAt(index));
            }

            layout.Mirror(row);
            WriteRow(row, layout, job.Stream);
        }

        job.Stream.Append(layout.TrailerAt(job.Stream.Position - start));
    }

    private static TgaContainer Layout(Page page, Palette? palette)
    {
        Frame frame = page.Frame;
        var source = page.Container as TgaContainer;
        if (source is not null && (source.Kind != Indexed || palette?.Colors.AsSpan().SequenceEqual(page.Palette!.Colors) == true))
        {
            return source;
        }

        byte[] header = source is null
            ? [.. new byte[WidthAt], .. Bytes.Little(frame.Width, 2), .. Bytes.Little(frame.Height, 2), 0, FromTop]
            : [.. source.Header];
        int direct = frame.Model == ColorModel.Gray ? Gray : TrueColor, kind = palette is null ? direct : Indexed;
        bool alpha = frame.Alpha is not null;
        int entryBits = alpha ? 32 : 24;
        header[HasMapAt] = (byte)(palette is null ? 0 : 1);
        header[TypeAt] = (byte)((header[TypeAt] & RunLength) | kind);
        header.Put(MapStartAt, 2, 0);
        header.Put(MapLengthAt, 2, palette?.Colors.Length ?? 0);
        header[MapBitsAt] = (byte)(palette is null ? 0 : entryBits);
        header[BitsAt] = (byte)(palette is null ? 8 * frame.Planes().Count : 8);
        header[FlagsAt] = (byte)((header[FlagsAt] & (FromTop | FromRight)) | (alpha ? 8 : 0));
        return (source ?? new(header) { Trailer = [.. new byte[8], .. "TRUEVISION-XFILE.\0"u8] }) with
        {
            Header = header,
            Map = [.. palette?.Colors.SelectMany(color => alpha ? [.. Rgba.Bgr(color), Rgba.Channel(color, 3)] : Rgba.Bgr(color)) ?? []],
            Fields = kind == TrueColor ? BitFields.Bgr(alpha) : null,
        };
    }

    private static void WriteRow(byte[] row, TgaContainer layout, Stream stream)
    {
        if (!layout.IsRunLength)
        {
            stream.Append(row);
            return;
        }

        foreach ((int at, int count, bool repeats) in Runs.Find(row, 0, row.Length, layout.PixelBytes, LongestRun))
        {
            stream.WriteByte((byte)(count - 1 + (repeats ? LongestRun : 0)));
            stream.Write(row, at, layout.PixelBytes * (repeats ? 1 : count));
        }
    }
}
