using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Codecs;

/// <summary>Reads bits from the high end of each byte. To take more than there are is an error.</summary>
internal struct BitReader(byte[] data)
{
    private ulong window;
    private int held;
    private int next;

    /// <summary>How many bytes have been taken, wholly or in part.</summary>
    public readonly int BytesTaken => next - (held / 8);

    /// <summary>The next 1 to 32 bits, without taking them. Past the end they are 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Peek(int count)
    {
        if (held < count)
        {
            for (; held <= 56 && next < data.Length; held += 8)
            {
                window |= (ulong)data[next++] << (56 - held);
            }
        }

        return (uint)(window >> (64 - count));
    }

    /// <summary>Takes bits that have been peeked at.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Skip(int count)
    {
        Faults.Require(count <= held, "its compressed data ends before its picture does");
        window <<= count;
        held -= count;
    }

    /// <summary>Takes 0 to 32 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Read(int count)
    {
        uint value = count == 0 ? 0 : Peek(count);
        Skip(count);
        return value;
    }

    /// <summary>Takes all up to and including the next 1, and counts the zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint ReadZeros()
    {
        uint zeros = 0;
        while (Read(1) == 0)
        {
            zeros++;
        }

        return zeros;
    }
}
