#if NET
using System.Numerics;
#endif
using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Imaging;

/// <summary>Counting and finding set bits, for which .NET Framework has no instructions.</summary>
internal static class BitScan
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Count(ulong bits)
    {
#if NET
        return BitOperations.PopCount(bits);
#else
        // Sums of pairs, of nibbles and of bytes.
        bits -= (bits >> 1) & 0x5555555555555555;
        bits = (bits & 0x3333333333333333) + ((bits >> 2) & 0x3333333333333333);
        return (int)((((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101) >> 56);
#endif
    }

    /// <summary>The place of the lowest set bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Lowest(ulong bits) =>
#if NET
        BitOperations.TrailingZeroCount(bits);
#else
        Count(~bits & (bits - 1));
#endif
}
