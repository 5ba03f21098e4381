using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Codecs;

/// <summary>Writes bits from the high end of each byte.</summary>
internal sealed class BitWriter
{
    private readonly List<byte> bytes = [];
    private ulong window;
    private int held;

    /// <summary>Writes the low 0 to 32 bits of a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(uint value, int count)
    {
        window = (window << count) | (value & ((1UL << count) - 1));
        for (held += count; held >= 8;)
        {
            held -= 8;
            bytes.Add((byte)(window >> held));
        }
    }

    public void WriteZeros(int count)
    {
        for (; count > 0; count -= 32)
        {
            Write(0, Math.Min(count, 32));
        }
    }

    /// <summary>Fills up the last byte, and returns all that was written.</summary>
    public byte[] ToArray(bool padWithOnes = false)
    {
        Write(padWithOnes ? uint.MaxValue : 0, -held & 7);
        return [.. bytes];
    }
}
