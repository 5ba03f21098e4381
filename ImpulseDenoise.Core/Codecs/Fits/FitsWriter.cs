using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>Writes FITS. Of a source file, only changed samples and the headers over them are not copied.</summary>
internal static class FitsWriter
{
    private const int UnsignedShortZero = 32768;

    public static void Write(IReadOnlyList<Page> pages, WriteJob job)
    {
        if (pages[0].Container is FitsContainer source)
        {
            Rewrite(source.File, pages, job);
            return;
        }

        for (int index = 0; index < pages.Count; index++)
        {
            WriteNew(pages[index].Frame, index == 0, job);
        }
    }

    private static void Rewrite(byte[] file, IReadOnlyList<Page> pages, WriteJob job)
    {
        int copied = 0;
        foreach (IGrouping<FitsUnit, Page> image in pages.GroupBy(page => ((FitsContainer)page.Container!).Unit))
        {
            FitsUnit unit = image.Key;
            int end = (int)Math.Min(unit.End, file.Length);
            byte[] data = file.Part((int)unit.DataStart, end - (int)unit.DataStart);
            long changed = image.Sum(page => Store(page, data, job.Cancel));
            if (changed == 0)
            {
                continue;
            }

            if (!FitsChecksum.Holds(file, unit))
            {
                job.Warn("A FITS checksum did not match its data before the repair, and the renewed one no longer shows that.");
            }

            string version = typeof(FitsWriter).Assembly.GetName().Version!.ToString(3);
            FitsHeader header = unit.Header.WithHistory($"ImpulseDenoise {version}: replaced {changed} pixel values (impulse noise)");
            job.Stream.Write(file, copied, (int)unit.Start - copied);
            job.Stream.Append(FitsChecksum.Renew(header, data).ToBytes());
            job.Stream.Append(data);
            copied = end;
        }

        job.Stream.Write(file, copied, file.Length - copied);
    }

    private static long Store(Page page, byte[] data, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        var source = (FitsContainer)page.Container!;
        return page.Frame.Color.Select((plane, channel) =>
            plane == source.Decoded.Color[channel] ? 0 : source.Samples.Write(plane, source.FirstPlane + channel, data)).Sum();
    }

    private static void WriteNew(Frame frame, bool isPrimary, WriteJob job)
    {
        job.Stream.Append(new FitsHeader([.. CardsFor(frame, isPrimary)]).ToBytes());
        var row = new byte[SampleRows.ByteCount(frame.Width, frame.BitDepth)];
        foreach (Plane plane in frame.Color)
        {
            var rows = new SampleRows([frame.BitDepth == 16 ? plane.Clone().Flip(UnsignedShortZero) : plane], frame.BitDepth);
            for (int y = 0; y < frame.Height; y++)
            {
                job.Cancel.ThrowIfCancellationRequested();
                rows.Pack(row, y);
                job.Stream.Append(row);
            }
        }

        long length = frame.SampleCount * frame.BitDepth / 8;
        job.Stream.Append(new byte[FitsHeader.Padded(length) - length]);
    }

    private static IEnumerable<string> CardsFor(Frame frame, bool isPrimary)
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

        yield return FitsHeader.TextCard("ROWORDER", "TOP-DOWN");
    }
}
