using System.Runtime.CompilerServices;

namespace ImpulseDenoise;

internal static class Jit
{
    /// <summary>
    /// AggressiveOptimization, which .NET Framework has no name for. Vector loops need it: their first,
    /// unoptimised tier is many times slower, and a one-off command ends before the second arrives.
    /// Inlined, such a loop would be compiled again with each tier of its caller, and once with counters in it.
    /// </summary>
    public const MethodImplOptions Hot = Early | MethodImplOptions.NoInlining;

    /// <summary>The same for a small method that may be inlined. Code that is generic over the sample type is never precompiled.</summary>
    public const MethodImplOptions Early = (MethodImplOptions)0x200;
}
