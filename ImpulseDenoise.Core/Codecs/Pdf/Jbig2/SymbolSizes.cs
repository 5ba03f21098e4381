using static ImpulseDenoise.Codecs.Pdf.Jbig2.ArithmeticCoder;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2;

/// <summary>
/// Walks a dictionary of symbols before the decoder does. Their sizes lie among their coded pixels, where one wrong bit can make them
/// billions of pixels, which the decoder would go through with no way to stop it. Only the usual coding is walked.
/// </summary>
internal sealed class SymbolSizes
{
    /// <summary>Huffman codes, refinement, contexts from another dictionary, and the three smaller templates.</summary>
    private const int OtherCodings = 1 | 2 | (1 << 8) | (3 << 10);
    private const int MovableAt = 2, NewCountAt = 14, HeaderLength = 18;

    /// <summary>Letters take a byte for each few dozen pixels. Frames and blots take less, but do not outgrow their page.</summary>
    private const int MostPixelsPerByte = 1000, MostPages = 4;

    private static readonly (int X, int Y)[] FixedNeighbours =
        [(-1, -2), (0, -2), (1, -2), (-2, -1), (-1, -1), (0, -1), (1, -1), (2, -1), (-4, 0), (-3, 0), (-2, 0), (-1, 0)];

    private readonly Context[] pixelContexts = new Context[1 << 16];
    private readonly (int X, int Y)[] neighbours;
    private readonly ArithmeticDecoder decoder;
    private readonly CancellationToken cancel;
    private long allowance;

    private SymbolSizes(byte[] stream, int start, long pagePixels, CancellationToken cancel)
    {
        int Offset(int index) => unchecked((sbyte)stream[start + MovableAt + index]);
        neighbours = [.. FixedNeighbours, .. Enumerable.Range(0, 4).Select(index => (Offset(2 * index), Offset((2 * index) + 1)))];
        (decoder, this.cancel) = (new(stream, start + HeaderLength), cancel);
        allowance = Math.Min(int.MaxValue, (MostPages * pagePixels) + ((long)MostPixelsPerByte * stream.Length));
    }

    public static void Check(byte[] stream, int start, long pagePixels, CancellationToken cancel)
    {
        if ((stream.U16(start, bigEndian: true) & OtherCodings) == 0)
        {
            new SymbolSizes(stream, start, pagePixels, cancel).Walk(stream.U32(start + NewCountAt, bigEndian: true));
        }
    }

    private void Walk(long count)
    {
        Context[] heightSteps = new Context[2 * FullHistory], widthSteps = new Context[2 * FullHistory];
        for (long height = 0, walked = 0; walked < count;)
        {
            height += decoder.Number(heightSteps) ?? 0;
            Spend(1, 1);
            for (long width = 0; decoder.Number(widthSteps) is long step && walked < count; walked++)
            {
                Spend(width += step, height);
                PassBitmap((int)width, (int)height);
            }
        }
    }

    private void Spend(long width, long height)
    {
        cancel.ThrowIfCancellationRequested();
        double pixels = Math.Max(1.0, width) * Math.Max(1.0, height);
        Faults.Require(width >= 0 && height >= 0 && pixels <= allowance, "its JBIG2 symbols are implausibly large");
        allowance -= (long)pixels;
    }

    private void PassBitmap(int width, int height)
    {
        var pixels = new byte[width * height];
        for (int at = 0; at < pixels.Length; at++)
        {
            cancel.ThrowIfCancellationRequested();
            int row = Math.DivRem(at, width, out int column), context = 0;
            foreach ((int across, int down) in neighbours)
            {
                (int x, int y) = (column + across, row + down);
                context = (2 * context) + (x >= 0 && x < width && y >= 0 && y < height ? pixels[(y * width) + x] : 0);
            }

            pixels[at] = decoder.Bit(ref pixelContexts[context]);
        }
    }
}
