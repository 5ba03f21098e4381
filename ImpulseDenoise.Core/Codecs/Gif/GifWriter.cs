using System.Text;
using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Codecs.Gif.GifContainer;

namespace ImpulseDenoise.Codecs.Gif;

/// <summary>Writes GIF. It plays the animation as it goes, so a source's patches stay wherever they still show the right pixels.</summary>
internal sealed class GifWriter(WriteJob job, int width, int height, bool animated)
{
    private const byte FullColorResolution = 0x70, ClearAfterwards = 2 << 2;

    private readonly Canvas canvas = new(width, height);
    private uint[]? globalColors;

    public static void Write(IReadOnlyList<Page> pages, WriteJob job)
    {
        var writer = new GifWriter(job, pages[0].Frame.Width, pages[0].Frame.Height, pages.Count > 1);
        for (int index = 0; index < pages.Count; index++)
        {
            job.Cancel.ThrowIfCancellationRequested();
            writer.Write(pages[index], pages[index].Container as GifContainer ?? writer.NewContainer(pages[index], index == 0));
        }

        GifScreen? screen = (pages[0].Container as GifContainer)?.Screen;
        screen?.Closing.ForEach(extension => extension.Write(job.Stream));
        job.Stream.Append([Terminator, .. screen?.Trailer ?? []]);
    }

    private static byte[] Table(uint[] colors) =>
        [.. colors.SelectMany(Rgba.Rgb), .. new byte[3 * ((1 << BitsFor(colors.Length)) - colors.Length)]];

    /// <summary>A source patch's indices, in their place within a larger area.</summary>
    private static Palette Enlarge(Palette patch, Area from, Area to)
    {
        Plane<byte> indices = Palette.NewIndices(to.Width, to.Height);
        for (int y = 0; y < from.Height; y++)
        {
            patch.Indices.Row(y).CopyTo(indices.Row(y + from.Y - to.Y).Slice(from.X - to.X));
        }

        return patch with { Indices = indices };
    }

    private GifContainer NewContainer(Page page, bool isFirst)
    {
        List<GifExtension> extensions = [];
        if (isFirst && page.Timing is { Plays: not 1 } looping)
        {
            byte[] repeats = Bytes.Little(Math.Clamp(looping.Plays - 1, 0, ushort.MaxValue), 2);
            extensions.Add(new(GifExtension.Application, [GifExtension.Looping.ToArray(), [1, .. repeats]]));
        }

        if (isFirst && page.Metadata.Comment is { } comment)
        {
            extensions.Add(new(GifExtension.Comment, [.. GifExtension.Split(Encoding.UTF8.GetBytes(comment))]));
        }

        return new(new([], FullColorResolution, 0, 0), new(0, 0, width, height), extensions)
        {
            Control = page.Timing is { } timing
                ? [ClearAfterwards, .. Bytes.Little(Math.Min(timing.In(TicksPerSecond), ushort.MaxValue), 2), 0]
                : new byte[4],
        };
    }

    private void Write(Page page, GifContainer frame)
    {
        uint[] wanted = Rgba.Pixels(page.Frame.BitDepth < 8 ? Palette.GrayRamp(page.Frame).Expand() : page.Frame);
        RoundAlpha(wanted);
        Area area = AreaToPaint(wanted, frame.Area);
        Palette? source = frame.Patch is { } patch ? Enlarge(patch, frame.Area, area) : null;
        frame = frame with { Area = area };
        Palette fitted = Fit(Patch(wanted, frame, source), source, page.Palette);
        if (animated)
        {
            canvas.Show(fitted.Pixels(), area, blend: true, frame.Disposal);
        }

        Write(frame, fitted);
    }

    /// <summary>The source's area, grown to reach every pixel that the screen would otherwise show wrongly.</summary>
    private Area AreaToPaint(uint[] wanted, Area source)
    {
        (int left, int top, int right, int bottom) = (source.X, source.Y, source.Right, source.Bottom);
        for (int at = 0; at < wanted.Length; at++)
        {
            if (!Rgba.IsInvisible(wanted[at]) && wanted[at] != canvas.Pixels[at])
            {
                (int x, int y) = (at % width, at / width);
                (left, top, right, bottom) = (Math.Min(left, x), Math.Min(top, y), Math.Max(right, x + 1), Math.Max(bottom, y + 1));
            }
        }

        return new(left, top, right - left, bottom - top);
    }

    private void RoundAlpha(uint[] pixels)
    {
        if (pixels.Any(pixel => Rgba.Channel(pixel, 3) is > 0 and < 255))
        {
            job.Warn("GIF cannot hold partial transparency, so each pixel became either opaque or clear.");
        }

        foreach (ref uint pixel in pixels.AsSpan())
        {
            pixel = Rgba.Channel(pixel, 3) < 128 ? pixel & ~Rgba.Opaque : pixel | Rgba.Opaque;
        }
    }

    /// <summary>The pixels to store: clear where the source did not paint and the screen is already right.</summary>
    private Frame Patch(uint[] wanted, GifContainer frame, Palette? source)
    {
        Area area = frame.Area;
        bool mayBeClear = source is not null && (source.HasAlpha || source.Indices.Length != frame.Patch!.Indices.Length);
        var pixels = new uint[area.Width * area.Height];
        for (int i = 0; i < pixels.Length; i++)
        {
            int at = ((area.Y + (i / area.Width)) * width) + area.X + (i % area.Width);
            bool painted = source is null || source.Colors[source.Indices.Samples[i]] == wanted[at];
            pixels[i] = !painted && wanted[at] == canvas.Pixels[at] && mayBeClear ? 0 : wanted[at];
        }

        return Rgba.ToFrame(pixels, area.Width);
    }

    private Palette Fit(Frame patch, Palette? source, Palette? foreign)
    {
        if (source is not null)
        {
            return PaletteFitter.Nearest(patch, source, job);
        }

        // GIF has one clear entry, and none that is half clear.
        bool usable = foreign?.Colors.Where(color => color < Rgba.Opaque).ToArray() is [] or [<= 0xFFFFFF];
        if (PaletteFitter.Exact(patch, usable ? foreign : null) is { } exact)
        {
            return exact;
        }

        job.Warn("GIF holds 256 colours a frame, so the colours were reduced.");
        return ColorReduction.ToPalette(patch);
    }

    private void Write(GifContainer frame, Palette palette)
    {
        Stream stream = job.Stream;
        uint[] colors = [.. palette.Colors.Select(color => color | Rgba.Opaque)];
        if (globalColors is null)
        {
            GifScreen screen = frame.Screen;
            globalColors = (animated || frame.HasLocalColors) && screen.Colors.Length > 0 ? screen.Colors : colors;
            byte flags = (byte)(HasColors | (screen.Flags & FullColorResolution) | (BitsFor(globalColors.Length) - 1));
            stream.Append([.. "GIF89a"u8, .. Bytes.Little(width, 2), .. Bytes.Little(height, 2), flags, screen.Background, screen.Aspect]);
            stream.Append(Table(globalColors));
        }

        foreach (GifExtension extension in frame.Extensions)
        {
            extension.Write(stream);
        }

        int clear = Array.FindIndex(palette.Colors, Rgba.IsInvisible), bits = BitsFor(colors.Length);
        byte controlFlags = (byte)((frame.Control[0] & ~HasTransparency) | (clear < 0 ? 0 : HasTransparency));
        byte[] control = [controlFlags, frame.Control[1], frame.Control[2], (byte)Math.Max(clear, 0)];
        if (frame.HasControl || !control.IsBlank())
        {
            new GifExtension(GifExtension.Control, [control]).Write(stream);
        }

        bool local = !colors.AsSpan().SequenceEqual(globalColors);
        Area area = frame.Area;
        stream.Append([ImageSeparator, .. new[] { area.X, area.Y, area.Width, area.Height }.SelectMany(side => Bytes.Little(side, 2))]);
        stream.WriteByte((byte)((frame.IsInterlaced ? Interlaced : 0) | (local ? HasColors | (bits - 1) : 0)));
        stream.Append([.. local ? Table(colors) : [], (byte)Math.Max(bits, 2)]);
        byte[] stored = [.. frame.Rows().SelectMany(y => palette.Indices.Row(y).ToArray())];
        GifExtension.WritePieces(stream, GifExtension.Split(Lzw.Gif(Math.Max(bits, 2)).Encode(stored)));
    }
}
