using ImpulseDenoise.Codecs.Fits.Tiles;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>A source file with its repairs. Only changed samples, their tiles and the headers over them are not copied.</summary>
internal static class FitsRevision
{
    /// <summary>The new file, piece by piece.</summary>
    public static IEnumerable<ArraySegment<byte>> Pieces(byte[] file, IReadOnlyList<Page> pages, WriteJob job)
    {
        int copied = 0;
        foreach (IGrouping<FitsUnit, Page> image in pages.GroupBy(page => ((FitsContainer)page.Container!).Unit))
        {
            if (Revise(file, [.. image], job) is (FitsHeader header, byte[] data))
            {
                yield return new(file, copied, (int)image.Key.Start - copied);
                yield return new(header.ToBytes());
                yield return new(data);
                copied = (int)Math.Min(image.Key.End, file.Length);
            }
        }

        yield return new(file, copied, file.Length - copied);
    }

    /// <summary>The new header and data of one image; null if no value changes.</summary>
    private static (FitsHeader Header, byte[] Data)? Revise(byte[] file, Page[] pages, WriteJob job)
    {
        var source = (FitsContainer)pages[0].Container!;
        (FitsUnit unit, FitsSamples samples) = (source.Unit, source.Samples);
        byte[] array = samples.CopyArray();
        foreach (Page page in pages)
        {
            job.Cancel.ThrowIfCancellationRequested();
            Store(page, array);
        }

        (FitsHeader header, byte[] data) = source.Tiles?.Pack(samples.Source, array, job.Cancel) ?? (unit.Header, array);
        long changed = samples.CountChanges(array);
        if (changed == 0)
        {
            return null;
        }

        if (!FitsChecksum.Holds(file, unit))
        {
            job.Warn("A FITS checksum did not match its data before the repair, and the renewed one no longer shows that.");
        }

        if (source.Tiles?.HasStrayBytes() == true)
        {
            job.WarnLeftOut("the stray bytes among its compressed tiles");
        }

        string version = typeof(FitsRevision).Assembly.GetName().Version!.ToString(3);
        header = FitsExtremes.Renew(header, samples, array)
            .WithHistory($"ImpulseDenoise {version}: replaced {changed} pixel values (impulse noise)");
        header = unit.IsTiled ? UnpackedChecksums.Renew(header, array) : header;
        return (FitsChecksum.Renew(header, data), data);
    }

    private static void Store(Page page, byte[] array)
    {
        var source = (FitsContainer)page.Container!;
        for (int channel = 0; channel < page.Frame.Color.Count; channel++)
        {
            if (page.Frame.Color[channel] != source.Decoded.Color[channel])
            {
                source.Samples.Write(page.Frame.Color[channel], source.FirstPlane + channel, array);
            }
        }
    }
}
