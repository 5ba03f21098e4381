using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ImpulseDenoise.Imaging;

/// <summary>Unchecked vector loads and stores that compile for both frameworks.</summary>
internal static class Lanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Load<T>(ref T origin, nint offset) where T : unmanaged =>
        Unsafe.ReadUnaligned<Vector<T>>(ref Unsafe.As<T, byte>(ref Unsafe.Add(ref origin, offset)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store<T>(Vector<T> value, ref T origin, nint offset) where T : unmanaged =>
        Unsafe.WriteUnaligned(ref Unsafe.As<T, byte>(ref Unsafe.Add(ref origin, offset)), value);

    [MethodImpl(Jit.Hot)]
    public static void ToFloats<T>(ReadOnlySpan<T> source, Span<float> destination) where T : unmanaged
    {
        ref T from = ref MemoryMarshal.GetReference(source);
        ref float to = ref MemoryMarshal.GetReference(destination.Slice(0, source.Length));
        int i = 0;
        for (; Vector.IsHardwareAccelerated && i <= source.Length - Vector<T>.Count; i += Vector<T>.Count)
        {
            Vector<T> samples = Load(ref from, i);
            if (typeof(T) == typeof(byte))
            {
                Vector.Widen(Vector.AsVectorByte(samples), out Vector<ushort> low, out Vector<ushort> high);
                StoreAsFloats(low, ref to, i);
                StoreAsFloats(high, ref to, i + Vector<ushort>.Count);
            }
            else if (typeof(T) == typeof(ushort))
            {
                StoreAsFloats(Vector.AsVectorUInt16(samples), ref to, i);
            }
            else
            {
                Store(Vector.AsVectorSingle(samples), ref to, i);
            }
        }

        for (; i < source.Length; i++)
        {
            destination[i] = Sample.ToFloat(source[i]);
        }
    }

    /// <summary>Four vectors of floats, clamped and rounded as <see cref="Sample"/> does it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> ToBytes(ref float origin, SampleRange range)
    {
        int lanes = Vector<float>.Count;
        Vector<ushort> first = Vector.Narrow(Rounded(Load(ref origin, 0), range), Rounded(Load(ref origin, lanes), range));
        Vector<ushort> second = Vector.Narrow(Rounded(Load(ref origin, 2 * lanes), range), Rounded(Load(ref origin, 3 * lanes), range));
        return Vector.Narrow(first, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Rounded(Vector<float> values, SampleRange range)
    {
        Vector<int> whole = Vector.ConvertToInt32(values + new Vector<float>(0.5f));
        return Vector.AsVectorUInt32(Vector.Min(Vector.Max(whole, new((int)range.Min)), new((int)range.Max)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreAsFloats(Vector<ushort> samples, ref float origin, nint offset)
    {
        Vector.Widen(samples, out Vector<uint> low, out Vector<uint> high);
        Store(Vector.ConvertToSingle(Vector.AsVectorInt32(low)), ref origin, offset);
        Store(Vector.ConvertToSingle(Vector.AsVectorInt32(high)), ref origin, offset + Vector<float>.Count);
    }
}
