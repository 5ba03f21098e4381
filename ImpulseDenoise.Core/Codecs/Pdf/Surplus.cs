namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Finds bytes that follow a picture's own data inside its stream. No viewer shows them, and a new stream lacks them.</summary>
internal static class Surplus
{
    private const int ChecksumLength = 4;

    /// <summary>Looks as far as a coding that is made for pictures, whose own decoder knows where its data ends.</summary>
    public static bool IsIn(byte[] data, PdfPicture picture, PictureLayout layout)
    {
        foreach (PdfFilter filter in layout.Filters)
        {
            if (filter.IsForPictures)
            {
                return false;
            }

            if (filter.Name == PdfFilter.Flate && Follows(data, EndOfFlate(data, picture.LongestStream)))
            {
                return true;
            }

            data = filter.Undo(data, picture.LongestStream);
        }

        return Follows(data, SampleRows.ByteCount(layout.Width, layout.Colors!.Components * layout.Bits) * layout.Height);
    }

    /// <summary>Writers pad with line ends, zeros and white.</summary>
    public static bool Follows(byte[] data, int end) =>
        data.Skip(end).Any(value => value is not (0 or byte.MaxValue or (byte)'\r' or (byte)'\n' or (byte)' '));

    /// <summary>Where the checksum is wrong or missing, the end cannot be told.</summary>
    private static int EndOfFlate(byte[] data, long most)
    {
        int at = data.AsSpan().LastIndexOf(Bytes.Big(Zlib.Adler(1, PdfFlate.Inflate(data, most)), ChecksumLength));
        return at < 0 ? data.Length : at + ChecksumLength;
    }
}
