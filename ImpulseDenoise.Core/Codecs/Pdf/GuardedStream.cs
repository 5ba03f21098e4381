using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>
/// What PdfPig reads through. It has no cancellation, and no guard against objects that refer to one another for their lengths,
/// or against searching a damaged file over and over. Each of those passes through here, where it can be stopped.
/// </summary>
internal sealed class GuardedStream(Stream inner, CancellationToken cancel) : Stream
{
    /// <summary>How often over the file may be parsed. Honest work takes a pass or two, and recovering from damage a few more.</summary>
    private const int MostPasses = 64, SmallestAllowance = 16 << 20;

    private readonly byte[] window = new byte[1 << 12];
    private long start, position, parsed;
    private int filled;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = inner.Length;

    public override long Position
    {
        get => position;
        set
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            cancel.ThrowIfCancellationRequested();
            position = value >= 0 ? value : throw Faults.Damaged("it refers to a place before its start");
        }
    }

    public override int ReadByte()
    {
        Faults.Require(++parsed <= SmallestAllowance + (MostPasses * Length), "its objects are not where it says");
        if (position < start || position >= start + filled)
        {
            start = position;
            filled = Read(window, 0, window.Length);
            position = start;
        }

        return filled == 0 ? -1 : window[position++ - start];
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        cancel.ThrowIfCancellationRequested();
        count = (int)Math.Max(0, Math.Min(count, Length - position));
        if (count > 0)
        {
            inner.Position = position;
            inner.Fill(buffer, offset, count);
            position += count;
        }

        return count;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Current => position, SeekOrigin.End => Length, _ => 0 };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
