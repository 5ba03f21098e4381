namespace ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;

/// <summary>A pattern for each level of grey, and regions that draw a grid of those (T.88, 6.6, 6.7 and annex C).</summary>
internal static class Halftones
{
    /// <summary>A grid's origin and steps are in 256ths of a pixel.</summary>
    private const int FractionBits = 8;

    /// <summary>The patterns stand side by side in one bitmap.</summary>
    public static Bitmap[] DecodePatterns(SegmentInput input)
    {
        var flags = new Flags(input.Bits.Read(8));
        int width = (int)input.Bits.Read(8), height = (int)input.Bits.Read(8);
        long count = input.Bits.Read(32) + 1;
        Faults.Require(width > 0 && height > 0, Jbig2Decoder.Invalid);
        var all = new Bitmap(count * width, height, input.Budget);
        bool isFaxCoded = flags.Has(0);
        all = isFaxCoded
            ? GenericCoding.DecodeFax(input.Bits, all)
            : new GenericCoding(flags.Field(1, 2), (-width, 0)).Decode(new(input.Bits), all);
        return [.. Enumerable.Range(0, (int)count).Select(level => all.Part(level * width, 0, width, height))];
    }

    public static Bitmap DecodeRegion(SegmentInput input, long width, long height)
    {
        PackedBits bits = input.Bits;
        var flags = new Flags(bits.Read(8));
        Bitmap[] patterns = input.Referred<Bitmap[]>().FirstOrDefault() ?? throw Faults.Damaged(Jbig2Decoder.Invalid);
        var region = new Bitmap(width, height, input.Budget, isBlack: flags.Has(7));
        var skipped = new Bitmap(bits.Read(32), bits.Read(32), input.Budget);
        long originX = (int)bits.Read(32), originY = (int)bits.Read(32), stepX = bits.Read(16), stepY = bits.Read(16);
        (long Left, long Top) PlaceOf(int cell)
        {
            int row = Math.DivRem(cell, skipped.Width, out int column);
            long left = originX + (row * stepY) + (column * stepX), top = originY + (row * stepX) - (column * stepY);
            return (left >> FractionBits, top >> FractionBits);
        }

        bool skipsCellsOutside = flags.Has(3);
        for (int cell = 0; skipsCellsOutside && cell < skipped.Pixels.Length; cell++)
        {
            (long left, long top) = PlaceOf(cell);
            bool isOutside = left + patterns[0].Width <= 0 || left >= width || top + patterns[0].Height <= 0 || top >= height;
            skipped.Pixels[cell] = isOutside ? (byte)1 : (byte)0;
        }

        int[] levels = DecodeLevels(input, flags, NumberReader.BitsToName(patterns.Length), skipped);
        for (int cell = 0; cell < levels.Length; cell++)
        {
            Faults.Require(levels[cell] < patterns.Length, Jbig2Decoder.Invalid);
            (long left, long top) = PlaceOf(cell);
            region.Draw(patterns[levels[cell]], left, top, (Blend)flags.Field(4, 3));
        }

        return region;
    }

    /// <summary>Each bit of the levels' Gray code is a bitmap of its own, the highest first.</summary>
    private static int[] DecodeLevels(SegmentInput input, Flags flags, int planes, Bitmap skipped)
    {
        bool isFaxCoded = flags.Has(0);
        var coding = new GenericCoding(flags.Field(1, 2));
        var decoder = new ArithmeticDecoder(input.Bits);
        input.Budget.Spend(skipped.Pixels.Length, sizeof(int));
        var levels = new int[skipped.Pixels.Length];
        for (int plane = 0; plane < planes; plane++)
        {
            var blank = new Bitmap(skipped.Width, skipped.Height, input.Budget);
            Bitmap bits = isFaxCoded ? GenericCoding.DecodeFax(input.Bits, blank) : coding.Decode(decoder, blank, skipped: skipped);
            for (int cell = 0; cell < levels.Length; cell++)
            {
                levels[cell] = (levels[cell] << 1) | (bits.Pixels[cell] ^ (levels[cell] & 1));
            }
        }

        return levels;
    }
}
