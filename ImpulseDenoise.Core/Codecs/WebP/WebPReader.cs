using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.WebP;

/// <summary>Reads still and animated WebP.</summary>
internal sealed class WebPReader : ImageReader
{
    private const int FrameHeaderLength = 16;

    private readonly long end;
    private readonly int width;
    private readonly int height;
    private readonly bool hasAlpha;

    public WebPReader(Stream stream, ImageLimits limits)
        : base(stream, limits)
    {
        end = 8 + stream.ReadAt(4, 4).U32(0);
        stream.SeekTo(end);
        List<RiffChunk> heads = RiffChunk.ReadAll(stream, RiffChunk.FileHeaderLength, end, longest: RiffChunk.ExtendedLength);
        (width, height, hasAlpha) = heads[0].Picture();
        hasAlpha |= heads.Exists(chunk => chunk.Type == RiffChunk.Alpha || (chunk.Type == RiffChunk.Lossless && chunk.Picture().HasAlpha));
        Declare(width, height, 4, Math.Max(1, heads.Count(chunk => chunk.Type == RiffChunk.AnimationFrame)));
    }

    public override IReadOnlyList<Frame> Read(CancellationToken cancel)
    {
        List<RiffChunk> chunks = RiffChunk.ReadAll(Stream, RiffChunk.FileHeaderLength, end);
        List<RiffChunk> patches = chunks.FindAll(chunk => chunk.Type == RiffChunk.AnimationFrame);
        List<RiffChunk>[] contents = [.. patches.Select(patch => RiffChunk.ReadAll(patch.Data, FrameHeaderLength))];
        bool lossy = chunks.Concat(contents.SelectMany(inner => inner)).Any(chunk => chunk.Type == RiffChunk.Lossy);
        List<RiffChunk> others = chunks.FindAll(chunk =>
            !chunk.IsPixels && chunk.Type is not (RiffChunk.Extended or RiffChunk.AnimationFrame));
        var container = new WebPContainer(others, lossy) { Trailer = Stream.ReadAt(end, Stream.Length - end) };
        if (HasSparePictures(chunks, shown: patches.Count == 0) || contents.Any(inner => HasSparePictures(inner, shown: true)))
        {
            NoteLoss("the picture chunks that no viewer shows");
        }

        bool hasLongHeader = chunks[0].Type == RiffChunk.Extended && !chunks[0].Data.IsBlank(RiffChunk.ExtendedLength);
        if (hasLongHeader || chunks.Skip(1).Any(chunk => chunk.Type == RiffChunk.Extended))
        {
            NoteLoss("the surplus data in a VP8X chunk");
        }

        if (patches.Count == 0)
        {
            Frame still = Rgba.ToFrame(WebPPixels.Decode(chunks, width, height, cancel), width);
            return [(hasAlpha ? still : still with { Alpha = null }).ReadFrom(ImageFormat.WebP, container)];
        }

        int plays = chunks.Find(chunk => chunk.Type == RiffChunk.Animation)?.Data.U16(4)
            ?? throw Faults.Damaged("its animation has no header");
        var canvas = new Canvas(width, height);
        Frame[] seen = [.. patches.Select((patch, index) => Show(canvas, patch.Data, contents[index], cancel))];
        return [.. Canvas.Simplify(seen, mayBeGray: false, keepAlpha: hasAlpha).Select((frame, index) => frame.ReadFrom(
            ImageFormat.WebP,
            container with { FrameChunks = contents[index].FindAll(chunk => !chunk.IsPixels) },
            timing: new((int)patches[index].Data.Number(12, 3), 1000, plays)))];
    }

    /// <summary>A picture that is shown is one VP8L chunk, or one VP8 chunk with perhaps one of alpha.</summary>
    private static bool HasSparePictures(List<RiffChunk> chunks, bool shown)
    {
        string[] types = [.. chunks.Where(chunk => chunk.IsPixels).Select(chunk => chunk.Type)];
        return shown ? types is not ([_] or [RiffChunk.Alpha, RiffChunk.Lossy] or [RiffChunk.Lossy, RiffChunk.Alpha]) : types.Length > 0;
    }

    private static Frame Show(Canvas canvas, byte[] header, List<RiffChunk> chunks, CancellationToken cancel)
    {
        int Number(int at) => (int)header.Number(at, 3);
        var area = new Area(2 * Number(0), 2 * Number(3), Number(6) + 1, Number(9) + 1);
        canvas.CheckHolds(area);
        byte flags = header[FrameHeaderLength - 1];
        Disposal disposal = (flags & RiffChunk.ClearAfterwards) != 0 ? Disposal.Clear : Disposal.Keep;
        return canvas.Show(WebPPixels.Decode(chunks, area.Width, area.Height, cancel), area, (flags & RiffChunk.DoNotBlend) == 0, disposal);
    }
}
