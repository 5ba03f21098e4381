using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Models;

/// <summary>The range of the samples that are not flagged, which a restoring network takes for black and white.</summary>
internal static class KnownRange
{
    /// <summary>Deep data often fills a sliver of its range, where the network would take all detail for faint.</summary>
    [MethodImpl(Jit.Hot)]
    public static SampleRange Of(Plane[] planes, Mask[] masks)
    {
        if (planes[0] is Plane<byte>)
        {
            return planes[0].Range;
        }

        float min = float.MaxValue, max = float.MinValue;
        float[] row = new float[planes[0].Width];
        for (int channel = 0; channel < planes.Length; channel++)
        {
            for (int y = 0; y < planes[0].Height; y++)
            {
                planes[channel].ReadRow(0, y, row);
                Span<byte> flags = masks[channel].Row(y);
                for (int x = 0; x < row.Length; x++)
                {
                    if ((row[x] < min || row[x] > max) && flags[x] == 0 && float.IsFinite(row[x]))
                    {
                        (min, max) = (Math.Min(min, row[x]), Math.Max(max, row[x]));
                    }
                }
            }
        }

        return min < max ? new SampleRange(min, max) : planes[0].Range;
    }
}
