using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Png;

/// <summary>A tRNS chunk that names one colour as transparent, which the image shows as an alpha plane.</summary>
internal static class PngColorKey
{
    public static Plane ToAlpha(IReadOnlyList<Plane> color, byte[] chunk)
    {
        Plane alpha = color[0].Blank(color[0].Width, color[0].Height);
        int[] key = Parse(chunk, color);
        for (int y = 0; y < alpha.Height; y++)
        {
            for (int x = 0; x < alpha.Width; x++)
            {
                alpha[x, y] = Matches(color, key, x, y) ? 0 : alpha.Range.Max;
            }
        }

        return alpha;
    }

    /// <summary>Colour planes in which exactly the transparent pixels have the key's colour, whatever a repair did to them.</summary>
    public static Plane[] Apply(Frame frame, byte[] chunk, WriteJob job)
    {
        Plane[] color = [.. frame.Color.Select(plane => plane.Clone())];
        int[] key = Parse(chunk, color);
        int last = key.Length - 1;
        for (int y = 0; y < frame.Height; y++)
        {
            for (int x = 0; x < frame.Width; x++)
            {
                if (frame.Alpha![x, y] == 0)
                {
                    for (int channel = 0; channel <= last; channel++)
                    {
                        color[channel][x, y] = key[channel];
                    }
                }
                else if (Matches(color, key, x, y))
                {
                    color[last][x, y] = key[last] == 0 ? 1 : key[last] - 1;
                    job.Warn("Some pixels took the colour that marks transparency, and were moved by one level to stay opaque.");
                }
            }
        }

        return color;
    }

    private static int[] Parse(byte[] chunk, IReadOnlyList<Plane> color) =>
        [.. color.Select((plane, channel) => chunk.U16(2 * channel, true) & (int)plane.Range.Max)];

    private static bool Matches(IReadOnlyList<Plane> color, int[] key, int x, int y) =>
        color[0][x, y] == key[0] && (key.Length == 1 || (color[1][x, y] == key[1] && color[2][x, y] == key[2]));
}
