using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>A page's tags, and the stored data that its frame does not show.</summary>
internal sealed record TiffContainer(TiffLayout Layout, bool IsBigTiff) : Container
{
    /// <summary>Channels beyond colour and alpha.</summary>
    public IReadOnlyList<Plane> ExtraPlanes { get; init; } = [];

    /// <summary>The exact samples of a page that is <see cref="TiffLayout.IsWide"/>.</summary>
    public IReadOnlyList<Plane> WidePlanes { get; init; } = [];

    /// <summary>Each strip or tile of a JPEG-compressed page, as a whole JPEG stream.</summary>
    public IReadOnlyList<byte[]> JpegChunks { get; init; } = [];

    public override bool IsLossy => JpegChunks.Count > 0;

    public override bool WasCodedLossily => Layout.Compression is Compression.Jpeg or Compression.OldJpeg;

    public override bool RoundsSamples => Layout.IsWide;

    /// <summary>Tags about how samples are stored, which mean nothing beside other samples.</summary>
    private static bool IsStructural(int tag) => tag is (>= Tag.SubfileType and <= Tag.FillOrder) or Tag.StripOffsets or (>= Tag.SamplesPerPixel and <= Tag.PlanarConfiguration)
        or Tag.FreeOffsets or Tag.FreeByteCounts or (>= Tag.T4Options and <= Tag.PageNumber) or Tag.Predictor or Tag.ColorMap or (>= Tag.TileWidth and < Tag.SubDirectories)
        or Tag.InkSet or (>= Tag.ExtraSamples and <= Tag.SMaxSampleValue) or Tag.JpegTables or (>= Tag.OldJpegProcess and <= Tag.ReferenceBlackWhite);

    private static bool IsExif(int tag) =>
        tag is Tag.DocumentName or Tag.Make or Tag.Model or Tag.Orientation or Tag.PageName or Tag.Software or Tag.DateTime or Tag.Artist or Tag.Copyright or Tag.Exif or Tag.Gps;

    /// <summary>The descriptive tags of a new page.</summary>
    public static TiffDirectory TagsFor(Metadata metadata, bool bigEndian, WriteJob job)
    {
        TiffDirectory? exif = Exif.Parse(metadata.Exif);
        TiffDirectory tags = exif?.BigEndian == bigEndian ? exif.Copy(tag => !IsStructural(tag) && tag != Tag.SubDirectories) : new(bigEndian);
        if (metadata.Exif is not null && (exif?.BigEndian != bigEndian || exif.Descendants.Prepend(exif).Any(directory => directory.Unreadable.Count > 0)))
        {
            job.WarnLeftOut("some EXIF metadata that could not be read");
        }

        if (Exif.OrientationOf(metadata.Exif) is > 1 and <= 8 and int orientation)
        {
            tags.SetShorts(Tag.Orientation, orientation);
        }

        Resolution resolution = metadata.Resolution ?? new(1, 1, IsAbsolute: false);
        long denominator = Math.Max(resolution.X, resolution.Y) < 100_000 ? 10_000 : 1;
        tags.Set(Tag.XResolution, TiffEntry.Rational, (long)Math.Round(resolution.X * denominator), denominator);
        tags.Set(Tag.YResolution, TiffEntry.Rational, (long)Math.Round(resolution.Y * denominator), denominator);
        tags.SetShorts(Tag.ResolutionUnit, resolution.IsAbsolute ? 2 : 1);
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
            tags.SetText(Tag.Description, tags.BytesOf(Tag.Description)?.Text().Trim() is { Length: > 0 } description ? $"{description}\n{comment}" : comment);
        }

        return tags;
    }

    public override Metadata Describe()
    {
        TiffDirectory tags = Layout.Tags, exif = tags.Copy(tag => IsExif(tag) && (tag != Tag.Orientation || tags.Number(tag) > 1));
        Metadata metadata = new Metadata
        {
            Resolution = tags.Resolution,
            Icc = tags.BytesOf(Tag.Icc),
            Xmp = tags.BytesOf(Tag.Xmp),
            Exif = exif.Entries.Count == 0 ? null : DirectoryWriter.ToBytes(exif),
            IsPremultiplied = Layout.IsPremultiplied,
        }.WithText("Description", tags.BytesOf(Tag.Description)?.Text() ?? "");

        IEnumerable<string?> losses = tags.Entries.Keys.Concat(tags.Unreadable).Select(tag => tag switch
        {
            Tag.Description or Tag.Icc or Tag.Xmp => null,
            Tag.Iptc or Tag.Photoshop or Tag.PhotoshopLayers => "the IPTC and Photoshop metadata",
            Tag.SubDirectories => "the TIFF's thumbnails and reduced copies",
            _ => IsStructural(tag) || (IsExif(tag) && tags.Has(tag)) ? null : "the TIFF's private and uncommon tags",
        })
            .Append(ExtraPlanes.Count > 0 ? "the channels beyond colour and alpha" : null)
            .Append(Layout is { Format: SampleFormat.Signed, Bits: <= 16 } ? "the samples' sign: they were raised by half their range" : null);
        return losses.OfType<string>().Aggregate(metadata, (result, loss) => result.WithUntranslatable(loss));
    }
}
