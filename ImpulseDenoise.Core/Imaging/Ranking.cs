using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ImpulseDenoise.Imaging;

/// <summary>A radix sort, which for the million peaks of a large photograph is several times as quick as comparing them.</summary>
internal static class Ranking
{
    /// <summary>Three digits of this many bits cover a float.</summary>
    private const int DigitBits = 11;

    /// <summary>The places of values that are not negative, from the greatest value down. Equal values keep their order.</summary>
    [MethodImpl(Jit.Hot)]
    public static int[] Descending(float[] values)
    {
        // Such floats order as their bits do.
        Span<uint> bits = MemoryMarshal.Cast<float, uint>(values.AsSpan());
        int[] order = [.. Enumerable.Range(0, values.Length)], next = new int[values.Length];
        for (int shift = 0; shift < 8 * sizeof(float); shift += DigitBits, (order, next) = (next, order))
        {
            const int Digits = 1 << DigitBits;
            int[] starts = new int[Digits + 1];
            foreach (uint value in bits)
            {
                starts[((~value >> shift) % Digits) + 1]++;
            }

            for (int digit = 1; digit < Digits; digit++)
            {
                starts[digit] += starts[digit - 1];
            }

            foreach (int place in order)
            {
                next[starts[(~bits[place] >> shift) % Digits]++] = place;
            }
        }

        return order;
    }
}
