using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Codecs.Jpeg;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>
/// Tells from the pixels alone whether impulses have been through JPEG. An impulse fills every frequency of its block;
/// JPEG rounds many of the highest to zero, and that shows only in blocks on its own grid.
/// </summary>
internal static class JpegGrid
{
    private const int Block = 8;

    /// <summary>So many blocks with a spike are looked at.</summary>
    private const int SampledBlocks = 400;

    /// <summary>Frequencies from this one on, both across and down, are high.</summary>
    private const int FirstHigh = 4;

    /// <summary>For comparison, blocks are also cut this far off the grid.</summary>
    private const int OffGrid = 3;

    /// <summary>Blocks on the grid must have this many times the zeros of those off it.</summary>
    private const double Excess = 1.3;

    /// <summary>In 8-bit levels: a spike's least height.</summary>
    private const float Spike = 40;

    /// <summary>In 8-bit levels: how far clipping after decoding can move a zero.</summary>
    private const float NearZero = 2.5f;

    public static bool HasQuantisedImpulses(Frame frame, UsedLevels levels)
    {
        // JPEG holds 8 bits, so finer data has not been through it.
        if (levels.IsDeep)
        {
            return false;
        }

        Rate aligned = Zeros(frame, levels, 0), shifted = Zeros(frame, levels, OffGrid);
        return aligned.AtLeast > Excess * shifted.AtMost;
    }

    /// <summary>The share of high frequencies that are about zero, in blocks that hold a spike.</summary>
    [MethodImpl(Jit.Hot)]
    private static Rate Zeros(Frame frame, UsedLevels levels, int shift)
    {
        int columns = (frame.Width - shift) / Block, blocks = columns * ((frame.Height - shift) / Block), found = 0;
        float[] luma = new float[Block * Block], row = new float[Block];
        float[] weights = frame.Model == ColorModel.Rgb ? [0.299f, 0.587f, 0.114f] : [1];
        Rate zeros = default;
        for (int visit = 0; visit < Math.Min(blocks, 8 * SampledBlocks) && found < SampledBlocks; visit++)
        {
            // A large prime stride visits every block once, in scattered order.
            int block = (int)(visit * 1_000_003L % blocks);
            Array.Clear(luma, 0, luma.Length);
            for (int line = 0; line < Block * weights.Length; line++)
            {
                int left = (block % columns * Block) + shift, top = (block / columns * Block) + shift;
                frame.Color[line / Block].ReadRow(left, top + (line % Block), row);
                for (int x = 0; x < Block; x++)
                {
                    luma[(line % Block * Block) + x] += weights[line / Block] * row[x] * byte.MaxValue / levels.Span;
                }
            }

            if (HasSpike(luma))
            {
                found++;
                zeros += HighZeros(luma);
            }
        }

        return zeros;
    }

    private static bool HasSpike(float[] luma)
    {
        for (int i = Block; i < Block * (Block - 1); i++)
        {
            if (i % Block is > 0 and < Block - 1
                && (luma[i] - Math.Max(Math.Max(luma[i - 1], luma[i + 1]), Math.Max(luma[i - Block], luma[i + Block])) > Spike
                    || Math.Min(Math.Min(luma[i - 1], luma[i + 1]), Math.Min(luma[i - Block], luma[i + Block])) - luma[i] > Spike))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Jit.Hot)]
    private static Rate HighZeros(float[] luma)
    {
        Span<float> frequencies = stackalloc float[Block * Block];
        Dct.Forward.Apply(luma, frequencies);
        int zeros = 0;
        for (int i = FirstHigh * Block; i < frequencies.Length; i++)
        {
            zeros += i % Block >= FirstHigh && Math.Abs(frequencies[i]) < NearZero ? 1 : 0;
        }

        return new(zeros, (Block - FirstHigh) * (Block - FirstHigh));
    }
}
