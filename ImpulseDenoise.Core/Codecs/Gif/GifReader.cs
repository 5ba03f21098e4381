using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Codecs.Gif.GifContainer;

namespace ImpulseDenoise.Codecs.Gif;

/// <summary>Reads a GIF as the frames that a viewer shows.</summary>
internal sealed class GifReader : ImageReader
{
    /// <summary>Four for the colour that is seen, and one for the index.</summary>
    private const int BytesPerPixel = 5;

    private readonly List<(GifContainer Frame, uint[] Colors, long DataAt)> patches = [];
    private readonly int width;
    private readonly int height;
    private readonly long end;

    public GifReader(Stream stream, ImageLimits limits)
        : base(stream, limits)
    {
        byte[] header = stream.ReadAt(0, 13);
        (width, height) = (header.U16(6), header.U16(8));

        // The screen's size is refused first, even if what follows is damaged too.
        Declare(Math.Max(width, 1), Math.Max(height, 1), 0, count: 0);
        var screen = new GifScreen(ReadColors(header[10]), header[10], header[11], header[12]);
        for (int block = stream.NextByte(); block != Terminator; block = stream.NextByte())
        {
            if (block == GifExtension.Introducer)
            {
                screen.Closing.Add(new(stream.NextByte(), ReadPieces()));
            }
            else if (block != 0)
            {
                Faults.Require(block == ImageSeparator, "it has a block of an unknown kind");
                Area area = ReadPatch(screen);
                (width, height) = (Math.Max(width, area.Right), Math.Max(height, area.Bottom));
            }
        }

        Faults.Require(patches.Count > 0, "it has no picture");
        Declare(width, height, BytesPerPixel, patches.Count);
        end = stream.Position;
    }

    public override IReadOnlyList<Frame> Read(CancellationToken cancel)
    {
        patches[0].Frame.Screen.Trailer = Stream.ReadAt(end, Stream.Length - end);
        var canvas = new Canvas(width, height);
        List<GifContainer> containers = [];
        List<Frame> seen = [];
        foreach ((GifContainer frame, uint[] colors, long dataAt) in patches)
        {
            cancel.ThrowIfCancellationRequested();
            Palette patch = Decode(frame, colors, dataAt);
            containers.Add(frame with { Patch = patch });
            if (patches.Count == 1 && frame.Area == new Area(0, 0, width, height))
            {
                return [patch.Expand().ReadFrom(ImageFormat.Gif, containers[0], patch)];
            }

            seen.Add(canvas.Show(patch.Pixels(), frame.Area, blend: true, frame.Disposal));
        }

        int plays = containers.SelectMany(frame => frame.Extensions).FirstOrDefault(extension => extension.Plays is not null)?.Plays ?? 1;
        return [.. Canvas.Simplify(seen, mayBeGray: true, keepAlpha: false).Zip(containers, (frame, container) =>
            frame.ReadFrom(ImageFormat.Gif, container, null, new(container.Control.U16(1), TicksPerSecond, plays)))];
    }

    private uint[] ReadColors(int flags) => Rgba.OfRgbTable(Stream.Next((flags & HasColors) == 0 ? 0 : 6 << (flags & 7)));

    private List<byte[]> ReadPieces()
    {
        List<byte[]> pieces = [];
        for (int length; (length = Stream.NextByte()) > 0;)
        {
            pieces.Add(Stream.Next(length));
        }

        return pieces;
    }

    /// <summary>The last control block is the picture's. Any before it is carried like other blocks.</summary>
    private byte[]? TakeControl(List<GifExtension> extensions)
    {
        int last = extensions.FindLastIndex(extension => extension.IsControl);
        if (last < 0)
        {
            return null;
        }

        IReadOnlyList<byte[]> pieces = extensions[last].Pieces;
        extensions.RemoveAt(last);
        if (pieces.Count > 1)
        {
            NoteLoss("the surplus data in a frame's control block");
        }

        return pieces[0];
    }

    private Area ReadPatch(GifScreen screen)
    {
        byte[] descriptor = Stream.Next(9);
        var area = new Area(descriptor.U16(0), descriptor.U16(2), descriptor.U16(4), descriptor.U16(6));
        Declare(area.Width, area.Height, 0, count: 0);
        uint[] local = ReadColors(descriptor[8]), colors = local.Length > 0 ? local : screen.Colors;
        byte[]? control = TakeControl(screen.Closing);
        var frame = new GifContainer(screen, area, [.. screen.Closing])
        {
            Control = control ?? new byte[4],
            HasControl = control is not null,
            HasLocalColors = local.Length > 0,
            IsInterlaced = (descriptor[8] & Interlaced) != 0,
        };
        patches.Add((frame, colors, Stream.Position));
        CheckPageCount(patches.Count);
        screen.Closing.Clear();
        Stream.NextByte();
        for (int length; (length = Stream.NextByte()) > 0;)
        {
            Stream.SeekTo(Stream.Position + length);
        }

        return area;
    }

    private Palette Decode(GifContainer frame, uint[] table, long dataAt)
    {
        const int BestLzwRatio = 4096;
        Stream.Position = dataAt;
        int rootBits = Stream.NextByte();
        byte[] coded = [.. ReadPieces().SelectMany(piece => piece)];
        bool couldFill = (long)frame.Area.Width * frame.Area.Height <= (long)coded.Length * BestLzwRatio;
        Faults.Require(rootBits is >= 1 and <= 11 && couldFill, "its LZW data is invalid or ends early");
        Plane<byte> stored = Palette.NewIndices(frame.Area.Width, frame.Area.Height);
        Plane<byte> indices = Palette.NewIndices(stored.Width, stored.Height);
        if (!coded.IsBlank(Lzw.Gif(rootBits).Decode(coded, stored.Samples)))
        {
            NoteLoss(SurplusRows);
        }

        int row = 0;
        foreach (int y in frame.Rows())
        {
            stored.Row(row++).CopyTo(indices.Row(y));
        }

        // With no table at all the colours are the decoder's choice, and the usual one is to take an index for a grey level.
        table = table.Length > 0 ? table : Palette.Grays(8);

        // The transparent index may lie beyond the table.
        int transparent = (frame.Control[0] & HasTransparency) != 0 ? frame.Control[3] : -1;
        int bits = BitsFor(Math.Max(table.Length, transparent + 1));
        uint[] colors = [.. table, .. Enumerable.Repeat(Rgba.Opaque, (1 << bits) - table.Length)];
        if (transparent >= 0)
        {
            colors[transparent] &= ~Rgba.Opaque;
        }

        Faults.Require(indices.Samples.Max() < colors.Length, "a pixel refers to a colour that its palette lacks");
        return new(colors, bits, indices) { Background = table == frame.Screen.Colors ? frame.Screen.Background : -1 };
    }
}
