using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Judging;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Finding;

/// <summary>Finds every speck, faint ones included, on a page that is known to have them.</summary>
/// <param name="frame">The page.</param>
/// <param name="levels">Its scale.</param>
/// <param name="criteria">The user's overrides.</param>
/// <param name="onlyExtremes">Whether the specks are known to be black or white, which is evidence in itself.</param>
internal sealed class HotPixelFinder(Frame frame, UsedLevels levels, Criteria criteria, bool onlyExtremes = false)
{
    private const int Margin = 3, Block = 32;

    /// <summary>Normal grain passes this many deviations about once in ten million samples; a finished picture's texture has longer tails.</summary>
    private float Deviations => (onlyExtremes ? 4 : levels.IsDeep ? 5.5f : 8) * criteria.Strictness;

    public Mask[] Find(ParallelOptions work) => [.. frame.Color.Select((_, channel) =>
    {
        // A speck may reach into the next band, but threads only ever set flags, so their order does not matter.
        var mask = new Mask(frame.Width, frame.Height);
        Bands.Run(frame.Height, work, (top, bottom) => Search(channel, mask, top, bottom), Block);
        return mask;
    })];

    /// <summary>The robust deviation of a block, from steps over two pixels, since neighbours share much of their grain.</summary>
    private static float Grain(float[] band, int stride, int left, int width, int height, float[] steps)
    {
        int count = 0;
        for (int y = 0; y < height; y += 2)
        {
            for (int x = y / 2 % 4; x < width; x += 4)
            {
                int i = ((y + Margin) * stride) + Margin + left + x;
                steps[count++] = Math.Abs(band[i] - band[i + 2]);
            }
        }

        Array.Sort(steps, 0, count);
        return steps[count / 2] / 0.954f;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPeak(float[] band, int i, int stride, float sign, float height)
    {
        float own = sign * band[i], foot = own - height;
        int below = (sign * band[i - Margin] < foot ? 1 : 0) + (sign * band[i + Margin] < foot ? 1 : 0)
            + (sign * band[i - (Margin * stride)] < foot ? 1 : 0) + (sign * band[i + (Margin * stride)] < foot ? 1 : 0);
        return below >= 2 && own >= sign * band[i - 1] && own >= sign * band[i + 1] && own >= sign * band[i - stride] && own >= sign * band[i + stride];
    }

    [MethodImpl(Jit.Hot)]
    private void Search(int channel, Mask mask, int top, int bottom)
    {
        int stride = frame.Width + (2 * Margin);
        float[] band = new float[stride * (bottom - top + (2 * Margin))], steps = new float[Block * Block / 8];
        for (int y = top - Margin; y < bottom + Margin; y++)
        {
            frame.Color[channel].ReadRow(-Margin, y, band.AsSpan((y - top + Margin) * stride, stride));
        }

        var probe = new SpeckProbe(frame, channel, levels, SpeckCensus.LargestSpeck(levels, criteria));
        for (int left = 0; left < frame.Width; left += Block)
        {
            int width = Math.Min(Block, frame.Width - left);
            float grain = Grain(band, stride, left, width, bottom - top, steps), height = 0.7f * Deviations * Math.Max(grain, levels.Step);
            for (int y = top; y < bottom; y++)
            {
                for (int x = left, i = ((y - top + Margin) * stride) + Margin + left; x < left + width; x++, i++)
                {
                    if (onlyExtremes && band[i] != levels.Low && band[i] != levels.High)
                    {
                        continue;
                    }

                    bool high = criteria.High && IsPeak(band, i, stride, 1, height);
                    if ((high || (criteria.Low && IsPeak(band, i, stride, -1, height)))
                        && probe.Examine(x, y, high, Deviations, grain) is { } speck && IsDefect(speck, probe))
                    {
                        Array.ForEach(speck.Pixels, pixel => mask.Flags[pixel] = Mask.Set);
                    }
                }
            }
        }
    }

    /// <summary>Spares what is blurred like a star, and what is dark or drawn and stands near ink like a full stop.</summary>
    private bool IsDefect(Speck speck, SpeckProbe probe) =>
        speck.Sharpness >= 0.65 * Math.Min(1, criteria.Strictness)
        && (levels.IsDeep || criteria.MaxSpeckSize is not null || speck.Fullness >= 0.6 * criteria.Strictness)
        && (speck.Pixels.Length == 1 || (speck.IsHigh && speck.Grain > 0) || criteria.MaxSpeckSize is not null || probe.IsLonely(speck, speck.Pixels));
}
