using System.Numerics;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
#endif

namespace ImpulseDenoise.Neural;

/// <summary>One instruction set. Implemented by empty structs, so that the JIT compiles a kernel for each.</summary>
internal interface ISimd<TVector> where TVector : unmanaged
{
    /// <summary>Whether there are 32 vector registers and not 16.</summary>
    bool HasManyRegisters { get; }

    TVector Broadcast(float value);

    TVector MultiplyAdd(TVector left, TVector right, TVector sum);

    TVector Add(TVector left, TVector right);

    TVector Rectify(TVector value);
}

/// <summary>One float at a time, which is many times as quick as vectors that are done in software.</summary>
internal readonly struct NoSimd : ISimd<float>
{
    public bool HasManyRegisters => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Broadcast(float value) => value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float MultiplyAdd(float left, float right, float sum) => (left * right) + sum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Add(float left, float right) => left + right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Rectify(float value) => value < 0 ? 0 : value;
}

internal readonly struct PortableSimd : ISimd<Vector<float>>
{
    public bool HasManyRegisters => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Broadcast(float value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> MultiplyAdd(Vector<float> left, Vector<float> right, Vector<float> sum) => (left * right) + sum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Add(Vector<float> left, Vector<float> right) => left + right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Rectify(Vector<float> value) => Vector.Max(value, Vector<float>.Zero);
}

#if NET
internal readonly struct Avx512Simd : ISimd<Vector512<float>>
{
    public bool HasManyRegisters => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> Broadcast(float value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> MultiplyAdd(Vector512<float> left, Vector512<float> right, Vector512<float> sum) =>
        Avx512F.FusedMultiplyAdd(left, right, sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> Add(Vector512<float> left, Vector512<float> right) => left + right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> Rectify(Vector512<float> value) => Avx512F.Max(value, Vector512<float>.Zero);
}

internal readonly struct FmaSimd : ISimd<Vector256<float>>
{
    public bool HasManyRegisters => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Broadcast(float value) => Vector256.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> MultiplyAdd(Vector256<float> left, Vector256<float> right, Vector256<float> sum) =>
        Fma.MultiplyAdd(left, right, sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Add(Vector256<float> left, Vector256<float> right) => left + right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Rectify(Vector256<float> value) => Avx.Max(value, Vector256<float>.Zero);
}

internal readonly struct ArmSimd : ISimd<Vector128<float>>
{
    public bool HasManyRegisters => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> Broadcast(float value) => Vector128.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> MultiplyAdd(Vector128<float> left, Vector128<float> right, Vector128<float> sum) =>
        AdvSimd.FusedMultiplyAdd(sum, left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> Add(Vector128<float> left, Vector128<float> right) => left + right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> Rectify(Vector128<float> value) => AdvSimd.Max(value, Vector128<float>.Zero);
}
#endif
