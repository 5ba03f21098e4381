using System.Numerics;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
#endif

namespace ImpulseDenoise.Neural;

/// <summary>What becomes of a convolution's sums.</summary>
internal enum Finish
{
    Store,
    Rectify,
    Accumulate,
}

/// <summary>What stays the same along a row of a convolution. Steps are counted in floats.</summary>
internal unsafe struct Strip
{
    /// <summary>The biases of one block of output channels, then their weights tap by tap.</summary>
    public float* Weights;
    public int Pixels;
    public int Rows;
    public int TapsPerRow;
    public nint RowStep;
    public nint InputStep;
    public nint OutputStep;
    public Finish Finish;
}

/// <summary>The innermost loop of a convolution: a run of pixels times one to three vectors of output channels.</summary>
internal abstract unsafe class Kernel
{
    public const int LongestRun = 8;

    public static Kernel Fastest { get; } = Supported().First();

    public static Kernel FastestInFloats { get; } = Supported().First(kernel => !kernel.PrefersIntegers);

    /// <summary>The kernels that this processor can run, fastest first.</summary>
    public static IEnumerable<Kernel> Supported()
    {
#if NET
        if (Vector512.IsHardwareAccelerated && Avx512F.IsSupported)
        {
            yield return new Kernel<Avx512Simd, Vector512<float>>();
        }

        if (Fma.IsSupported && Avx2.IsSupported && Vector<float>.Count == Vector256<float>.Count)
        {
            yield return new Kernel<FmaSimd, Vector256<float>> { PrefersIntegers = true };
        }

        if (Fma.IsSupported)
        {
            yield return new Kernel<FmaSimd, Vector256<float>>();
        }

        if (AdvSimd.Arm64.IsSupported)
        {
            yield return new Kernel<ArmSimd, Vector128<float>>();
        }
#endif
        if (Vector.IsHardwareAccelerated)
        {
            yield return new Kernel<PortableSimd, Vector<float>>();
        }

        yield return new Kernel<NoSimd, float>();
    }

    /// <summary>Whether a U-net's 3x3 layers multiply in 16 bits, which is quicker and moves a result by a small part of a level.</summary>
    public bool PrefersIntegers { get; private init; }

    /// <summary>Floats in a vector.</summary>
    public abstract int Lanes { get; }

    /// <summary>Computes whole runs, so it may pass the strip's last pixel by up to <see cref="LongestRun"/>.</summary>
    public abstract void Convolve(in Strip strip, int vectors, float* input, float* output);
}

/// <summary>Every sum stays in a register. Each is added up in one fixed order, so no result depends on where a run starts.</summary>
internal sealed unsafe class Kernel<TSimd, TVector> : Kernel
    where TSimd : struct, ISimd<TVector>
    where TVector : unmanaged
{
    public override int Lanes => sizeof(TVector) / sizeof(float);

    [MethodImpl(Jit.Hot)]
    public override void Convolve(in Strip strip, int vectors, float* input, float* output)
    {
        switch (vectors)
        {
            case 1:
                Convolve<One>(strip, input, output);
                break;
            case 2:
                Convolve<Two>(strip, input, output);
                break;
            default:
                Convolve<Three>(strip, input, output);
                break;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Convolve<TCount>(in Strip strip, float* input, float* output) where TCount : unmanaged
    {
        int run = default(TSimd).HasManyRegisters ? LongestRun : LongestRun / 2;
        for (int x = 0; x < strip.Pixels; x += run)
        {
            ConvolveRun<TCount>(strip, input + (x * strip.InputStep), output + (x * strip.OutputStep));
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void ConvolveRun<TCount>(in Strip strip, float* input, float* output) where TCount : unmanaged
    {
        float* weights = strip.Weights;
        Load<TCount>(ref weights, out TVector a0, out TVector b0, out TVector c0);
        TVector a1 = a0, b1 = b0, c1 = c0, a2 = a0, b2 = b0, c2 = c0, a3 = a0, b3 = b0, c3 = c0;
        TVector a4 = a0, b4 = b0, c4 = c0, a5 = a0, b5 = b0, c5 = c0, a6 = a0, b6 = b0, c6 = c0, a7 = a0, b7 = b0, c7 = c0;
        nint step = strip.InputStep, step2 = 2 * step, step3 = 3 * step;
        for (int row = strip.Rows; row > 0; row--, input += strip.RowStep)
        {
            for (float* near = input, far = input + (4 * step), end = input + strip.TapsPerRow; near < end; near++, far++)
            {
                Load<TCount>(ref weights, out TVector a, out TVector b, out TVector c);
                Add<TCount>(near, a, b, c, ref a0, ref b0, ref c0);
                Add<TCount>(near + step, a, b, c, ref a1, ref b1, ref c1);
                Add<TCount>(near + step2, a, b, c, ref a2, ref b2, ref c2);
                Add<TCount>(near + step3, a, b, c, ref a3, ref b3, ref c3);
                if (default(TSimd).HasManyRegisters)
                {
                    Add<TCount>(far, a, b, c, ref a4, ref b4, ref c4);
                    Add<TCount>(far + step, a, b, c, ref a5, ref b5, ref c5);
                    Add<TCount>(far + step2, a, b, c, ref a6, ref b6, ref c6);
                    Add<TCount>(far + step3, a, b, c, ref a7, ref b7, ref c7);
                }
            }
        }

        (Finish finish, nint next) = (strip.Finish, strip.OutputStep);
        Store<TCount>(finish, next, ref output, a0, b0, c0);
        Store<TCount>(finish, next, ref output, a1, b1, c1);
        Store<TCount>(finish, next, ref output, a2, b2, c2);
        Store<TCount>(finish, next, ref output, a3, b3, c3);
        if (default(TSimd).HasManyRegisters)
        {
            Store<TCount>(finish, next, ref output, a4, b4, c4);
            Store<TCount>(finish, next, ref output, a5, b5, c5);
            Store<TCount>(finish, next, ref output, a6, b6, c6);
            Store<TCount>(finish, next, ref output, a7, b7, c7);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load<TCount>(ref float* weights, out TVector a, out TVector b, out TVector c) where TCount : unmanaged
    {
        var vectors = (TVector*)weights;
        a = vectors[0];
        b = sizeof(TCount) > 1 ? vectors[1] : default;
        c = sizeof(TCount) > 2 ? vectors[2] : default;
        weights = (float*)(vectors + sizeof(TCount));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<TCount>(float* input, TVector a, TVector b, TVector c, ref TVector sumA, ref TVector sumB, ref TVector sumC)
        where TCount : unmanaged
    {
        TSimd simd = default;
        TVector value = simd.Broadcast(*input);
        sumA = simd.MultiplyAdd(value, a, sumA);
        if (sizeof(TCount) > 1)
        {
            sumB = simd.MultiplyAdd(value, b, sumB);
        }

        if (sizeof(TCount) > 2)
        {
            sumC = simd.MultiplyAdd(value, c, sumC);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TCount>(Finish finish, nint next, ref float* output, TVector a, TVector b, TVector c)
        where TCount : unmanaged
    {
        var vectors = (TVector*)output;
        Store(finish, vectors, a);
        if (sizeof(TCount) > 1)
        {
            Store(finish, vectors + 1, b);
        }

        if (sizeof(TCount) > 2)
        {
            Store(finish, vectors + 2, c);
        }

        output += next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Finish finish, TVector* output, TVector sum)
    {
        if (finish == Finish.Store)
        {
            *output = sum;
        }
        else
        {
            *output = finish == Finish.Rectify ? default(TSimd).Rectify(sum) : default(TSimd).Add(sum, *output);
        }
    }

    // A type's size in bytes is a count that the JIT knows while it compiles.
    private readonly record struct One(byte A);

    private readonly record struct Two(byte A, byte B);

    private readonly record struct Three(byte A, byte B, byte C);
}
