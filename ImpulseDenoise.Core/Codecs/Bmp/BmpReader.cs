using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Codecs.Bmp.BmpContainer;

namespace ImpulseDenoise.Codecs.Bmp;

/// <summary>Reads Windows and OS/2 bitmaps.</summary>
internal sealed class BmpReader : ImageReader
{
    private readonly BmpContainer layout;

    public BmpReader(Stream stream, ImageLimits limits)
        : base(stream, limits)
    {
        layout = new(stream.ReadAt(0, InfoAt + stream.ReadAt(InfoAt, 4).U32(0)));
        if (layout is { HeaderSize: InfoSize, Compression: Masked or MaskedWithAlpha })
        {
            layout = new([.. layout.Header, .. stream.Next(layout.Compression == Masked ? 12 : 16)]);
        }

        if (layout.Bits == 64)
        {
            throw Faults.Unsupported("BMP with 64-bit pixels");
        }

        if (layout is { Compression: BmpContainer.Jpeg or BmpContainer.Png } or { HeaderSize: Os2Size, Compression: > Rle4 })
        {
            throw Faults.Unsupported("BMP with JPEG, PNG or OS/2 compression");
        }

        Faults.Require(
            (layout.Compression, layout.Bits) is (Plain, 1 or 2 or 4 or 8 or 16 or 24 or 32) or (Rle8, 8) or (Rle4, 4)
                or (Masked or MaskedWithAlpha, 16 or 24 or 32),
            "its header is invalid");
        layout = layout with { Fields = layout.Bits > 8 ? new(layout.Bits / 8, Masks()) : null };
        Declare(layout.Width, layout.Height, layout.Fields is { } fields ? fields.Channels * fields.Depth / 8 : 4);
    }

    public override IReadOnlyList<Frame> Read(CancellationToken cancel)
    {
        long pixelsAt = layout.Field(PixelsAt);
        Faults.Require(pixelsAt >= layout.Header.Length, "its pixels overlap its header");
        byte[] table = Stream.ReadAt(layout.Header.Length, TableEntries(pixelsAt) * layout.EntrySize);
        Stream.SeekTo(pixelsAt, layout.IsRunLength ? 2 : layout.Stride * layout.Height);
        Plane[] planes = ReadPixels(cancel);
        BmpContainer container = WithSurroundings(layout with { Table = table }, new(pixelsAt, Stream.Position - pixelsAt));
        if (layout.Fields is not null)
        {
            return [Frames.Of(planes, layout.Fields.Depth).ReadFrom(ImageFormat.Bmp, container)];
        }

        uint[] colors = [.. Enumerable.Range(0, table.Length / layout.EntrySize).Select(i => i * layout.EntrySize)
            .Select(at => Rgba.Of(table[at + 2], table[at + 1], table[at]))];
        var palette = new Palette(colors, layout.Bits, (Plane<byte>)planes[0]);
        return [palette.Expand().ReadFrom(ImageFormat.Bmp, container, palette)];
    }

    /// <summary>Entries that no index can reach count as a gap.</summary>
    private long TableEntries(long pixelsAt)
    {
        long declared = layout.Field(ColorCountAt), room = (pixelsAt - layout.Header.Length) / layout.EntrySize;
        if (layout.Fields is not null)
        {
            return Math.Min(declared, room);
        }

        int reachable = 1 << layout.Bits;
        return Math.Min(declared > 0 ? Math.Min(declared, reachable) : reachable, room);
    }

    private Plane[] ReadPixels(CancellationToken cancel)
    {
        int height = (int)layout.Height;
        Plane[] planes = SampleRows.Allocate(layout.Fields?.Channels ?? 1, layout.Width, height, (1 << (layout.Fields?.Depth ?? 8)) - 1);
        if (layout.IsRunLength)
        {
            BmpRle.Decode(Stream, layout, (Plane<byte>)planes[0], cancel);
            return planes;
        }

        var row = new byte[layout.Stride];
        for (int index = 0; index < height; index++)
        {
            cancel.ThrowIfCancellationRequested();
            Stream.Fill(row, 0, row.Length);
            if (layout.Fields is null)
            {
                new SampleRows(planes, layout.Bits).Unpack(row, layout.RowAt(index));
            }
            else
            {
                layout.Fields.Unpack(row, planes, layout.RowAt(index));
            }
        }

        return planes;
    }

    /// <summary>Adds the profile, and every byte that is left over.</summary>
    private BmpContainer WithSurroundings(BmpContainer container, ByteRange pixels)
    {
        bool hasProfile = layout.HeaderSize == V5Size
            && (layout.Header.Has(EmbeddedProfile, ColorSpaceAt) || layout.Header.Has(LinkedProfile, ColorSpaceAt));
        ByteRange profile = hasProfile ? new(InfoAt + layout.Field(ProfileAt), layout.Field(ProfileAt + 4)) : default;
        var headers = new ByteRange(0, layout.Header.Length + container.Table.Length);
        List<ByteRange> gaps = new ByteLedger(headers, pixels, profile).Unclaimed(Stream.Length);
        byte[] Join(IEnumerable<ByteRange> ranges) => [.. ranges.SelectMany(range => Stream.ReadAt(range.Start, range.Length))];
        byte[] trailer = Join(gaps.Where(gap => gap.Start > pixels.Start));
        return container with
        {
            Profile = Stream.ReadAt(profile.Start, profile.Length),
            Gap = Join(gaps.Where(gap => gap.Start < pixels.Start)),
            Trailer = trailer,
            CountedTrailer = Math.Max(0, trailer.Length - Math.Max(0, Stream.Length - layout.Field(FileSizeAt))),
        };
    }

    private uint[] Masks()
    {
        uint[] declared = [.. Enumerable.Range(0, 4).Select(i => (uint)layout.Field(MasksAt + (4 * i)))];
        if (layout.Compression != Plain)
        {
            return declared[3] == 0 ? [.. declared.Take(3)] : declared;
        }

        return layout.Bits == 16 ? [0x7C00, 0x3E0, 0x1F] : [0xFF0000, 0xFF00, 0xFF];
    }
}
