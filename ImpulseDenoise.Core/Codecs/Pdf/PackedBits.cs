namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Reads a range of bytes bit by bit, the highest first.</summary>
internal sealed class PackedBits(byte[] data, int start, int end)
{
    private long position = 8L * start;

    public byte[] Data => data;

    /// <summary>The first byte of which no bit has been read.</summary>
    public int NextByte => (int)((position + 7) / 8);

    public int End => end;

    public long BitsLeft => (8L * end) - position;

    /// <summary>Up to 24 bits, with zeros for those past the end.</summary>
    public int Peek(int count)
    {
        uint window = 0;
        for (int first = (int)(position / 8), at = first; at < first + sizeof(uint); at++)
        {
            window = (window << 8) | (at < end ? data[at] : 0u);
        }

        return (int)((window << (int)(position % 8)) >> (32 - count));
    }

    public void Skip(long count)
    {
        Faults.Require(count >= 0 && count <= BitsLeft, "its coded data ends early");
        position += count;
    }

    public long Read(int count)
    {
        Skip(count);
        long value = 0;
        for (long at = position - count; at < position; at++)
        {
            value = (2 * value) + ((data[at / 8] >> (int)(7 - (at % 8))) & 1);
        }

        return value;
    }

    public bool ReadFlag() => Read(1) == 1;

    /// <summary>How many zeros come next.</summary>
    public long CountZeros()
    {
        long at = position;
        while (at < 8L * end && (data[at / 8] & (0x80 >> (int)(at % 8))) == 0)
        {
            at++;
        }

        return at - position;
    }

    public void SkipToByte() => position = 8L * NextByte;

    /// <summary>Passes some whole bytes, and returns a reader of those alone.</summary>
    public PackedBits TakeBytes(long count)
    {
        SkipToByte();
        int first = NextByte;
        Skip(8 * count);
        return new(data, first, NextByte);
    }
}
