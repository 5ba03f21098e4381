namespace ImpulseDenoise.Noise;

/// <summary>Random numbers that are a hash of a position, so that no order of work can change them.</summary>
/// <param name="Bits">The state that the next draw comes from.</param>
internal readonly record struct Draws(ulong Bits)
{
    // SplitMix64's increment and finaliser (Steele, Lea and Flood, 2014).
    private const ulong Gamma = 0x9E3779B97F4A7C15;

    /// <summary>From 0 up to 1.</summary>
    public double Uniform => (long)(Bits >> 11) * (1.0 / (1L << 53));

    public Draws Next => new(Mix(Bits));

    /// <summary>A draw that is independent of <see cref="Next"/>.</summary>
    public Draws Other => new(Mix(~Bits));

    public static Draws For(int seed, int page, int channel) => new(Mix(Mix(Mix((uint)seed) + (ulong)page) + (ulong)channel));

    public Draws At(int position) => new(Mix(Bits + (Gamma * (ulong)position)));

    private static ulong Mix(ulong state)
    {
        state += Gamma;
        state = (state ^ (state >> 30)) * 0xBF58476D1CE4E5B9;
        state = (state ^ (state >> 27)) * 0x94D049BB133111EB;
        return state ^ (state >> 31);
    }
}
