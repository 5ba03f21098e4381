using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Png;

/// <summary>Reads PNG and APNG.</summary>
internal sealed class PngReader : ImageReader
{
    private const int FirstChunkAfterHeader = 33, AnimationControlLength = 8;

    private readonly PngHeader header;
    private readonly long declaredFrames;
    private readonly int plays;

    public PngReader(Stream stream, ImageLimits limits)
        : base(stream, limits)
    {
        Faults.Require(stream.ReadAt(0, 8).Has(PngChunk.Signature), "its signature is altered, as by a transfer in text mode");
        (string first, long _) = PngChunk.ReadHead(stream);
        stream.Position = 8;
        header = first == "CgBI" ? throw Faults.Unsupported("Apple's CgBI variant of PNG") : PngHeader.Parse(PngChunk.Read(stream));
        int sampleBytes = header.Bits > 8 ? 2 : 1;
        Declare(header.Width, header.Height, header.ColorType == PngHeader.Indexed ? 4 : header.Channels * sampleBytes);
        while (PngChunk.ReadHead(stream) is (not ("IDAT" or "IEND") and var type, long length))
        {
            long next = stream.Position + length + 4;
            if (type == "acTL")
            {
                byte[] control = stream.Next(AnimationControlLength);
                (declaredFrames, plays) = (control.U32(0, true), (int)control.U32(4, true));
                Declare(header.Width, header.Height, 4, Math.Max(0, declaredFrames - 1));
            }

            stream.SeekTo(next);
        }

        if (declaredFrames > 0 && header.Bits > 8)
        {
            throw Faults.Unsupported("Animated PNG with 16-bit samples");
        }
    }

    public override IReadOnlyList<Frame> Read(CancellationToken cancel)
    {
        List<PngChunk> chunks = [];
        List<Picture> pictures = [];
        Stream.Position = FirstChunkAfterHeader;
        PngChunk chunk;
        while ((chunk = PngChunk.Read(Stream)).Type != "IEND")
        {
            cancel.ThrowIfCancellationRequested();
            Collect(chunk, chunks, pictures);
        }

        var container = new PngContainer(header, chunks)
        {
            Closing = chunk.Data,
            Trailer = Stream.Rest(),
            HasPoster = pictures is [{ Control: null }, _, ..],
        };
        Faults.Require(container.Find("IDAT") is not null, "it has no pixel data");
        if (declaredFrames == 0)
        {
            (Frame frame, Palette? palette) = Decode(pictures[0], header, container, cancel);
            return [frame.ReadFrom(ImageFormat.Png, container, palette)];
        }

        int frames = pictures.Count(picture => picture.Control is not null);
        Faults.Require(frames == declaredFrames, "it does not have the frames that it declares");
        return Animate(pictures, container, cancel);
    }

    private (Frame Frame, Palette? Palette) Decode(Picture picture, PngHeader layout, PngContainer container, CancellationToken cancel)
    {
        Plane[] planes = PngPixels.Decode(layout, picture.Join(), out bool hasSurplus, cancel);
        if (hasSurplus)
        {
            NoteLoss(SurplusRows);
        }

        byte[] transparency = container.Find("tRNS") ?? [];
        if (layout.ColorType != PngHeader.Indexed)
        {
            bool keyed = layout.ColorType < PngHeader.AlphaFlag && transparency.Length == 2 * planes.Length;
            return (Frames.Of(keyed ? [.. planes, PngColorKey.ToAlpha(planes, transparency)] : planes, layout.Bits), null);
        }

        uint[] colors = [.. Rgba.OfRgbTable(container.Find("PLTE") ?? []).Take(1 << layout.Bits)
            .Select((color, i) => i < transparency.Length ? (color & ~Rgba.Opaque) | ((uint)transparency[i] << 24) : color)];
        int background = container.Find("bKGD") is [byte index] ? index : -1;
        var palette = new Palette(colors, layout.Bits, (Plane<byte>)planes[0]) { Background = background };
        return (palette.Expand(), palette);
    }

    private void Collect(PngChunk chunk, List<PngChunk> chunks, List<Picture> pictures)
    {
        switch (chunk.Type)
        {
            case "IDAT":
                if (pictures.Count == 0)
                {
                    pictures.Add(new(null));
                }

                if (pictures[0].Pieces.Count == 0)
                {
                    chunks.Add(PngContainer.PixelsMark);
                }

                pictures[0].Pieces.Add(chunk.Data);
                break;
            case "fcTL" when declaredFrames > 0:
                pictures.Add(new(PngFrameControl.Parse(chunk.Data)));
                NoteSurplus(chunk, PngFrameControl.Length);
                break;
            case "fdAT" when declaredFrames > 0:
                pictures[^1].Pieces.Add(chunk.Data.From(4));
                break;
            case "acTL":
                NoteSurplus(chunk, AnimationControlLength);
                break;

            // iDOT indexes the compressed data, which will not be the same.
            case "iDOT":
                break;
            default:
                bool critical = chunk.Type != "PLTE" && !char.IsLower(chunk.Type[0]);
                chunks.Add(critical ? throw Faults.Unsupported($"The critical PNG chunk {Faults.Printable(chunk.Type)}") : chunk);
                break;
        }
    }

    private void NoteSurplus(PngChunk chunk, int length)
    {
        if (!chunk.Data.IsBlank(length))
        {
            NoteLoss($"the surplus data in the {chunk.Type} chunk");
        }
    }

    private Frame[] Animate(List<Picture> pictures, PngContainer container, CancellationToken cancel)
    {
        var canvas = new Canvas(header.Width, header.Height);
        List<Frame> seen = [];
        List<Timing> timings = [];
        Palette? palette = null;
        foreach (Picture picture in pictures)
        {
            // A poster is shown whole, for no time, and leaves nothing behind.
            PngFrameControl control = picture.Control ?? new(new(0, 0, header.Width, header.Height), 0, 0, Disposal.Clear, Blends: false);
            Area area = control.Area;
            canvas.CheckHolds(area);
            (Frame patch, palette) = Decode(picture, header with { Width = area.Width, Height = area.Height }, container, cancel);
            uint[] pixels = Rgba.Pixels(patch.BitDepth == 8 ? patch : PixelConversion.ToDepth(patch, 8));
            seen.Add(canvas.Show(pixels, area, control.Blends, control.Disposal));
            timings.Add(new(control.Ticks, control.Rate > 0 ? control.Rate : PngFrameControl.DefaultRate, plays));
        }

        bool mayBeGray = header.ColorType == PngHeader.Indexed || (header.ColorType & PngHeader.ColorFlag) == 0;
        Frame[] frames = Canvas.Simplify(seen, mayBeGray, keepAlpha: header.ColorType >= PngHeader.AlphaFlag);
        return [.. frames.Select((frame, index) => frame.ReadFrom(ImageFormat.Png, container, palette, timings[index]))];
    }

    /// <summary>The compressed data of one picture, and its fcTL chunk if it is a frame of an animation.</summary>
    private sealed record Picture(PngFrameControl? Control)
    {
        public List<byte[]> Pieces { get; } = [];

        public byte[] Join()
        {
            var joined = new byte[Pieces.Sum(piece => piece.Length)];
            int at = 0;
            foreach (byte[] piece in Pieces)
            {
                piece.CopyTo(joined, at);
                at += piece.Length;
            }

            Pieces.Clear();
            return joined;
        }
    }
}
