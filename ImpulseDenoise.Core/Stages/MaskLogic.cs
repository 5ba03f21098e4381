using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Stages;

/// <summary>New masks from pairs of the same size.</summary>
internal static class MaskLogic
{
    public static Mask And(Mask first, Mask second) => Combine(first, second, 0, 0);

    public static Mask AndNot(Mask first, Mask second) => Combine(first, second, 0, Mask.Set);

    public static Mask Or(Mask first, Mask second) => Combine(first, second, Mask.Set, Mask.Set);

    /// <summary>For each channel, the samples that differ.</summary>
    [MethodImpl(Jit.Hot)]
    public static Mask[] Differences(Frame before, Frame after)
    {
        Mask[] masks = [.. before.Color.Select(_ => new Mask(before.Width, before.Height))];
        float[] first = new float[before.Width], second = new float[before.Width];
        for (int channel = 0; channel < masks.Length; channel++)
        {
            for (int y = 0; y < before.Height; y++)
            {
                if (before.Color[channel].RowBytes(y).SequenceEqual(after.Color[channel].RowBytes(y)) && !before.Color[channel].IsFloat)
                {
                    continue;
                }

                before.Color[channel].ReadRow(0, y, first);
                after.Color[channel].ReadRow(0, y, second);
                Span<byte> flags = masks[channel].Row(y);
                for (int x = 0; x < flags.Length; x++)
                {
                    flags[x] = first[x] == second[x] ? (byte)0 : Mask.Set;
                }
            }
        }

        return masks;
    }

    /// <summary>Joins the masks by "and", each turned over by its byte, and turns the result over with the first.</summary>
    [MethodImpl(Jit.Hot)]
    private static Mask Combine(Mask first, Mask second, byte turnFirst, byte turnSecond)
    {
        byte[] a = first.Flags, b = second.Flags, joined = Buffers.Uninitialized<byte>(a.Length);
        Vector<byte> turnA = new(turnFirst), turnB = new(turnSecond);
        int i = 0;
        for (; i <= a.Length - Vector<byte>.Count; i += Vector<byte>.Count)
        {
            Lanes.Store(((Lanes.Load(ref a[0], i) ^ turnA) & (Lanes.Load(ref b[0], i) ^ turnB)) ^ turnA, ref joined[0], i);
        }

        for (; i < a.Length; i++)
        {
            joined[i] = (byte)(((a[i] ^ turnFirst) & (b[i] ^ turnSecond)) ^ turnFirst);
        }

        return new(first.Width, first.Height, joined);
    }
}
