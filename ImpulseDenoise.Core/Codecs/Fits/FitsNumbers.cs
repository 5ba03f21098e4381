using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>Numbers as FITS stores them: big-endian, and signed unless they are bytes. A negative BITPIX means floating point.</summary>
internal static class FitsNumbers
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long ReadWhole(byte[] bytes, int at, int size) => size switch
    {
        1 => bytes[at],
        2 => BinaryPrimitives.ReadInt16BigEndian(bytes.AsSpan(at)),
        4 => BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(at)),
        _ => BinaryPrimitives.ReadInt64BigEndian(bytes.AsSpan(at)),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Read(byte[] bytes, int at, int bitpix) => FromBits(ReadWhole(bytes, at, Math.Abs(bitpix) / 8), bitpix);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe double FromBits(long bits, int bitpix)
    {
        int word = (int)bits;
        return bitpix switch
        {
            -32 => *(float*)&word,
            -64 => BitConverter.Int64BitsToDouble(bits),
            _ => (double)bits,
        };
    }

    /// <summary>The bits of a value, for a BITPIX of -32 or -64. NaN has them all set, as CFITSIO writes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe long FloatBits(double value, int bitpix)
    {
        if (double.IsNaN(value))
        {
            return -1;
        }

        float single = (float)value;
        return bitpix == -32 ? *(int*)&single : BitConverter.DoubleToInt64Bits(value);
    }

    /// <summary>The nearest whole number within bounds.</summary>
    public static long Nearest(double value, long least, long most)
    {
        if (value >= most)
        {
            return most;
        }

        return value > least ? (long)Math.Round(value) : least;
    }
}
