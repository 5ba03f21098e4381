using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>How much ink each pixel of a scan holds: 0 for paper, however it is shaded or tinted, and up to 255.</summary>
internal static class InkMap
{
    /// <summary>The side of the blocks in which the paper's shade is measured.</summary>
    private const int Block = 4;

    /// <summary>A dark area that reaches further than this many blocks from its middle is a shade of the paper, as in a table.</summary>
    private const int WidestStroke = 2;

    /// <summary>Paper is nowhere darker than this share of its usual shade; what is, is print.</summary>
    private const float DarkestPaper = 0.6f;

    /// <summary>Full ink is as dark as the darkest pixels that make up this share of the page.</summary>
    private const double InkQuantile = 0.005;

    /// <summary>This share of a page's pixels may be darker than its print.</summary>
    private const double StrayShare = 0.0002;

    /// <summary>Full ink is at least this many levels darker than paper, even on a blank sheet.</summary>
    private const int LeastContrast = 96;

    /// <summary>What is fainter than this share of full ink is paper.</summary>
    private const float Faintest = 0.13f;

    /// <summary>So is what lies within this many median steps of the paper's grain.</summary>
    private const float GrainSteps = 4.5f;

    /// <summary>The pixels from which the page's shades and grain are measured.</summary>
    private const int Sampled = 32768;

    private const int Levels = 256;

    /// <summary>Ink of any colour counts in full.</summary>
    public static Plane<byte> Of(Page page) => Of(page, [Darkest(Channels(page, page.Frame))])[0];

    /// <summary>The middle one of the three channels of the page or of a repair of it, which noise in one channel does not move.</summary>
    public static Plane<byte> SteadyLight(Page page, Frame frame)
    {
        Plane<byte>[] channels = Channels(page, frame);
        if (channels.Length == 1)
        {
            return channels[0];
        }

        Plane<byte> middle = channels[0].Copy(), darker = Darkest([channels[0], channels[1]]);
        ByteRows.Lighten(middle.Samples, channels[1].Samples);
        ByteRows.Darken(middle.Samples, channels[2].Samples);
        ByteRows.Lighten(middle.Samples, darker.Samples);
        return middle;
    }

    /// <summary>The level of the darkest print, stray pixels aside.</summary>
    public static int DarkestPrint(Plane<byte> light) => Quantile(Histogram(light.Samples), StrayShare);

    /// <summary>The ink of each version of a page, all measured against the paper and the print of the first.</summary>
    public static Plane<byte>[] Of(Page page, Plane<byte>[] versions)
    {
        Plane<byte> light = versions[0];
        Plane<byte> PlaneOf(byte[] ink) => new(light.Width, light.Height, SampleRange.Byte, ink);
        if (page.Levels.IsTwoValued)
        {
            // The commoner tone is the paper, on a negative too.
            byte commoner = (byte)Quantile(Histogram(light.Samples), 0.5);
            return Array.ConvertAll(versions, version => PlaneOf(ByteRows.Outside(version.Samples, commoner, commoner)));
        }

        int columns = (light.Width + Block - 1) / Block, rows = (light.Height + Block - 1) / Block;
        byte[] means = new byte[columns * rows];
        Bands.Run(rows, page.Work, (top, bottom) => Average(light, means, columns, top, bottom));

        // Lightening wipes out the print. Darkening by one block more keeps the edge of a shaded area from passing for ink.
        byte[] paper = ByteRows.Darkest(ByteRows.Lightest(means, columns, WidestStroke), columns, WidestStroke + 1);
        int usual = Quantile(Histogram(paper), 0.75);
        float contrast = Math.Max(LeastContrast, usual - Quantile(Histogram(light.Samples), InkQuantile));
        byte[] scales = Scales(usual, Math.Max(Faintest * contrast, GrainSteps * Grain(light)), contrast);
        return Array.ConvertAll(versions, version =>
        {
            Plane<byte> ink = PlaneOf(Buffers.Uninitialized<byte>(light.Length));
            Bands.Run(light.Height, page.Work, (top, bottom) => Translate(version, ink, paper, scales, top, bottom));
            return ink;
        });
    }

    private static Plane<byte>[] Channels(Page page, Frame frame) => page.Levels.IsTwoValued && frame.Color is [Plane<byte> only]
        ? [only]
        : Rendition.Of(frame, page.Levels.IsTwoValued ? new(page.Levels.Low, page.Levels.High) : page.Shown);

    /// <summary>The ink of each level, for each shade of paper in turn.</summary>
    [MethodImpl(Jit.Hot)]
    private static byte[] Scales(int usual, float faintest, float contrast)
    {
        byte[] scales = new byte[Levels * Levels];
        for (int shade = 0; shade < Levels; shade++)
        {
            int paper = Math.Max(shade, (int)(DarkestPaper * usual));
            for (int level = 0; paper - level > faintest; level++)
            {
                scales[(shade * Levels) + level] = (byte)(byte.MaxValue * Math.Min(1, (paper - level) / contrast));
            }
        }

        return scales;
    }

    private static Plane<byte> Darkest(Plane<byte>[] channels)
    {
        Plane<byte> darkest = channels.Length == 1 ? channels[0] : channels[0].Copy();
        foreach (Plane<byte> channel in channels.Skip(1))
        {
            ByteRows.Darken(darkest.Samples, channel.Samples);
        }

        return darkest;
    }

    [MethodImpl(Jit.Hot)]
    private static void Average(Plane<byte> light, byte[] means, int columns, int top, int bottom)
    {
        int[] sums = new int[columns];
        for (int row = top; row < bottom; row++)
        {
            Array.Clear(sums, 0, columns);
            int height = Math.Min(Block, light.Height - (row * Block));
            for (int y = 0; y < height; y++)
            {
                Span<byte> pixels = light.Row((row * Block) + y);
                int x = 0;
                for (; x + Block <= pixels.Length; x += Block)
                {
                    sums[x / Block] += pixels[x] + pixels[x + 1] + pixels[x + 2] + pixels[x + 3];
                }

                sums[columns - 1] += x < pixels.Length ? Block * pixels[x] : 0;
            }

            for (int column = 0; column < columns; column++)
            {
                means[(row * columns) + column] = (byte)(sums[column] / (Block * height));
            }
        }
    }

    /// <summary>How many of an even sample of the pixels have each level.</summary>
    [MethodImpl(Jit.Hot)]
    public static int[] Histogram(byte[] samples)
    {
        int[] counts = new int[Levels];
        for (int i = 0, step = (samples.Length / Sampled) | 1; i < samples.Length; i += step)
        {
            counts[samples[i]]++;
        }

        return counts;
    }

    private static int Grain(Plane<byte> plane)
    {
        int[] steps = new int[Levels];
        for (int i = 2; i < plane.Length; i += (plane.Length / Sampled) | 1)
        {
            steps[Math.Abs(plane.Samples[i] - plane.Samples[i - 2])]++;
        }

        return Quantile(steps, 0.5);
    }

    /// <summary>The least level at or under which this share of the counts lie.</summary>
    public static int Quantile(int[] counts, double share)
    {
        int level = 0;
        for (double left = (share * counts.Sum()) - counts[0]; left > 0; left -= counts[level])
        {
            level++;
        }

        return level;
    }

    [MethodImpl(Jit.Hot)]
    private static void Translate(Plane<byte> light, Plane<byte> ink, byte[] paper, byte[] scales, int top, int bottom)
    {
        int columns = (light.Width + Block - 1) / Block;
        for (int y = top; y < bottom; y++)
        {
            Span<byte> from = light.Row(y), to = ink.Row(y), shades = paper.AsSpan(y / Block * columns, columns);
            for (int x = 0; x < from.Length; x++)
            {
                to[x] = scales[(shades[x / Block] * Levels) + from[x]];
            }
        }
    }
}
