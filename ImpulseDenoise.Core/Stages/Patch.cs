using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Stages;

internal static class Patch
{
    /// <summary>Runs of this length without a flag are passed over at once.</summary>
    private const int Run = 256;

    /// <summary>The page with its flagged samples taken from another of the same size and type.</summary>
    public static Frame Flagged(Frame frame, Frame source, IReadOnlyList<Mask> masks) => frame with
    {
        Color = [.. frame.Color.Select<Plane, Plane>((plane, channel) => plane switch
        {
            Plane<byte> bytes => Flagged(bytes, (Plane<byte>)source.Color[channel], masks[channel]),
            Plane<ushort> words => Flagged(words, (Plane<ushort>)source.Color[channel], masks[channel]),
            _ => Flagged((Plane<float>)plane, (Plane<float>)source.Color[channel], masks[channel]),
        })],
    };

    [MethodImpl(Jit.Hot)]
    private static Plane<T> Flagged<T>(Plane<T> plane, Plane<T> source, Mask mask) where T : unmanaged
    {
        Plane<T> result = plane.Copy();
        ref T target = ref result.Samples[0], patch = ref source.Samples[0];
        byte[] flags = mask.Flags;
        for (int start = 0; start < flags.Length; start += Run)
        {
            int end = Math.Min(flags.Length, start + Run), first = flags.AsSpan(start, end - start).IndexOf(Mask.Set);
            for (int i = first < 0 ? end : start + first; i < end; i++)
            {
                Unsafe.Add(ref target, i) = flags[i] != 0 ? Unsafe.Add(ref patch, i) : Unsafe.Add(ref target, i);
            }
        }

        return result;
    }
}
