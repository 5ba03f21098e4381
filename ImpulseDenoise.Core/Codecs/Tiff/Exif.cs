namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>EXIF blocks, which are TIFF files without pixels.</summary>
internal static class Exif
{
    private const int EntryLength = 12;

    public static ReadOnlySpan<byte> Prefix => "Exif\0\0"u8;

    public static byte[] WithoutPrefix(byte[] block) => block.Has(Prefix) ? block.From(Prefix.Length) : block;

    /// <summary>Null if there is no block, or it is damaged.</summary>
    public static TiffDirectory? Parse(byte[]? block)
    {
        if (block is null)
        {
            return null;
        }

        try
        {
            var stream = new MemoryStream(block);
            var reader = new DirectoryReader(stream);
            TiffDirectory? tags = reader.Pages().FirstOrDefault();
            tags?.Anchors = MakerNote.Anchors(tags, reader.Ledger.Unclaimed(block.Length).Select(gap => FilePiece.Read(stream, gap)));
            return tags;
        }
        catch (ImageFileException)
        {
            return null;
        }
    }

    public static int OrientationOf(byte[]? block) =>
        block is not null && FindOrientation(block) is (int at, int size) ? (int)block.Number(at, size, block[0] == 'M') : 1;

    /// <summary>Changed in place, because maker notes break when they move.</summary>
    public static byte[] WithUprightOrientation(byte[] block)
    {
        byte[] upright = [.. block];
        if (FindOrientation(block) is (int at, int size))
        {
            upright.Put(at, size, 1, block[0] == 'M');
        }

        return upright;
    }

    /// <summary>Reads nothing else, since viewers obey the tag even in a block that is otherwise damaged.</summary>
    private static (int At, int Size)? FindOrientation(byte[] block)
    {
        bool bigEndian = block.Has("MM"u8);
        if (block.Length < 8 || block.U32(4, bigEndian) > block.Length - 2)
        {
            return null;
        }

        int start = (int)block.U32(4, bigEndian) + 2;
        int end = Math.Min(block.Length, start + (EntryLength * block.U16(start - 2, bigEndian)));
        for (int at = start; at + EntryLength <= end; at += EntryLength)
        {
            if (block.U16(at, bigEndian) == Tag.Orientation)
            {
                return (at + 8, block.U16(at + 2, bigEndian) == TiffEntry.Long ? 4 : 2);
            }
        }

        return null;
    }
}
