using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Codecs.Tga.TgaContainer;

namespace ImpulseDenoise.Codecs.Tga;

/// <summary>Reads indexed, grey and true-colour TGA, plain or run-length coded.</summary>
internal sealed class TgaReader : ImageReader
{
    private readonly TgaContainer layout;
    private readonly byte[] repeated = new byte[4];

    /// <summary>A packet may run on into the next row.</summary>
    private int leftInPacket;
    private bool packetRepeats;

    public TgaReader(Stream stream, ImageLimits limits)
        : base(stream, limits)
    {
        layout = new(stream.ReadAt(0, HeaderLength));
        layout = layout with { Fields = layout.Kind == TrueColor ? layout.FieldsOf(layout.Header[BitsAt]) : null };
        Declare(layout.Width, layout.Height, layout.Kind == Indexed ? 4 : layout.Fields?.Channels ?? layout.PixelBytes);
    }

    /// <summary>TGA has no signature, so every field must make sense.</summary>
    public static bool IsHeader(byte[] head)
    {
        if (head.Length < HeaderLength)
        {
            return false;
        }

        var header = new TgaContainer(head);
        bool mapIsValid = head[HasMapAt] == 1
            ? head.U16(MapLengthAt) > 0 && head[MapBitsAt] is 15 or 16 or 24 or 32
            : head[HasMapAt] == 0 && header.Kind != Indexed && head.U32(MapStartAt) == 0 && head[MapBitsAt] is 0 or 15 or 16 or 24 or 32;
        return mapIsValid && header is { Width: > 0, Height: > 0 } && head[FlagsAt] < 0x40 && (head[FlagsAt] & 15) is 0 or 1 or 8
            && (header.Kind, head[BitsAt]) is (Indexed, 8) or (TrueColor, 15 or 16 or 24 or 32) or (Gray, 8 or 16);
    }

    public override IReadOnlyList<Frame> Read(CancellationToken cancel)
    {
        byte[] header = layout.Header, identifier = Stream.ReadAt(HeaderLength, header[0]);
        byte[] map = Stream.Next(header[HasMapAt] * header.U16(MapLengthAt) * ((header[MapBitsAt] + 7) / 8));
        Stream.SeekTo(Stream.Position, (long)layout.Width * layout.Height * layout.PixelBytes / (layout.IsRunLength ? LongestRun : 1));
        Plane[] planes = SampleRows.Allocate(layout.Fields?.Channels ?? layout.PixelBytes, layout.Width, layout.Height, byte.MaxValue);
        var row = new byte[layout.Width * layout.PixelBytes];
        for (int index = 0; index < layout.Height; index++)
        {
            cancel.ThrowIfCancellationRequested();
            ReadRow(row);
            layout.Mirror(row);
            if (layout.Fields is null)
            {
                new SampleRows(planes, 8).Unpack(row, layout.RowAt(index));
            }
            else
            {
                layout.Fields.Unpack(row, planes, layout.RowAt(index));
            }
        }

        Faults.Require(leftInPacket == 0, "a run passes the end of the picture");
        TgaContainer container = layout with
        {
            Identifier = identifier,
            Map = map,
            TrailerOffset = Stream.Position,
            Trailer = Stream.Rest(),
        };
        Palette? palette = layout.Kind == Indexed ? new(Colors(map), 8, (Plane<byte>)planes[0]) : null;
        Frame frame = palette?.Expand() ?? Frames.Of(planes, 8);
        frame = frame with { IsPremultiplied = container.IsPremultiplied && frame.Alpha is not null };
        return [frame.ReadFrom(ImageFormat.Tga, container, palette)];
    }

    private uint[] Colors(byte[] map)
    {
        BitFields fields = layout.FieldsOf(layout.Header[MapBitsAt]);
        Plane[] entries = SampleRows.Allocate(fields.Channels, layout.Header.U16(MapLengthAt), 1, byte.MaxValue);
        fields.Unpack(map, entries, 0);
        IEnumerable<uint> beforeMap = Enumerable.Repeat(Rgba.Opaque, layout.Header.U16(MapStartAt));
        return [.. beforeMap.Concat(Rgba.Pixels(Frames.Of(entries, 8))).Take(Palette.MostColors)];
    }

    private void ReadRow(byte[] row)
    {
        int size = layout.PixelBytes;
        for (int at = 0, length; at < row.Length; at += length, leftInPacket -= length / size)
        {
            if (leftInPacket == 0)
            {
                int packet = layout.IsRunLength ? Stream.NextByte() : 0;
                (leftInPacket, packetRepeats) = (layout.IsRunLength ? (packet % LongestRun) + 1 : layout.Width, packet >= LongestRun);
                Stream.Fill(repeated, 0, packetRepeats ? size : 0);
            }

            length = Math.Min(leftInPacket * size, row.Length - at);
            Stream.Fill(row, at, packetRepeats ? 0 : length);
            for (int i = 0; packetRepeats && i < length; i++)
            {
                row[at + i] = repeated[i % size];
            }
        }
    }
}
