namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Finds bytes that follow a picture's own data inside its stream. No viewer shows them, and a new stream lacks them.</summary>
internal static class Surplus
{
    private const int ChecksumLength = 4;

    /// <summary>Group 4 data ends with two end-of-line codes, each of eleven zeros and a one.</summary>
    private const int EndOfBlock = 0x001001, EndOfBlockMask = 0xFFFFFF;

    public static bool IsIn(byte[] data, PdfPicture picture, PictureLayout layout)
    {
        foreach (PdfFilter filter in layout.Filters)
        {
            if (filter.IsForPictures)
            {
                return filter.Name == PdfFilter.Fax && filter.Whole("K", 0) < 0 && HoldsMore(data, EndOfGroup4(data));
            }

            if (filter.Name == PdfFilter.Flate && HoldsMore(data, EndOfFlate(data, picture.LongestStream)))
            {
                return true;
            }

            data = filter.Undo(data, picture.LongestStream);
        }

        return HoldsMore(data, SampleRows.ByteCount(layout.Width, layout.Colors!.Components * layout.Bits) * layout.Height);
    }

    /// <summary>Writers pad with line ends, zeros and white.</summary>
    private static bool HoldsMore(byte[] data, int end) =>
        data.Skip(end).Any(value => value is not (0 or byte.MaxValue or (byte)'\r' or (byte)'\n' or (byte)' '));

    /// <summary>Where the checksum is wrong or missing, the end cannot be told.</summary>
    private static int EndOfFlate(byte[] data, long most)
    {
        int at = data.AsSpan().LastIndexOf(Bytes.Big(Zlib.Adler(1, PdfFlate.Inflate(data, most)), ChecksumLength));
        return at < 0 ? data.Length : at + ChecksumLength;
    }

    private static int EndOfGroup4(byte[] data)
    {
        uint window = uint.MaxValue;
        for (int at = 0; at < data.Length; at++)
        {
            window = (window << 8) | data[at];
            for (int shift = 0; shift < 8; shift++)
            {
                if (((window >> shift) & EndOfBlockMask) == EndOfBlock)
                {
                    return at + 1;
                }
            }
        }

        return data.Length;
    }
}
