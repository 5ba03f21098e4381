using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>The CCITTFaxDecode filter, through the TIFF codec, which reports damage where PdfPig's decoder makes rows up.</summary>
internal static class PdfFax
{
    /// <summary>Group 4. The commoner bit is coded as white, whose long runs have the shorter codes.</summary>
    public static CodedPicture Encode(Plane plane)
    {
        bool blackIs1 = plane.Octets().Count(bit => bit == 1) < plane.Length / 2;
        var rows = new SampleRows([plane], 1);
        int length = rows.ByteCount(plane.Width);
        var raw = new byte[length * plane.Height];
        for (int y = 0; y < plane.Height; y++)
        {
            rows.Pack(raw.AsSpan(y * length, length), y);
        }

        byte[] coded = LibTiff.EncodeFax(Layout(plane.Width, plane.Height, k: -1), blackIs1 ? raw : Invert(raw));
        string parameters = $"/K -1 /Columns {plane.Width} /Rows {plane.Height}{(blackIs1 ? " /BlackIs1 true" : "")}";
        return new($"/Filter /CCITTFaxDecode /DecodeParms << {parameters} >>", coded);
    }

    /// <summary>TIFF has no Group 4 with aligned rows, and no Group 3 with neither aligned rows nor end-of-line codes.</summary>
    public static bool CanDecode(byte[] coded, int k, bool isByteAligned) =>
        k < 0 ? !isByteAligned : StartsWithEndOfLine(coded) || (k == 0 && isByteAligned);

    public static byte[] Decode(byte[] coded, int columns, int rows, int k, bool blackIs1)
    {
        var raw = new byte[checked(SampleRows.ByteCount(columns, 1) * rows)];
        LibTiff.DecodeFax(Layout(columns, rows, k, StartsWithEndOfLine(coded)), coded, rows, raw);
        return blackIs1 ? raw : Invert(raw);
    }

    private static bool StartsWithEndOfLine(byte[] coded) => coded is [0, < 0x20, ..];

    private static byte[] Invert(byte[] raw)
    {
        foreach (ref byte bits in raw.AsSpan())
        {
            bits = (byte)~bits;
        }

        return raw;
    }

    private static TiffLayout Layout(int width, int height, int k, bool hasEndOfLine = false)
    {
        Compression group3 = hasEndOfLine ? Compression.Group3 : Compression.ModifiedHuffman;
        var tags = new TiffDirectory(bigEndian: false);
        tags.Set(Tag.Width, TiffEntry.Long, width);
        tags.Set(Tag.Height, TiffEntry.Long, height);
        tags.Set(Tag.T4Options, TiffEntry.Long, k > 0 ? 1 : 0);
        tags.SetShorts(Tag.Compression, (int)(k < 0 ? Compression.Group4 : group3));
        return new(tags);
    }
}
