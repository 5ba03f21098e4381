using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Png;

/// <summary>Writes PNG, and APNG as whole frames.</summary>
internal sealed class PngWriter
{
    private readonly IReadOnlyList<Page> pages;
    private readonly WriteJob job;
    private readonly PngContainer? source;
    private readonly List<PngChunk> chunks;
    private readonly PngHeader header;

    /// <summary>Every frame, one below the other, so that they share one palette and colour type.</summary>
    private readonly IReadOnlyList<Plane> planes;
    private int sequence;

    private PngWriter(IReadOnlyList<Page> pages, WriteJob job)
    {
        (this.pages, this.job) = (pages, job);
        Page first = pages[0];
        source = first.Container as PngContainer;
        chunks = [.. source?.Chunks ?? PngContainer.ChunksFor(first.Metadata)];
        Frame frame = pages.Count == 1 ? first.Frame : Stack(pages);
        int bits = frame.BitDepth, colorType;
        if (first.Palette is not null && PaletteFitter.Keep(first with { Frame = frame }, job) is { } palette)
        {
            (planes, colorType, bits) = ([palette.Indices], PngHeader.Indexed, palette.Bits);
            SetPalette(palette, first.Palette);
        }
        else
        {
            // A palette's profile is an RGB one, even if its colours are grey.
            bool hasRgbProfile = first.Palette is not null && chunks.Exists(chunk => chunk.Type == "iCCP");
            frame = hasRgbProfile && frame.Model == ColorModel.Gray ? PixelConversion.ToRgb(frame) : frame;
            bool keyed = frame.Alpha is not null && first.Timing is null && source?.Header.ColorType is 0 or PngHeader.ColorFlag;
            byte[]? key = keyed ? source!.Find("tRNS") : null;
            planes = key is null ? frame.Planes() : PngColorKey.Apply(frame, key, job);
            colorType = (frame.Color.Count - 1) + (planes.Count > frame.Color.Count ? PngHeader.AlphaFlag : 0);
            if (source is not null && (colorType != source.Header.ColorType || bits != source.Header.Bits))
            {
                chunks.RemoveAll(chunk => chunk.Type is "PLTE" or "tRNS");
                Drop("bKGD", "sBIT", "hIST");
            }
        }

        header = new(first.Frame.Width, first.Frame.Height, bits, colorType, source?.Header.Interlaced == true);
    }

    public static void Write(IReadOnlyList<Page> pages, WriteJob job) => new PngWriter(pages, job).Write();

    private static Frame Stack(IReadOnlyList<Page> pages)
    {
        Frame[] frames = [.. pages.Select(page => page.Frame.BitDepth == 8 ? page.Frame : PixelConversion.ToDepth(page.Frame, 8))];
        Plane[] stack = SampleRows.Allocate(frames[0].Planes().Count, frames[0].Width, frames[0].Height * frames.Length, byte.MaxValue);
        for (int index = 0; index < frames.Length; index++)
        {
            for (int channel = 0; channel < stack.Length; channel++)
            {
                frames[index].Planes()[channel].Octets().CopyTo(stack[channel].Octets(), index * frames[0].PixelCount);
            }
        }

        return Frames.Of(stack, 8);
    }

    private void SetPalette(Palette palette, Palette original)
    {
        if (source is not null && palette.Colors.AsSpan().SequenceEqual(original.Colors))
        {
            return;
        }

        Drop("hIST");
        int at = chunks.FindIndex(chunk => chunk.Type is "PLTE" or "IDAT");
        chunks.RemoveAll(chunk => chunk.Type is "PLTE" or "tRNS");
        chunks.Insert(at, new("PLTE", [.. palette.Colors.SelectMany(Rgba.Rgb)]));
        if (Array.FindLastIndex(palette.Colors, color => color < Rgba.Opaque) is >= 0 and int last)
        {
            chunks.Insert(at + 1, new("tRNS", [.. palette.Colors.Take(last + 1).Select(color => Rgba.Channel(color, 3))]));
        }
    }

    private void Drop(params string[] types)
    {
        foreach (string type in types.Where(type => chunks.RemoveAll(chunk => chunk.Type == type) > 0))
        {
            job.WarnLeftOut($"its {type} chunk, which described the old colours");
        }
    }

    private void Write()
    {
        job.Stream.Append(PngChunk.Signature);
        header.ToChunk().Write(job.Stream);
        foreach (PngChunk chunk in chunks)
        {
            if (chunk.Type == "IDAT")
            {
                WritePictures();
            }
            else if (chunk.IsUnsafeToCopy)
            {
                job.WarnLeftOut($"its {Faults.Printable(chunk.Type)} chunk, which is marked as unsafe to copy once the pixels change");
            }
            else
            {
                chunk.Write(job.Stream);
            }
        }

        Emit("IEND", source?.Closing ?? []);
        job.Stream.Append(source?.Trailer ?? []);
    }

    private void WritePictures()
    {
        int posters = source?.HasPoster == true && pages.Count > 1 ? 1 : 0;
        if (pages[0].Timing is { } animation)
        {
            Emit("acTL", [.. Bytes.Big(pages.Count - posters, 4), .. Bytes.Big(animation.Plays, 4)]);
        }

        for (int index = 0; index < pages.Count; index++)
        {
            if (index >= posters && pages[index].Timing is { } timing)
            {
                (long ticks, int rate) = timing.Ticks <= ushort.MaxValue ? (timing.Ticks, timing.TicksPerSecond) : (timing.In(1), 1);
                var control = new PngFrameControl(new(0, 0, header.Width, header.Height), (int)ticks, rate, Disposal.Keep, Blends: false);
                Emit("fcTL", control.ToBytes(sequence++));
            }

            Action<byte[]> emit = index == 0 ? data => Emit("IDAT", data) : data => Emit("fdAT", [.. Bytes.Big(sequence++, 4), .. data]);
            PngPixels.Encode(header, planes, index * header.Height, emit, job.Cancel);
        }
    }

    private void Emit(string type, byte[] data) => new PngChunk(type, data).Write(job.Stream);
}
