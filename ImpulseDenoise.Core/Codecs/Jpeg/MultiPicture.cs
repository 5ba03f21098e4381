using ImpulseDenoise.Codecs.Tiff;

namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>The MPF index, by which cameras point at previews, depth maps and gain maps that follow the main picture.</summary>
internal static class MultiPicture
{
    private const int PrefixLength = 4, EntriesTag = 0xB002, EntryLength = 16, LengthAt = 4, OffsetAt = 8;

    public static bool IsIndex(JpegSegment segment) => segment.Marker == JpegSegment.App2 && segment.Data.Has("MPF\0"u8);

    /// <summary>Where in the file the pictures lie that the index lists after the main one.</summary>
    public static IEnumerable<ByteRange> Pictures(JpegSegment index)
    {
        (byte[] entries, bool bigEndian) = Entries(index);
        for (int at = EntryLength; at + EntryLength <= entries.Length; at += EntryLength)
        {
            yield return new(index.At + PrefixLength + entries.U32(at + OffsetAt, bigEndian), entries.U32(at + LengthAt, bigEndian));
        }
    }

    /// <summary>The index for a main picture of a new length, with the others moved by <paramref name="shift"/> bytes.</summary>
    public static JpegSegment Rebase(JpegSegment index, long mainLength, long shift)
    {
        (byte[] entries, bool bigEndian) = Entries(index);
        byte[] data = [.. index.Data];
        int start = data.AsSpan().IndexOf(entries);
        for (int at = start; at + EntryLength <= start + entries.Length; at += EntryLength)
        {
            long offset = data.U32(at + OffsetAt, bigEndian);
            if (at == start)
            {
                data.Put(at + LengthAt, 4, mainLength, bigEndian);
            }
            else if (offset != 0)
            {
                data.Put(at + OffsetAt, 4, offset + shift, bigEndian);
            }
        }

        return index with { Data = data };
    }

    private static (byte[] Entries, bool BigEndian) Entries(JpegSegment index) => Exif.Parse(index.Data.From(PrefixLength)) is { } tags
        ? (tags.BytesOf(EntriesTag) ?? [], tags.BigEndian)
        : ([], false);
}
