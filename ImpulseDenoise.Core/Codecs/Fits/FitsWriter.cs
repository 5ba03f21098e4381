using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>Writes FITS: a source file with its repairs, or a new one. Either may be packed with gzip.</summary>
internal static class FitsWriter
{
    private const int UnsignedShortZero = 32768;

    public static void Write(IReadOnlyList<Page> pages, WriteJob job)
    {
        FitsFile? source = (pages[0].Container as FitsContainer)?.File;
        IEnumerable<ArraySegment<byte>> pieces = source is null
            ? pages.SelectMany((page, index) => NewUnit(page, index == 0)).Select(bytes => new ArraySegment<byte>(bytes))
            : FitsRevision.Pieces(source.Content, pages, job);
        if (job.Gzip ?? source?.GzipHeader is not null)
        {
            using (var gzip = new GzipWriter(job.Stream, source?.GzipHeader ?? GzipWriter.BareHeader))
            {
                Send(pieces, gzip.Write, job.Cancel);
            }

            job.Stream.Append(source?.GzipTrailer ?? []);
            return;
        }

        Send(pieces, job.Stream.Write, job.Cancel);
        if (source?.GzipTrailer.IsBlank() == false)
        {
            job.WarnLeftOut("the data that followed the gzip stream");
        }
    }

    private static void Send(IEnumerable<ArraySegment<byte>> pieces, Action<byte[], int, int> write, CancellationToken cancel)
    {
        foreach (ArraySegment<byte> piece in pieces)
        {
            cancel.ThrowIfCancellationRequested();
            write(piece.Array!, piece.Offset, piece.Count);
        }
    }

    /// <summary>The header, rows and padding of one image. The rows share one buffer.</summary>
    private static IEnumerable<byte[]> NewUnit(Page page, bool isPrimary)
    {
        Frame frame = page.Frame;
        yield return new FitsHeader([.. CardsFor(frame, page.Metadata, isPrimary)]).ToBytes();
        var row = new byte[SampleRows.ByteCount(frame.Width, frame.BitDepth)];
        foreach (Plane plane in frame.Color)
        {
            var rows = new SampleRows([frame.BitDepth == 16 ? plane.Clone().Flip(UnsignedShortZero) : plane], frame.BitDepth);
            for (int y = 0; y < frame.Height; y++)
            {
                rows.Pack(row, y);
                yield return row;
            }
        }

        long length = frame.SampleCount * frame.BitDepth / 8;
        yield return new byte[FitsHeader.Padded(length) - length];
    }

    private static IEnumerable<string> CardsFor(Frame frame, Metadata metadata, bool isPrimary)
    {
        int[] axes = frame.Model == ColorModel.Rgb ? [frame.Width, frame.Height, 3] : [frame.Width, frame.Height];
        yield return isPrimary ? FitsHeader.Card("SIMPLE", 'T') : FitsHeader.TextCard("XTENSION", "IMAGE");
        yield return FitsHeader.Card("BITPIX", frame.BitDepth == 32 ? -32 : frame.BitDepth);
        yield return FitsHeader.Card("NAXIS", axes.Length);
        for (int axis = 0; axis < axes.Length; axis++)
        {
            yield return FitsHeader.Card($"NAXIS{axis + 1}", axes[axis]);
        }

        yield return isPrimary ? FitsHeader.Card("EXTEND", 'T') : FitsHeader.Card("PCOUNT", 0);
        if (!isPrimary)
        {
            yield return FitsHeader.Card("GCOUNT", 1);
        }

        if (frame.BitDepth == 16)
        {
            yield return FitsHeader.Card("BZERO", UnsignedShortZero);
            yield return FitsHeader.Card("BSCALE", 1);
        }

        if (frame.Model == ColorModel.Rgb)
        {
            yield return FitsHeader.TextCard("COLORSPC", "RGB");
        }

        if (metadata.MosaicPattern is string pattern)
        {
            yield return FitsHeader.TextCard("BAYERPAT", pattern);
        }

        yield return FitsHeader.TextCard("ROWORDER", "TOP-DOWN");
    }
}
