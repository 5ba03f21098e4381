using ImpulseDenoise.Codecs.Jpeg;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>Reads every page of a TIFF or BigTIFF.</summary>
internal sealed class TiffReader : ImageReader
{
    private readonly DirectoryReader directories;
    private readonly ByteLedger pixels = new();
    private readonly int tileFrame;

    /// <summary>A plane of a stack has the layout of its first, and lies so many bytes after it.</summary>
    private readonly List<(TiffLayout Layout, int Directory, long Shift, bool InStack)> pages = [];
    private readonly bool endsInManifest;

    public TiffReader(Stream stream, ImageLimits limits)
        : base(stream, limits)
    {
        TiffRelatives.RefuseByHeader(stream);
        tileFrame = TiffSkeleton.HasTileFrames(stream) ? TiffSkeleton.TileFrame : 0;
        directories = new(stream);
        List<TiffLayout> listed = [];
        foreach (TiffDirectory tags in directories.Pages())
        {
            // C2PA gives its manifest a last directory of its own.
            endsInManifest = tags.Has(Tag.C2paManifest) && !tags.Has(Tag.Width) && tags.Link == 0;
            if (!endsInManifest)
            {
                TiffRelatives.RefuseByTags(tags);
                listed.Add(new(tags));
                Declare(listed[^1].Width, listed[^1].Height, listed[^1].DecodedBytesPerPixel);
            }
        }

        Faults.Require(listed.Count > 0, "it has no pages");
        for (int index = 0; index < listed.Count; index++)
        {
            TiffLayout layout = listed[index];
            (long planes, long planeBytes) = TiffStack.Measure(layout, listed.Count == 1, stream, directories.Ledger);
            Declare(layout.Width, layout.Height, layout.DecodedBytesPerPixel, planes - 1);
            for (long plane = 0; plane < planes; plane++)
            {
                pages.Add((layout, index, plane * planeBytes, planes > 1));
            }
        }
    }

    public override IReadOnlyList<Frame> Read(CancellationToken cancel)
    {
        List<Decoded> decoded = [.. Enumerable.Range(0, pages.Count).Select(index => Read(index, cancel))];
        MarkAuxiliaries(decoded);
        TiffSkeleton? skeleton = null;
        if (TiffSkeleton.IsTooLarge(Stream, directories, pixels))
        {
            NoteLoss(TiffContainer.Leftovers);
        }
        else if (!TiffSkeleton.IsEntangled(Stream, directories, UncompressedPlaces(decoded)))
        {
            skeleton = TiffSkeleton.Read(Stream, directories, pixels, [.. pages.Select(page => page.Layout)]);
        }
        else if (TiffSkeleton.HasLeftovers(Stream, directories, pixels))
        {
            NoteLoss(TiffContainer.Leftovers);
        }

        return [.. decoded.Select(page =>
            TiffSamples.WithFloatRange(page.Frame).ReadFrom(ImageFormat.Tiff, page.Container with { Skeleton = skeleton }, page.Palette))];
    }

    /// <summary>Only these are known to the byte: the length of a compressed chunk may be overstated.</summary>
    private static ByteRange[] UncompressedPlaces(List<Decoded> pages) =>
        [.. pages.Where(page => page.Container.Layout.Compression == Compression.None).SelectMany(page => page.Container.Places)];

    /// <summary>Masks and overviews are about another page. A mask comes after the page that it is for.</summary>
    private static void MarkAuxiliaries(List<Decoded> pages)
    {
        int widest = pages.Where(page => !page.Container.Layout.IsReduced).Select(page => page.Frame.Width).Append(0).Max();
        for (int index = 0, picture = -1; index < pages.Count; index++)
        {
            (Frame frame, TiffContainer container, _) = pages[index];
            if (!container.Layout.IsMask && !(container.Layout.IsReduced && frame.Width < widest))
            {
                picture = index;
                continue;
            }

            pages[index] = pages[index] with { Frame = frame with { IsAuxiliary = true } };
            Frame? masked = container.Layout.IsMask && picture >= 0 ? pages[picture].Frame : null;
            if (masked is not null && (masked.Width, masked.Height) == (frame.Width, frame.Height))
            {
                pages[picture] = pages[picture] with { Frame = TiffNoData.Masked(masked, frame) };
            }
        }
    }

    private Decoded Read(int index, CancellationToken cancel)
    {
        (TiffLayout layout, int directory, long shift, bool inStack) = pages[index];
        foreach (TiffDirectory child in shift == 0 ? layout.Tags.Descendants : [])
        {
            directories.LoadPayloads(child);
        }

        ByteRange[] places = [.. TiffPlaces.Of(layout, Stream).Select(place => place with { Start = place.Start + shift })];
        var container = new TiffContainer(layout, directories.IsBigTiff)
        {
            Index = index,
            Places = places,
            IsListed = shift == 0,
            InStack = inStack,
            HasManifest = endsInManifest || layout.Tags.Has(Tag.C2paManifest),
        };
        if (layout.IsLegacy)
        {
            Array.ForEach(places, place => pixels.Claim(place.Start, place.Length));
            return new(LibTiff.DecodeLegacy(Stream, layout, directory, directories.Word), container, null);
        }

        Plane[] stored = TiffSamples.Allocate(layout);
        List<byte[]> jpegChunks = [];
        List<TiffChunk> absent = [];
        foreach (TiffChunk chunk in layout.Chunks())
        {
            cancel.ThrowIfCancellationRequested();
            ByteRange place = places[chunk.Index];
            if (container.IsAbsent(chunk))
            {
                absent.Add(chunk);
                jpegChunks.AddRange(layout.Compression == Compression.Jpeg ? [[]] : []);
                continue;
            }

            long used = layout.Compression == Compression.Jpeg
                ? ReadJpegChunk(layout, chunk, place, chunk.Select(stored), jpegChunks, cancel)
                : ReadChunk(layout, chunk, place, chunk.Select(stored), cancel);
            pixels.Claim(place.Start - tileFrame, tileFrame + used);
            pixels.Claim(place.End, tileFrame);
        }

        container = container with
        {
            ExtraPlanes = [.. stored.Skip(layout.Colors + (layout.HasAlpha ? 1 : 0))],
            WidePlanes = layout.IsWide ? stored : [],
            JpegChunks = jpegChunks,
        };
        if (layout.Photometric == Photometric.Palette)
        {
            Mask? noData = TiffNoData.Find(layout, [stored[0]], absent);
            Palette palette = TiffSamples.ToPalette(layout, stored[0]);
            return new(palette.Expand() with { NoData = noData }, container, palette);
        }

        Frame frame = TiffSamples.ToFrame(layout, stored);
        return new(frame with { NoData = TiffNoData.Find(layout, frame.Color, absent) }, container, null);
    }

    /// <summary>Returns how many of the chunk's bytes were its own.</summary>
    private long ReadJpegChunk(
        TiffLayout layout, TiffChunk chunk, ByteRange place, Plane[] planes, List<byte[]> kept, CancellationToken cancel)
    {
        (byte[] data, JpegCoefficients blocks) = TiffJpeg.Decode(layout, chunk, Stream.ReadAt(place.Start, place.Length), planes, cancel);
        kept.Add(data);
        if (blocks.HasStrayBytes)
        {
            NoteLoss(JpegFile.StrayBytes);
        }

        return place.Length - (data.Length - blocks.File.Length);
    }

    /// <summary>Returns how many of the chunk's bytes were its own.</summary>
    private long ReadChunk(TiffLayout layout, TiffChunk chunk, ByteRange place, Plane[] planes, CancellationToken cancel)
    {
        var predictor = new TiffPredictor(layout);
        var samples = new SampleRows(planes, layout.Bits, predictor.BigEndian);
        (int rowBytes, bool plain, int used) = (layout.RowBytes, layout.Compression == Compression.None, 0);
        foreach (Area area in layout.Slices(chunk).Select(slice => slice.Area))
        {
            cancel.ThrowIfCancellationRequested();
            long start = place.Start + ((long)(area.Y - chunk.Area.Y) * rowBytes);
            byte[] coded = Stream.ReadAt(start, plain ? (long)area.Height * rowBytes : place.Length);
            byte[] raw = TiffCompression.Decode(layout, coded, area.Height, out used);
            for (int y = 0; y < area.Height; y++)
            {
                Span<byte> row = raw.AsSpan(y * rowBytes, rowBytes);
                predictor.Undo(row);
                samples.Unpack(row, new PixelRun(area.X, area.Y + y, area.Width));
            }
        }

        return plain ? place.Length : used;
    }

    private sealed record Decoded(Frame Frame, TiffContainer Container, Palette? Palette);
}
