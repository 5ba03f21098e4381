namespace ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;

/// <summary>
/// The pixels that one picture may have decoded and drawn. Sizes and counts lie among the coded data, where one wrong bit can make them
/// billions, and arithmetic-coded data never runs out.
/// </summary>
internal sealed class WorkBudget(long pagePixels, long codedBytes, CancellationToken cancel)
{
    /// <summary>A page may be built from several regions of its own size, each of which is decoded, refined and drawn.</summary>
    private const int MostPages = 16;

    /// <summary>Letters take a byte for each few dozen pixels. Frames and blots take less, but do not outgrow their page.</summary>
    private const int MostPixelsPerByte = 1000;

    /// <summary>However long the data, this much is enough for the symbols that a whole book shares.</summary>
    private const long MostForSymbols = 1 << 29;

    /// <summary>Room for a small page's last stripe, which may be far taller than the page.</summary>
    private const int LeastBudget = 1 << 20;

    /// <summary>What a bitmap or a drawing costs even if it has no pixels.</summary>
    private const int Overhead = 32;

    private long left = LeastBudget + (MostPages * pagePixels) + Math.Min(MostForSymbols, MostPixelsPerByte * codedBytes);

    public CancellationToken Cancel => cancel;

    public void Spend(long width, long height)
    {
        cancel.ThrowIfCancellationRequested();
        Faults.Require(width >= 0 && height >= 0, Jbig2Decoder.Invalid);
        double pixels = (Math.Max(1.0, width) * Math.Max(1.0, height)) + Overhead;
        Faults.Require(pixels <= Math.Min(left, int.MaxValue), "its JBIG2 symbols or regions are implausibly large or many");
        left -= (long)pixels;
    }
}
