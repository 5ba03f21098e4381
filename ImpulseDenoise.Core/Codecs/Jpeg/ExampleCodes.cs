namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>The example Huffman tables of ITU-T T.81 Annex K.3: number 0 for luma, and 1 for chroma.</summary>
internal static class ExampleCodes
{
    private const int DcSizes = 12, LargestAcSize = 10, EndOfBlock = 0, SixteenZeros = 0xF0;

    public static HuffmanTable? Of(bool isAc, int number) => (isAc, number) switch
    {
        (false, 0) => Dc([0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0]),
        (false, 1) => Dc([0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0]),
        (true, 0) => Ac(
            [0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125],
            [
                0x01, 0x02, 0x03, EndOfBlock, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31, 0x41, 0x06, 0x13, 0x51, 0x61, 0x07, 0x22, 0x71, 0x14,
                0x32, 0x81, 0x91, 0xA1, 0x08, 0x23, 0x42, 0xB1, 0xC1, 0x15, 0x52, 0xD1, SixteenZeros, 0x24, 0x33, 0x62, 0x72, 0x82,
            ]),
        (true, 1) => Ac(
            [0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119],
            [
                EndOfBlock, 0x01, 0x02, 0x03, 0x11, 0x04, 0x05, 0x21, 0x31, 0x06, 0x12, 0x41, 0x51, 0x07, 0x61, 0x71, 0x13, 0x22, 0x32,
                0x81, 0x08, 0x14, 0x42, 0x91, 0xA1, 0xB1, 0xC1, 0x09, 0x23, 0x33, 0x52, SixteenZeros, 0x15, 0x62, 0x72, 0xD1, 0x0A,
                0x16, 0x24, 0x34, 0xE1, 0x25, 0xF1,
            ]),
        _ => null,
    };

    private static HuffmanTable Dc(byte[] perLength) => new([.. perLength, .. Enumerable.Range(0, DcSizes).Select(size => (byte)size)]);

    /// <summary>Every other pair of a run and a size has a code of 16 bits, in ascending order.</summary>
    private static HuffmanTable Ac(byte[] perLength, byte[] shorter)
    {
        IEnumerable<byte> all = Enumerable.Range(0, 256).Where(pair => pair % 16 is >= 1 and <= LargestAcSize).Select(pair => (byte)pair);
        return new([.. perLength, .. shorter, .. all.Except(shorter)]);
    }
}
