using System.Buffers;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>
/// A second opinion for a page of two values, from 5x5 contexts. Noisy contexts that wide seldom recur, but those of a roughly cleaned
/// page do, and they can tell a break in a stroke from the gap between two letters.
/// </summary>
/// <param name="observed">The samples to judge.</param>
/// <param name="cleaned">Where their surroundings are read.</param>
internal sealed class WideContextModel(StateMap observed, StateMap cleaned)
{
    /// <summary>A window is five columns of five bits, each set for the high end.</summary>
    private const int Window = (1 << 25) - 1;

    /// <summary>The bit of the sample that is judged.</summary>
    private const int Centre = 1 << 12;

    /// <summary>Contexts are counted in tables that so many bits index.</summary>
    private const int HashBits = 18;

    /// <summary>The parts of a window that make contexts, from the smallest. Where one is rare, the one before it stands in.</summary>
    private static readonly int[] Shapes =
        [0b00000_01110_01010_01110_00000, 0b00100_01110_11011_01110_00100, 0b01110_11111_11011_11111_01110, Window - Centre];

    private int[] _counts = [];

    /// <summary>Replaces the mask, given how often noise hits each end and the odds by which the picture must win.</summary>
    public void Judge(Mask mask, double lowRate, double highRate, double odds, ParallelOptions work)
    {
        _counts = ArrayPool<int>.Shared.Rent(Shapes.Length << (HashBits + 1));
        Array.Clear(_counts, 0, Shapes.Length << (HashBits + 1));
        Count(work.CancellationToken);
        float[] rates = [(float)lowRate, (float)highRate];
        float[] limits = [(float)ContextModel.Limit(lowRate, highRate, odds), (float)ContextModel.Limit(highRate, lowRate, odds)];
        Bands.Run(observed.Height, work, (top, bottom) => Flag(mask, top, bottom, rates, limits));
        ArrayPool<int>.Shared.Return(_counts);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Slot(int window, int shape) =>
        ((shape << HashBits) + (int)((uint)(window & Shapes[shape]) * 2654435761u >> (32 - HashBits))) * 2;

    [MethodImpl(Jit.Hot)]
    private void Count(CancellationToken cancellation)
    {
        int[] windows = new int[observed.Width];
        for (int y = 0; y < observed.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            Describe(y, windows);
            Span<byte> states = observed.Row(y);
            for (int x = 0; x < states.Length; x++)
            {
                for (int shape = 0; shape < Shapes.Length && windows[x] is not (0 or Window - Centre); shape++)
                {
                    _counts[Slot(windows[x], shape) + (states[x] == StateMap.At ? 0 : 1)]++;
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Flag(Mask mask, int top, int bottom, float[] rates, float[] limits)
    {
        const float ParentWeight = 8;
        int[] windows = new int[observed.Width];
        for (int y = top; y < bottom; y++)
        {
            Describe(y, windows);
            Span<byte> states = observed.Row(y), flags = mask.Row(y);
            for (int x = 0; x < states.Length; x++)
            {
                // The sample is left out of its own counts.
                int own = states[x] == StateMap.At ? 0 : 1;
                bool isPlain = windows[x] is 0 or Window - Centre;
                float rate = !isPlain ? 0.5f : (windows[x] & 1) == own ? 1 : 0;
                for (int shape = 0; shape < Shapes.Length && !isPlain; shape++)
                {
                    int slot = Slot(windows[x], shape);
                    rate = (_counts[slot + own] - 1 + (ParentWeight * rate)) / (_counts[slot] + _counts[slot + 1] - 1 + ParentWeight);
                }

                flags[x] = rates[own] > 0 && rate < limits[own] ? Mask.Set : (byte)0;
            }
        }
    }

    /// <summary>Outside the page, the nearest sample stands in.</summary>
    [MethodImpl(Jit.Hot)]
    private void Describe(int y, int[] windows)
    {
        byte[] states = cleaned.States;
        int RowAt(int offset) => cleaned.IndexOf(0, Math.Clamp(y + offset, 0, cleaned.Height - 1));
        int a = RowAt(-2), b = RowAt(-1), c = RowAt(0), d = RowAt(1), e = RowAt(2), window = 0;
        for (int x = -4; x < windows.Length; x++)
        {
            // The low end is bit 0 of a state, so the column is gathered inverted.
            int next = Math.Clamp(x + 2, 0, windows.Length - 1);
            int lows = (states[a + next] & 1) | ((states[b + next] & 1) << 1) | ((states[c + next] & 1) << 2)
                | ((states[d + next] & 1) << 3) | ((states[e + next] & 1) << 4);
            window = ((window << 5) | (lows ^ 0b11111)) & Window;
            windows[Math.Max(x, 0)] = window & ~Centre;
        }
    }
}
