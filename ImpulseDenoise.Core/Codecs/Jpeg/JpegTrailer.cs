using ImpulseDenoise.Codecs.Tiff;

namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>What follows a JPEG's picture, such as a preview, and the offsets in its segments that point there.</summary>
internal sealed class JpegTrailer
{
    private readonly JpegContainer source;
    private readonly JpegSegment? exif;

    /// <summary>The places in the EXIF segment that hold the offset of a preview, and what each counts from.</summary>
    private readonly List<(int At, long Origin)> pointers = [];
    private readonly bool bigEndian;

    public JpegTrailer(JpegContainer source)
    {
        this.source = source;
        Data = source.Data.From((int)Start);
        exif = source.File.Segments.Find(segment => segment.Marker == JpegSegment.App1 && segment.Data.Has(Exif.Prefix));
        if (Data.IsBlank())
        {
            return;
        }

        var understood = new ByteLedger(source.File.Segments.Where(MultiPicture.IsIndex).Take(1).SelectMany(MultiPicture.Pictures));
        understood.Claim(0, Start);
        if (exif is not null)
        {
            bigEndian = exif.Data.Has("MM"u8, Exif.Prefix.Length);
            FindPreviews(understood);
        }

        // The note's entry is looked for, not parsed, since the rest of the block may be damaged.
        byte[] noteEntry = [.. Bytes.Of(Tag.MakerNote, 2, bigEndian), .. Bytes.Of(TiffEntry.Undefined, 2, bigEndian)];
        bool hasMakerNote = exif is not null && exif.Data.Includes(noteEntry);
        bool unexplained = understood.Unclaimed(source.Data.Length)
            .Any(gap => !source.Data.Part((int)gap.Start, (int)gap.Length).All(JpegFile.IsFiller));
        IsTiedToItsPlace = (hasMakerNote && unexplained) || HasAfcpIndex;
    }

    public byte[] Data { get; }

    public long Start => source.File.Length;

    /// <summary>Whether offsets that cannot be corrected may point at it.</summary>
    public bool IsTiedToItsPlace { get; }

    /// <summary>AFCP trailers list their records by offsets from the start of the file.</summary>
    private bool HasAfcpIndex => Data.Includes("AXS!"u8) || Data.Includes("AXS*"u8);

    /// <summary>The segment for a file with its data at <paramref name="at"/> and the trailer at <paramref name="start"/>.</summary>
    public JpegSegment Corrected(JpegSegment segment, long at, long start)
    {
        long shift = start - Start, relativeShift = shift - (at - segment.At);
        if (MultiPicture.IsIndex(segment))
        {
            return MultiPicture.Rebase(segment, start, relativeShift);
        }

        if (!ReferenceEquals(segment, exif))
        {
            return segment;
        }

        byte[] data = [.. segment.Data];
        foreach ((int pointer, long origin) in pointers)
        {
            data.Put(pointer, 4, segment.Data.U32(pointer, bigEndian) + (origin == 0 ? shift : relativeShift), bigEndian);
        }

        return segment with { Data = data };
    }

    /// <summary>
    /// Each maker has its own tag for the preview. They are found all alike, as numbers in EXIF that lead to a whole JPEG in the trailer
    /// when counted from the TIFF header, the maker note or the start of the file.
    /// </summary>
    private void FindPreviews(ByteLedger understood)
    {
        long header = exif!.At + Exif.Prefix.Length;
        long[] origins = [header, header + (MakerNote.In(Exif.Parse(Exif.WithoutPrefix(exif.Data)))?.At ?? 0), 0];
        Dictionary<long, long> lengths = [];
        for (int at = Exif.Prefix.Length; at + 4 <= exif.Data.Length; at++)
        {
            foreach (long origin in origins)
            {
                long start = origin + exif.Data.U32(at, bigEndian);
                if (start < Start || start > source.Data.Length || !source.Data.Has([0xFF, 0xD8, 0xFF], (int)start))
                {
                    continue;
                }

                long length = lengths.TryGetValue(start, out long known) ? known : lengths[start] = LengthOfPicture((int)start);
                if (length > 0)
                {
                    pointers.Add((at, origin));
                    understood.Claim(start, length);
                    break;
                }
            }
        }
    }

    /// <summary>0 if no picture that can be parsed starts there.</summary>
    private long LengthOfPicture(int start)
    {
        try
        {
            return new JpegFile(new MemoryStream(source.Data, start, source.Data.Length - start), headerOnly: false).Length;
        }
        catch (Exception error) when (error is ImageFileException or IndexOutOfRangeException or ArgumentException)
        {
            return 0;
        }
    }
}
