namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>Translates between a page's tags and the metadata that other formats share.</summary>
internal static class TiffMetadata
{
    /// <summary>How far into an EXIF block a maker note may reach, leaving room for the tags within a JPEG segment.</summary>
    private const int FarthestAnchor = 56 << 10;

    /// <summary>Resolutions are fractions of 32-bit numbers: with four decimals where that fits.</summary>
    private const int Denominator = 10_000, LargestWithDecimals = 100_000;

    /// <summary>The descriptive tags of a new page.</summary>
    public static TiffDirectory TagsFor(Metadata metadata, bool bigEndian, WriteJob job)
    {
        TiffDirectory? exif = Exif.Parse(metadata.Exif) is { } parsed && parsed.BigEndian == bigEndian ? parsed : null;
        TiffDirectory tags = exif?.Copy(tag => !IsStructural(tag) && tag != Tag.SubDirectories) ?? new(bigEndian);
        tags.Anchors = exif?.Anchors ?? [];
        if (metadata.Exif is not null && (exif is null || exif.Descendants.Prepend(exif).Any(directory => directory.Unreadable.Count > 0)))
        {
            job.WarnLeftOut("some EXIF metadata that could not be read");
        }

        if (Exif.OrientationOf(metadata.Exif) is > 1 and <= 8 and int orientation)
        {
            tags.SetShorts(Tag.Orientation, orientation);
        }

        Resolution resolution = metadata.Resolution ?? new(1, 1, IsAbsolute: false);
        long denominator = Math.Max(resolution.X, resolution.Y) < LargestWithDecimals ? Denominator : 1;
        tags.Set(Tag.XResolution, TiffEntry.Rational, (long)Math.Round(resolution.X * denominator), denominator);
        tags.Set(Tag.YResolution, TiffEntry.Rational, (long)Math.Round(resolution.Y * denominator), denominator);
        tags.SetShorts(Tag.ResolutionUnit, resolution.IsAbsolute ? TiffDirectory.Inch : TiffDirectory.NoUnit);
        if (metadata.Icc is { } icc)
        {
            tags.Entries[Tag.Icc] = new(TiffEntry.Undefined, icc);
        }

        if (metadata.Xmp is { } xmp)
        {
            tags.Entries[Tag.Xmp] = new(TiffEntry.Byte, xmp);
        }

        if (metadata.Comment is { } comment)
        {
            string description = tags.Text(Tag.Description).Trim();
            tags.SetText(Tag.Description, description.Length > 0 ? $"{description}\n{comment}" : comment);
        }

        return tags;
    }

    public static Metadata Describe(TiffContainer page)
    {
        TiffDirectory tags = page.Layout.Tags, exif = tags.Copy(tag => IsExif(tag) && (tag != Tag.Orientation || tags.Number(tag) > 1));
        IReadOnlyList<FilePiece> leftovers = page.Skeleton?.Leftovers ?? [];
        bool noteFits = MakerNote.In(tags) is { } note && note.At + note.Data.Length <= FarthestAnchor;
        exif.Anchors = noteFits ? MakerNote.Anchors(exif, leftovers.Where(piece => piece.End <= FarthestAnchor)) : [];
        Metadata metadata = new Metadata
        {
            Resolution = tags.Resolution,
            Icc = tags.BytesOf(Tag.Icc),
            Xmp = tags.BytesOf(Tag.Xmp),
            Exif = exif.Entries.Count == 0 ? null : DirectoryWriter.ToBytes(exif),
        }.WithText("Description", tags.Text(Tag.Description));

        string?[] losses =
        [
            .. tags.Entries.Keys.Concat(tags.Unreadable).Select(tag => LossOf(tag, tags)),
            page.ExtraPlanes.Count > 0 ? "the channels beyond colour and alpha" : null,
            page.Layout is { Format: SampleFormat.Signed, Bits: <= 16 } ? "the samples' sign: they were raised by half their range" : null,
            leftovers.Except(exif.Anchors).Any() ? TiffContainer.Leftovers : null,
            !noteFits && MakerNote.IsTiedToItsPlace(exif) ? MakerNote.Moved : null,
        ];
        return losses.OfType<string>().Aggregate(metadata, (result, loss) => result.WithUntranslatable(loss));
    }

    public static bool IsExif(int tag) => tag
        is Tag.DocumentName or Tag.Make or Tag.Model or Tag.Orientation or Tag.PageName or Tag.Software or Tag.DateTime
        or Tag.Artist or Tag.Copyright or Tag.Exif or Tag.Gps;

    private static string? LossOf(int tag, TiffDirectory tags) => tag switch
    {
        Tag.Description or Tag.Icc or Tag.Xmp => null,
        Tag.Iptc or Tag.Photoshop or Tag.PhotoshopLayers => "the IPTC and Photoshop metadata",
        Tag.SubDirectories => "the TIFF's thumbnails and reduced copies",
        Tag.GdalNoData => "the value that marks cells with no data",
        _ when IsStructural(tag) || (IsExif(tag) && tags.Has(tag)) => null,
        _ => "the TIFF's private and uncommon tags",
    };

    /// <summary>Tags about how samples are stored, which mean nothing beside other samples.</summary>
    private static bool IsStructural(int tag) => tag
        is (>= Tag.SubfileType and <= Tag.FillOrder) or Tag.StripOffsets or (>= Tag.SamplesPerPixel and <= Tag.PlanarConfiguration)
        or Tag.FreeOffsets or Tag.FreeByteCounts or (>= Tag.T4Options and <= Tag.PageNumber) or Tag.Predictor or Tag.ColorMap
        or (>= Tag.TileWidth and < Tag.SubDirectories) or Tag.InkSet or (>= Tag.ExtraSamples and <= Tag.SMaxSampleValue)
        or Tag.JpegTables or (>= Tag.OldJpegProcess and <= Tag.ReferenceBlackWhite);
}
