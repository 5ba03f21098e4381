namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>Writes TIFF: into the skeleton of its source where there is one, and otherwise afresh.</summary>
internal static class TiffWriter
{
    /// <summary>Samples past this size go into a BigTIFF, leaving room for a coding that expands them.</summary>
    private const long LargestClassicImage = 3L << 30;

    public static void Write(IReadOnlyList<Page> pages, WriteJob job)
    {
        var first = pages[0].Container as TiffContainer;
        bool bigEndian = first?.Layout.Tags.BigEndian ?? pages[0].Metadata.Exif?.Has("MM"u8) == true;
        PageEncoder[] encoders = [.. pages.Select(page => new PageEncoder(page, bigEndian, job))];
        foreach (Page page in pages)
        {
            WarnOfWhatGoesStale(page, job);
        }

        if (first?.Skeleton is { } skeleton && FitsSkeleton(encoders, skeleton))
        {
            new TiffPatcher(skeleton, first.IsBigTiff ? 8 : 4, job).Write(encoders);
            return;
        }

        long bytes = pages.Sum(page => page.Frame.PixelCount * page.Frame.Planes().Count * page.Frame.BitDepth / 8);
        var file = new DirectoryWriter(job.Stream, bigEndian, first?.IsBigTiff == true || bytes > LargestClassicImage);
        foreach (PageEncoder page in encoders)
        {
            WriteAfresh(page, file, job);
        }

        file.Finish(encoders.Select(page => page.Tags));
    }

    private static bool FitsSkeleton(PageEncoder[] pages, TiffSkeleton skeleton) => pages.Length == skeleton.PageCount && pages
        .Select((page, index) => page.Source is { Layout.IsLegacy: false } source && source.Skeleton == skeleton && source.Index == index)
        .All(fits => fits);

    private static void WarnOfWhatGoesStale(Page page, WriteJob job)
    {
        if (page.Container is not TiffContainer { Layout: { } layout })
        {
            return;
        }

        layout.Tags.Unreadable.ForEach(tag => job.WarnLeftOut(Unreadable(tag)));
        if (layout.Tags.Has(Tag.SubDirectories) || layout.Tags.Has(Tag.PhotoshopLayers) || (page.Frame.IsAuxiliary && !layout.IsMask))
        {
            job.Warn("The thumbnails, overviews or layers inside the TIFF were kept as they were, and do not show any changes.");
        }

        if (layout.IsLegacy)
        {
            job.Warn("Old-style JPEG and YCbCr TIFF cannot be written, so the decoded pixels were stored losslessly with Deflate.");
        }

        if (layout.Compression == Compression.Jpeg && layout.Tags.Has(Tag.GdalNoData) && page.Frame.NoData is not null)
        {
            job.Warn("JPEG changes whole blocks, so nodata cells that share one with a changed pixel may have gained a value.");
        }
    }

    private static string Unreadable(int tag) => $"the unreadable or repeated tag {tag}";

    private static void WriteAfresh(PageEncoder page, DirectoryWriter file, WriteJob job)
    {
        TiffDirectory tags = page.Tags;
        foreach (int tag in tags.Descendants.SelectMany(directory => directory.Unreadable).Where(_ => page.Source is not null))
        {
            job.WarnLeftOut(Unreadable(tag));
        }

        if (page.Source?.Skeleton is { Leftovers.Count: > 0 })
        {
            job.WarnLeftOut(TiffContainer.Leftovers);
        }

        if (page.Source?.Skeleton is { IsCloudOptimised: true })
        {
            job.WarnLeftOut(TiffPatcher.CloudLayout);
        }

        if (MakerNote.IsTiedToItsPlace(tags) && (tags.Anchors.Count == 0 || !file.TryAnchor(tags)))
        {
            job.WarnLeftOut(MakerNote.Moved);
        }

        tags.Remove(Tag.StripOffsets, Tag.StripByteCounts, Tag.TileOffsets, Tag.TileByteCounts);
        tags.Remove(Tag.FreeOffsets, Tag.FreeByteCounts, Tag.OldJpegOffset, Tag.OldJpegLength);
        file.WritePayload(tags, page.Layout.IsTiled ? Tag.TileOffsets : Tag.StripOffsets, page.Layout.Chunks().Select(page.Encode));
        page.Release();
    }
}
