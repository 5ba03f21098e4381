using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>How many single-precision multiply-adds all cores can do in a second, from registers alone.</summary>
internal static class PeakRate
{
    private const int Steps = 10_000_000;

    // Enough independent sums to hide the latency of two multiply-add units.
    private const int Chains = 12;

    public static double MultiplyAddsPerSecond()
    {
        bool wide = Vector512.IsHardwareAccelerated;
        int lanes = wide ? Vector512<float>.Count : Vector<float>.Count, cores = Environment.ProcessorCount;
        void Occupy(int core) => _ = wide ? Spin<Vector512<float>, Wide>(core)[0] : Spin<Vector<float>, Portable>(core)[0];
        double seconds = KernelTimer.Seconds(() => Parallel.For(0, cores, Occupy));
        return (double)cores * Steps * Chains * lanes / seconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static TVector Spin<TVector, TOps>(float seed) where TOps : struct, IOps<TVector>
    {
        TVector x = TOps.Of(seed + 1e-3f), a = TOps.Of(1), b = TOps.Of(2), c = TOps.Of(3), d = TOps.Of(4), e = TOps.Of(5), f = TOps.Of(6);
        TVector g = TOps.Of(7), h = TOps.Of(8), i = TOps.Of(9), j = TOps.Of(10), k = TOps.Of(11), l = TOps.Of(12);
        for (int step = 0; step < Steps; step++)
        {
            (a, b, c, d) = (TOps.Fma(x, x, a), TOps.Fma(x, x, b), TOps.Fma(x, x, c), TOps.Fma(x, x, d));
            (e, f, g, h) = (TOps.Fma(x, x, e), TOps.Fma(x, x, f), TOps.Fma(x, x, g), TOps.Fma(x, x, h));
            (i, j, k, l) = (TOps.Fma(x, x, i), TOps.Fma(x, x, j), TOps.Fma(x, x, k), TOps.Fma(x, x, l));
        }

        return TOps.Fma(TOps.Fma(a, b, c), TOps.Fma(d, e, f), TOps.Fma(TOps.Fma(g, h, i), TOps.Fma(j, k, l), x));
    }

    private interface IOps<TVector>
    {
        static abstract TVector Of(float value);

        static abstract TVector Fma(TVector left, TVector right, TVector sum);
    }

    private struct Wide : IOps<Vector512<float>>
    {
        public static Vector512<float> Of(float value) => Vector512.Create(value);

        public static Vector512<float> Fma(Vector512<float> left, Vector512<float> right, Vector512<float> sum) =>
            Vector512.MultiplyAddEstimate(left, right, sum);
    }

    private struct Portable : IOps<Vector<float>>
    {
        public static Vector<float> Of(float value) => new(value);

        public static Vector<float> Fma(Vector<float> left, Vector<float> right, Vector<float> sum) =>
            Vector.MultiplyAddEstimate(left, right, sum);
    }
}
