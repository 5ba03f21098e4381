using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Dense.Judging;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>
/// Learns from the page itself which samples at one extreme are picture. Noise puts a sample there at a known rate whatever surrounds it,
/// so in surroundings where that happens far more often, such as along a line or inside a highlight, the picture is the likelier cause.
/// This is the discrete universal denoiser of Weissman, Ordentlich, Seroussi, Verdú and Weinberger (2005).
/// </summary>
/// <param name="observed">The samples to judge.</param>
/// <param name="others">Up to two other channels whose noise is independent.</param>
/// <param name="high">Which extreme.</param>
internal sealed class ContextModel(StateMap observed, StateMap[] others, bool high)
{
    /// <summary>
    /// A context starts with a bit for each of the 8 neighbours and of the 4 samples two steps away, set if that is at this end.
    /// Two bits for how near the rest come follow, and then two for the other channels.
    /// </summary>
    private const int PatternBits = 12;

    private const int PatternMask = (1 << PatternBits) - 1;

    /// <summary>The bits of the 8 neighbours.</summary>
    private const int Inner = 0xFF;

    /// <summary>Of a larger page, only about so many samples are counted.</summary>
    private const int LearningSamples = 1 << 22;

    /// <summary>The first guess at a family's rate counts as so many sites.</summary>
    private const double FamilyWeight = 12;

    /// <summary>The family's rate counts as so many sites of a context.</summary>
    private const double ContextWeight = 6;

    private static readonly byte[] BitCounts = CountBits();

    private readonly byte _at = StateMap.Bit(StateMap.At, high);
    private readonly int _contexts = (others.Length > 0 ? 12 : 4) << PatternBits;
    private byte[] _isNoise = [];

    /// <summary>How often an end must occur in a context for the picture to be the likelier cause.</summary>
    public static double Limit(double rate, double otherRate, double odds) =>
        rate + (Math.Max(0.01, 1 - rate - otherRate) * rate / (rate + ((1 - otherRate) / odds)));

    /// <summary>Decides for every context.</summary>
    /// <param name="rate">How often noise puts a sample at this end.</param>
    /// <param name="otherRate">How often it puts one at the other.</param>
    /// <param name="odds">The odds by which the picture must win.</param>
    /// <param name="caution">By how many standard errors the picture must win.</param>
    /// <param name="cancellation">Stops the count.</param>
    [MethodImpl(Jit.Hot)]
    public void Learn(double rate, double otherRate, double odds, double caution, CancellationToken cancellation)
    {
        int[] counts = ArrayPool<int>.Shared.Rent(2 * _contexts);
        Array.Clear(counts, 0, 2 * _contexts);
        Count(counts, cancellation);

        // A rare context leans on its family: all those with as many neighbours at this end.
        double[] families = new double[2 * (_contexts >> PatternBits) * (PatternBits + 1)];
        double remoteHits = 0, remoteSites = 0;
        for (int context = 0; context < _contexts; context++)
        {
            int hits = counts[(2 * context) + 1], sites = hits + counts[2 * context];
            if (sites > 0)
            {
                families[2 * Family(context)] += hits;
                families[(2 * Family(context)) + 1] += sites;
                if (context >> PatternBits == 1 && (context & Inner) == 0 && (context & PatternMask) != 0)
                {
                    (remoteHits, remoteSites) = (remoteHits + hits, remoteSites + sites);
                }
            }
        }

        // Where only part of the page is noisy, the rate there shows in samples whose fellows are near but not touching.
        rate = Math.Max(rate, remoteSites > 0 ? Math.Min((remoteHits - (3 * Math.Sqrt(remoteHits))) / remoteSites, 5 * rate) : 0);
        double limit = Limit(rate, otherRate, odds);
        _isNoise = new byte[_contexts];
        for (int context = 0; context < _contexts; context++)
        {
            int hits = counts[(2 * context) + 1];
            if (hits > 0 || observed.Width * (long)observed.Height > LearningSamples)
            {
                _isNoise[context] = LeastRate(context, hits, hits + counts[2 * context], families, rate, caution) > limit
                    ? (byte)0
                    : Mask.Set;
            }
        }

        ArrayPool<int>.Shared.Return(counts);
    }

    /// <summary>Adds the samples that are noise to a mask.</summary>
    [MethodImpl(Jit.Hot)]
    public void Flag(Mask mask, int top, int bottom)
    {
        ushort[] contexts = new ushort[observed.Width + StateMap.Slack];
        byte[] isNoise = _isNoise;
        Vector<byte> at = new(_at);
        for (int y = top; y < bottom; y++)
        {
            Describe(y, contexts);
            Span<byte> flags = mask.Row(y);
            for (int left = 0; left < flags.Length; left += Vector<byte>.Count)
            {
                ulong lanes = VectorMath<byte>.Bits(When(Lanes.Load(ref observed.States[0], observed.IndexOf(left, y)), at, Mask.Set));
                for (int x; lanes != 0 && (x = left + BitScan.Lowest(lanes)) < flags.Length; lanes &= lanes - 1)
                {
                    flags[x] |= isNoise[contexts[x]];
                }
            }
        }
    }

    private static byte[] CountBits()
    {
        byte[] counts = new byte[1 << PatternBits];
        for (int i = 1; i < counts.Length; i++)
        {
            counts[i] = (byte)(counts[i >> 1] + (i & 1));
        }

        return counts;
    }

    private static int Family(int context) => ((context >> PatternBits) * (PatternBits + 1)) + BitCounts[context & PatternMask];

    /// <summary>
    /// A cautious estimate of how often this end occurs in a context. The sample to be judged is left out, so that it cannot
    /// vouch for itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LeastRate(int context, int hits, int sites, double[] families, double rate, double caution)
    {
        int own = Math.Min(hits, 1), neighbours = BitCounts[context & PatternMask], family = 2 * Family(context);
        double prior = neighbours >= 5 + (14 * rate) ? 1 : rate;
        double familySites = families[family + 1] - own + FamilyWeight;
        double familyRate = (families[family] - own + (FamilyWeight * prior)) / familySites;
        double weight = sites - own + ContextWeight, estimate = (hits - own + (ContextWeight * familyRate)) / weight;
        return estimate - (caution * Math.Sqrt(estimate * (1 - estimate) / weight));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> When(Vector<byte> states, Vector<byte> bit, byte value) =>
        Vector.Equals(states & bit, bit) & new Vector<byte>(value);

    [MethodImpl(Jit.Hot)]
    private void Count(int[] counts, CancellationToken cancellation)
    {
        ushort[] contexts = new ushort[observed.Width + StateMap.Slack];
        int shift = high ? StateMap.HighShift : 0, step = 1 + (int)((((long)observed.Width * observed.Height) - 1) / LearningSamples);
        for (int first = 0; first < observed.Height; first += step)
        {
            cancellation.ThrowIfCancellationRequested();
            int y = Math.Min(observed.Height - 1, first + (int)(Sites.GoldenFraction(first) * step));
            Describe(y, contexts);
            Span<byte> states = observed.Row(y);
            for (int x = 0; x < states.Length; x++)
            {
                counts[(2 * contexts[x]) + ((states[x] >> shift) & 1)]++;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Describe(int y, ushort[] contexts)
    {
        nint stride = observed.Stride;
        Vector<byte> at = new(_at), between = new(StateMap.Between);
        Vector<byte> near = new(StateMap.Bit(StateMap.Near, high)), close = new(StateMap.Bit(StateMap.Close, high));
        for (int x = 0; x < observed.Width; x += Vector<byte>.Count)
        {
            int index = observed.IndexOf(x, y);
            ref byte here = ref observed.States[index];
            Vector<byte> a = Lanes.Load(ref here, -1), b = Lanes.Load(ref here, 1);
            Vector<byte> c = Lanes.Load(ref here, -stride), d = Lanes.Load(ref here, stride);
            Vector<byte> inner = When(a, at, 1) | When(b, at, 2) | When(c, at, 4) | When(d, at, 8), any = a | b | c | d;
            (a, b) = (Lanes.Load(ref here, -stride - 1), Lanes.Load(ref here, -stride + 1));
            (c, d) = (Lanes.Load(ref here, stride - 1), Lanes.Load(ref here, stride + 1));
            inner |= When(a, at, 16) | When(b, at, 32) | When(c, at, 64) | When(d, at, 128);
            any |= a | b | c | d;
            Vector<byte> outer = When(Lanes.Load(ref here, -2), at, 1) | When(Lanes.Load(ref here, 2), at, 2)
                | When(Lanes.Load(ref here, -2 * stride), at, 4) | When(Lanes.Load(ref here, 2 * stride), at, 8);
            outer += When(any, between, 16) + When(any, near, 16) + When(any, close, 16);
            foreach (StateMap other in others)
            {
                outer += When(Lanes.Load(ref other.States[0], index), at, 64);
            }

            Vector.Widen(inner, out Vector<ushort> innerFirst, out Vector<ushort> innerSecond);
            Vector.Widen(outer, out Vector<ushort> outerFirst, out Vector<ushort> outerSecond);
            Lanes.Store(innerFirst + (outerFirst * new Vector<ushort>(256)), ref contexts[0], x);
            Lanes.Store(innerSecond + (outerSecond * new Vector<ushort>(256)), ref contexts[0], x + Vector<ushort>.Count);
        }
    }
}
