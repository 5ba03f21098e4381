using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Filling;

internal static class Patch
{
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
        for (int i = 0; i < mask.Flags.Length; i++)
        {
            if (mask.Flags[i] != 0)
            {
                result.Samples[i] = source.Samples[i];
            }
        }

        return result;
    }
}
