using System.Numerics;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
#endif

namespace ImpulseDenoise.Neural;

/// <summary>What <see cref="Vector{T}"/> of floats lacks in the frameworks that this is compiled for.</summary>
internal static unsafe class Floats
{
    /// <summary>Floats in a vector.</summary>
    public static int VectorLength => Vector<float>.Count;

    public static int WholeVectors(int count) => (count + VectorLength - 1) / VectorLength * VectorLength;

    /// <summary>The vector that starts at a sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector<float> At(float* sample) => ref *(Vector<float>*)sample;

    /// <summary>The sum plus the product, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> MultiplyAdd(Vector<float> left, Vector<float> right, Vector<float> sum)
    {
#if NET
        if (Fma.IsSupported && Vector<float>.Count == Vector256<float>.Count)
        {
            return Fma.MultiplyAdd(left.AsVector256(), right.AsVector256(), sum.AsVector256()).AsVector();
        }

        if (AdvSimd.Arm64.IsSupported && Vector<float>.Count == Vector128<float>.Count)
        {
            return AdvSimd.FusedMultiplyAdd(sum.AsVector128(), left.AsVector128(), right.AsVector128()).AsVector();
        }
#endif
        return sum + (left * right);
    }

    /// <summary>The sum less the product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> MultiplySubtract(Vector<float> left, Vector<float> right, Vector<float> sum)
    {
#if NET
        if (Fma.IsSupported && Vector<float>.Count == Vector256<float>.Count)
        {
            return Fma.MultiplyAddNegated(left.AsVector256(), right.AsVector256(), sum.AsVector256()).AsVector();
        }
#endif
        return sum - (left * right);
    }

    /// <summary>Negative values become zero. Comparing the bits is quicker, since it need not care for what is not a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Rectified(Vector<float> value) =>
        Vector.AsVectorSingle(Vector.Max(Vector.AsVectorInt32(value), Vector<int>.Zero));

    /// <summary>The natural logarithm of positive normal numbers, to about five decimal places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Log(Vector<float> value)
    {
        const int ExponentBits = 0x7F800000, BitsOfOne = 0x3F800000, UnitOfExponent = 1 << 23;
        const float LogOfTwo = 0.69314718f;
        Vector<int> exponent = (Vector.AsVectorInt32(value) & new Vector<int>(ExponentBits)) - new Vector<int>(BitsOfOne);
        Vector<float> mantissa = Vector.AsVectorSingle(Vector.AsVectorInt32(value) - exponent);

        // The series of twice the inverse hyperbolic tangent.
        Vector<float> ratio = (mantissa - Vector<float>.One) / (mantissa + Vector<float>.One), square = ratio * ratio;
        Vector<float> series = MultiplyAdd(square, new(2 / 7f), new(2 / 5f));
        series = MultiplyAdd(square, MultiplyAdd(square, series, new(2 / 3f)), new(2));
        return MultiplyAdd(Vector.ConvertToSingle(exponent), new(LogOfTwo / UnitOfExponent), ratio * series);
    }
}
