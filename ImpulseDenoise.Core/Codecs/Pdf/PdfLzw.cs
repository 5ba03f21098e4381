namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>The LZWDecode filter. Unlike in TIFF and GIF, the result has no declared size, and codes may widen late.</summary>
internal static class PdfLzw
{
    private const int Clear = 256, End = 257, FirstWidth = 9, MostCodes = 4096;

    /// <summary>Stops once it has <paramref name="most"/> bytes.</summary>
    public static byte[] Decode(byte[] data, bool widensEarly, long most)
    {
        // Each string of the table already stands in the output, so a place and a length are enough.
        var strings = new (int Start, int Length)[MostCodes];
        var output = new List<byte>();
        int next = End + 1, width = FirstWidth, held = 0, bits = 0;
        for (int at = 0; at < data.Length && output.Count < most; at++)
        {
            (held, bits) = ((held << 8) | data[at], bits + 8);
            if (bits < width)
            {
                continue;
            }

            bits -= width;
            int code = (held >> bits) & ((1 << width) - 1), start = output.Count;
            if (code == End)
            {
                break;
            }

            if (code == Clear)
            {
                (next, width) = (End + 1, FirstWidth);
                continue;
            }

            Faults.Require(code < next, "its LZW data is invalid");
            if (code < Clear)
            {
                output.Add((byte)code);
            }

            for (int i = 0; i < strings[code].Length; i++)
            {
                output.Add(output[strings[code].Start + i]);
            }

            if (next < MostCodes)
            {
                strings[next] = (start, output.Count - start + 1);
                width += next + (widensEarly ? 1 : 0) == 1 << width && 1 << width < MostCodes ? 1 : 0;
                next++;
            }
        }

        return [.. output];
    }
}
