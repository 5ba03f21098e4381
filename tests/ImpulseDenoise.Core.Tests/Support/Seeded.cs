using CsCheck;

namespace ImpulseDenoise.Tests.Support;

internal static class Seeded
{
    /// <summary>CsCheck seeds only its first case, so each case is given a seed of its own.</summary>
    public static void Repeat(int cases, Action<string> sample)
    {
        for (uint seed = 1; seed <= cases; seed++)
        {
            sample(new PCG(seed, seed).ToString());
        }
    }
}
