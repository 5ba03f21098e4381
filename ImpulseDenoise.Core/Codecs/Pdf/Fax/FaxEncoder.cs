using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pdf.Fax;

/// <summary>Writes a bilevel picture as Group 4, through the TIFF codec.</summary>
internal static class FaxEncoder
{
    /// <summary>Unless told, the commoner bit is coded as white, whose long runs have the shorter codes.</summary>
    public static CodedPicture Encode(Plane plane, bool? blackIs1 = null)
    {
        blackIs1 ??= plane.Octets().Count(bit => bit == 1) < plane.Length / 2;
        var rows = new SampleRows([blackIs1.Value ? plane : plane.Clone().Flip(1)], 1);
        int length = rows.ByteCount(plane.Width);
        var raw = new byte[length * plane.Height];
        for (int y = 0; y < plane.Height; y++)
        {
            rows.Pack(raw.AsSpan(y * length, length), y);
        }

        var tags = new TiffDirectory(bigEndian: false);
        tags.Set(Tag.Width, TiffEntry.Long, plane.Width);
        tags.Set(Tag.Height, TiffEntry.Long, plane.Height);
        tags.SetShorts(Tag.Compression, (int)Compression.Group4);
        string parameters = $"/K -1 /Columns {plane.Width} /Rows {plane.Height}{(blackIs1.Value ? " /BlackIs1 true" : "")}";
        return new($"/Filter /CCITTFaxDecode /DecodeParms << {parameters} >>", LibTiff.EncodeFax(new(tags), raw));
    }
}
