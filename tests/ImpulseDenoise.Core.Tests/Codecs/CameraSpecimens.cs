using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Jpeg;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

/// <summary>Files as cameras write them, with a maker note whose one number is an offset from the TIFF header.</summary>
internal static class CameraSpecimens
{
    /// <summary>Where the TIFF header lies in a JPEG that begins with its EXIF.</summary>
    public const int ExifAt = 12;

    public static Dictionary<string, byte[]> Files => new()
    {
        ["jpeg with preview"] = Jpeg(Preview),
        ["jpeg progressive"] = Progressive(),
        ["jpeg cmyk"] = Specimens.Inks(8, ink => 50 * ink).Save(ImageFormat.Jpeg),
        ["jpeg without tables"] = WithoutHuffmanTables(Specimens.Files["jpeg 4:2:0"]),
        ["tiff with maker note"] = Tiff([.. "lens data"u8]),
    };

    public static byte[] Preview => Pictures.Waves(8, 8).Save(ImageFormat.Jpeg);

    /// <summary>The note points at the trailer.</summary>
    public static byte[] Jpeg(byte[] trailer)
    {
        static byte[] Segment(long offset) =>
            new JpegSegment(JpegSegment.App1, [.. Exif.Prefix, .. DirectoryWriter.ToBytes(WithNote(new(false), offset))]).ToBytes();
        byte[] picture = Specimens.Files["jpeg grey"];
        return [0xFF, 0xD8, .. Segment(picture.Length + Segment(0).Length - ExifAt), .. picture[2..], .. trailer];
    }

    /// <summary>The note points at data that follows the header. It lies after the strip, which any repair makes longer.</summary>
    public static byte[] Tiff(byte[] data)
    {
        TiffDirectory page = TiffSpecimens.Gray(16, (Tag.Compression, (int)Compression.Deflate));
        return TiffSpecimens.Lay(WithNote(page, 8), data, [Zlib.Deflate(new byte[256], 256)], []);
    }

    /// <summary>Where the note lies in a TIFF or an EXIF block, and the offset that it holds.</summary>
    public static (long At, int Offset) NoteIn(byte[] tiff)
    {
        TiffEntry note = MakerNote.In(Specimens.TagsOf(tiff));
        return (note.At, (int)note.Data.U32(note.Data.Length - 4));
    }

    public static byte[] Progressive()
    {
        JpegComponent[] components = [new(1, 2, 2, 0), new(2, 1, 1, 1), new(3, 1, 1, 1)];
        var blocks = new JpegCoefficients(new(Specimens.Width, Specimens.Height, components, quality: 90, progressive: true));
        JpegPatcher.Apply(blocks, new(true, false), Pictures.Waves(Specimens.Width, Specimens.Height, 3).Frames[0].Color, 0, 0, default);
        return blocks.Write(default);
    }

    /// <summary>ImageSharp codes with the standard's example tables, as Motion JPEG does.</summary>
    private static byte[] WithoutHuffmanTables(byte[] jpeg)
    {
        int at = jpeg.AsSpan().IndexOf<byte>([0xFF, JpegFile.HuffmanTables]);
        return at < 0 ? jpeg : WithoutHuffmanTables([.. jpeg[..at], .. jpeg[(at + 2 + jpeg.U16(at + 2, bigEndian: true))..]]);
    }

    private static TiffDirectory WithNote(TiffDirectory tags, long offset)
    {
        var shot = new TiffDirectory(bigEndian: false);
        shot.Entries[Tag.MakerNote] = new(TiffEntry.Undefined, [.. "ACME\0\0\0\0"u8, .. Bytes.Little(offset, 4)]);
        tags.Entries[Tag.Exif] = new(TiffEntry.Long, []) { Children = [shot] };
        return tags;
    }
}
