using System.Numerics;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace ImpulseDenoise.Imaging;

/// <summary>
/// Vector arithmetic that gives, lane by lane, what <see cref="Sample"/> and <see cref="Order"/> give. Masks are all ones or all zeros.
/// </summary>
internal static unsafe class VectorMath<T> where T : unmanaged
{
    /// <summary>Sorts after every sample.</summary>
    public static Vector<T> Top
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(float) ? Of(float.PositiveInfinity) : ~Vector<T>.Zero;
    }

    /// <summary>Sorts before every sample.</summary>
    public static Vector<T> Bottom
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(float) ? Of(float.NegativeInfinity) : Vector<T>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Of(float value) => new(Sample.FromFloat<T>(value));

    /// <summary>The largest sample value that does not exceed a threshold.</summary>
    public static Vector<T> AtMost(float threshold) => Of(typeof(T) == typeof(float) ? threshold : (float)Math.Floor(threshold));

    /// <summary>The smallest sample value that reaches a threshold.</summary>
    public static Vector<T> AtLeast(float threshold) => Of(typeof(T) == typeof(float) ? threshold : (float)Math.Ceiling(threshold));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Any(Vector<T> mask) => Vector.AsVectorByte(mask) != Vector<byte>.Zero;

    /// <summary>One bit for each lane of a mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Bits(Vector<T> mask)
    {
#if NET
        if (Vector<byte>.Count == Vector128<byte>.Count)
        {
            return mask.AsVector128().ExtractMostSignificantBits();
        }

        if (Vector<byte>.Count == Vector256<byte>.Count)
        {
            return mask.AsVector256().ExtractMostSignificantBits();
        }

        return mask.AsVector512().ExtractMostSignificantBits();
#else
        ulong bits = 0;
        for (int lane = Any(mask) ? 0 : Vector<T>.Count; lane < Vector<T>.Count; lane++)
        {
            bits |= (((byte*)&mask)[lane * sizeof(T)] & 1UL) << lane;
        }

        return bits;
#endif
    }

    /// <summary>Adds one to the lanes of a mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Tally(Vector<T> count, Vector<T> mask) =>
        typeof(T) == typeof(float) ? count + (mask & Vector<T>.One) : count - mask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Distance(Vector<T> a, Vector<T> b) => Vector.Max(a, b) - Vector.Min(a, b);

    /// <summary>The mean of two samples, halves rounded up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Midpoint(Vector<T> a, Vector<T> b)
    {
        if (typeof(T) == typeof(float))
        {
            return (a + b) * Of(0.5f);
        }

#if NET
        return (a | b) - ((a ^ b) >>> 1);
#else
        return (a | b) - ((a ^ b) / Of(2));
#endif
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> LoadFlags(byte* flags)
    {
        Vector<sbyte> bytes = Unsafe.ReadUnaligned<Vector<sbyte>>(flags);
        if (typeof(T) == typeof(byte))
        {
            return (Vector<T>)(object)Vector.AsVectorByte(bytes);
        }

        Vector.Widen(bytes, out Vector<short> words, out _);
        if (typeof(T) == typeof(ushort))
        {
            return (Vector<T>)(object)Vector.AsVectorUInt16(words);
        }

        Vector.Widen(words, out Vector<int> integers, out _);
        return (Vector<T>)(object)Vector.AsVectorSingle(integers);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreFlags(Vector<T> mask, byte* flags)
    {
        if (typeof(T) == typeof(byte))
        {
            Unsafe.WriteUnaligned(flags, mask);
            return;
        }

        Vector<ushort> words = typeof(T) == typeof(ushort)
            ? Vector.AsVectorUInt16(mask)
            : Vector.Narrow(Vector.AsVectorUInt32(mask), Vector<uint>.Zero);
        Vector<byte> bytes = Vector.Narrow(words, words);
        Unsafe.CopyBlockUnaligned(flags, &bytes, (uint)Vector<T>.Count);
    }
}
