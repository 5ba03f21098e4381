using System.Text;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>The whole source file, whose blocks are smaller coded than any other way.</summary>
internal sealed record JpegContainer(byte[] Data, JpegFile File, BandPrints Prints, IReadOnlyList<ScanMark>? Marks) : Container
{
    public override bool IsLossy => true;

    /// <summary>C2PA's manifest store is a JUMBF box of that name, in APP11.</summary>
    public override bool IsSigned => File.Segments.Exists(segment => Signatures.AreNamedIn(segment.Data)
        || (segment.Marker == JpegSegment.App11 && segment.Data.Includes("jumdc2pa"u8)));

    private static ReadOnlySpan<byte> XmpPrefix => "http://ns.adobe.com/xap/1.0/\0"u8;

    private static ReadOnlySpan<byte> IccPrefix => "ICC_PROFILE\0"u8;

    public static List<JpegSegment> SegmentsFor(Metadata metadata, ColorModel model, WriteJob job)
    {
        (long x, long y) = metadata.Resolution?.Per(1) ?? (1, 1);
        bool fits = Math.Max(x, y) <= ushort.MaxValue;
        byte unit = (byte)(fits && metadata.Resolution?.IsAbsolute == true ? 1 : 0);
        byte[] density = [unit, .. Bytes.Big(fits ? x : 1, 2), .. Bytes.Big(fits ? y : 1, 2)];
        List<JpegSegment> segments = [new(JpegSegment.App0, [.. "JFIF\0"u8, 1, 1, .. density, 0, 0])];
        if (!fits)
        {
            job.WarnLeftOut("the resolution (DPI)");
        }

        void Add(int marker, ReadOnlySpan<byte> prefix, byte[]? data, string name)
        {
            if (data?.Length > JpegSegment.LongestData - prefix.Length)
            {
                job.WarnLeftOut($"the {name}, which is too long for it");
            }
            else if (data is not null)
            {
                segments.Add(new(marker, [.. prefix, .. data]));
            }
        }

        Add(JpegSegment.App1, Tiff.Exif.Prefix, metadata.Exif, "EXIF metadata");
        Add(JpegSegment.App1, XmpPrefix, metadata.Xmp, "XMP metadata");
        byte[] icc = metadata.Icc ?? [];
        int room = JpegSegment.LongestData - IccPrefix.Length - 2, pieces = (icc.Length + room - 1) / room;
        pieces = pieces <= byte.MaxValue ? pieces : 1;
        for (int i = 0; i < pieces; i++)
        {
            byte[] piece = i + 1 < pieces ? icc.Part(i * room, room) : icc.From(i * room);
            Add(JpegSegment.App2, [.. IccPrefix, (byte)(i + 1), (byte)pieces], piece, "ICC colour profile");
        }

        Add(JpegSegment.App14, "Adobe"u8, model == ColorModel.Cmyk ? [0, 100, 0, 0, 0, 0, 0] : null, "colour marker");
        Add(JpegSegment.Comment, [], metadata.Comment is { } comment ? Encoding.UTF8.GetBytes(comment) : null, "comment");
        return segments;
    }

    public override Metadata Describe()
    {
        Metadata metadata = Metadata.None.WithTrailer(Data.From((int)File.Length));
        List<byte[]> profile = [];
        foreach ((int marker, byte[] data) in File.Segments)
        {
            if (marker == JpegSegment.App2 && data.Has(IccPrefix) && data.Length > IccPrefix.Length + 2)
            {
                profile.Add(data.From(IccPrefix.Length));
                continue;
            }

            metadata = marker switch
            {
                JpegSegment.App0 when data.Has("JFIF\0"u8) && data.Length >= 12 => metadata with { Resolution = JfifResolution(data) },
                JpegSegment.App1 when data.Has(Tiff.Exif.Prefix) && metadata.Exif is null =>
                    metadata with { Exif = Tiff.Exif.WithoutPrefix(data) },
                JpegSegment.App1 when data.Has(XmpPrefix) && metadata.Xmp is null => metadata with { Xmp = data.From(XmpPrefix.Length) },
                JpegSegment.App14 when data.Has("Adobe"u8) => metadata,
                JpegSegment.Comment => metadata.WithText(Metadata.CommentKey, data.Text()),
                _ when data.Has("Photoshop"u8) => metadata.WithUntranslatable("the IPTC and Photoshop metadata"),
                _ => metadata.WithUntranslatable($"the JPEG APP{marker - JpegSegment.App0} segment"),
            };
        }

        return metadata with
        {
            Icc = profile.Count == 0 ? null : [.. profile.OrderBy(piece => piece[0]).SelectMany(piece => piece.Skip(2))],
            Resolution = metadata.Resolution ?? Tiff.Exif.Parse(metadata.Exif)?.Resolution,
        };
    }

    private static Resolution? JfifResolution(byte[] data) => Resolution.Of(data.U16(8, true), data.U16(10, true), data[7] switch
    {
        1 => 1,
        2 => Resolution.InchesPerCentimetre,
        _ => null,
    });
}
