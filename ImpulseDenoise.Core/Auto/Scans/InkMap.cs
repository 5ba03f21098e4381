using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>How much ink each pixel of a scan holds: 0 for paper, however it is shaded or tinted, and up to 255.</summary>
internal static class InkMap
{
    /// <summary>The side of the districts in which the paper's shade is measured.</summary>
    private const int District = 32;

    /// <summary>Paper is nowhere darker than this share of its usual shade; what is, is print.</summary>
    private const float DarkestPaper = 0.7f;

    /// <summary>Ink is as dark as this share of the page, and at least so many levels darker than paper.</summary>
    private const double InkQuantile = 0.005;
    private const int LeastContrast = 64;

    /// <summary>What is fainter than this share of the ink, or than this many median steps of the paper's grain, is paper.</summary>
    private const float Faintest = 0.13f, GrainSteps = 4.5f;

    public static Plane<byte> Of(Page page)
    {
        SampleRange shown = page.Levels.IsTwoValued ? new(page.Levels.Low, page.Levels.High) : page.Shown;
        Plane<byte> light = Darkest(Rendition.Of(page.Frame, shown));
        int[] shades = Histogram(light, new Area(0, 0, light.Width, light.Height));
        var ink = new Plane<byte>(light.Width, light.Height, SampleRange.Byte);
        if (page.Levels.IsTwoValued)
        {
            // The commoner tone is the paper, on a negative too.
            byte paper = Quantile(shades, 0.5) == 0 ? (byte)0 : byte.MaxValue;
            byte[] scale = [.. Enumerable.Range(0, 256).Select(level => (byte)(level ^ paper))];
            Translate(light, ink, new Area(0, 0, light.Width, light.Height), scale);
            return ink;
        }

        int columns = (light.Width + District - 1) / District, rows = (light.Height + District - 1) / District;
        int[] medians = new int[columns * rows];
        Tiles.Run(light.Width, light.Height, District, page.Work, area =>
            medians[(area.Y / District * columns) + (area.X / District)] = Quantile(Histogram(light, area), 0.5));
        int usual = medians.OrderBy(shade => shade).ElementAt(3 * medians.Length / 4);
        float contrast = Math.Max(LeastContrast, usual - Quantile(shades, InkQuantile));
        float faintest = Math.Max(Faintest * contrast, GrainSteps * Grain(light));
        byte[][] scales = [.. Enumerable.Range(0, 256).Select(paper => Scale(paper, faintest, contrast))];
        Tiles.Run(light.Width, light.Height, District, page.Work, area =>
        {
            int paper = Lightest(medians, columns, area.X / District, area.Y / District);
            Translate(light, ink, area, scales[Math.Max(paper, (int)(DarkestPaper * usual))]);
        });
        return ink;
    }

    private static byte[] Scale(int paper, float faintest, float contrast)
    {
        byte[] scale = new byte[256];
        for (int level = 0; paper - level > faintest && level < scale.Length; level++)
        {
            scale[level] = (byte)(byte.MaxValue * Math.Min(1, (paper - level) / contrast));
        }

        return scale;
    }

    /// <summary>Of a district and those round it, since one may be full of print.</summary>
    private static int Lightest(int[] medians, int columns, int column, int row)
    {
        int lightest = 0;
        for (int y = Math.Max(0, row - 1); y <= row + 1 && y < medians.Length / columns; y++)
        {
            for (int x = Math.Max(0, column - 1); x <= column + 1 && x < columns; x++)
            {
                lightest = Math.Max(lightest, medians[(y * columns) + x]);
            }
        }

        return lightest;
    }

    [MethodImpl(Jit.Hot)]
    private static Plane<byte> Darkest(Plane<byte>[] channels)
    {
        Plane<byte> darkest = channels.Length == 1 ? channels[0] : channels[0].Copy();
        foreach (byte[] samples in channels.Skip(1).Select(channel => channel.Samples))
        {
            for (int i = 0; i < samples.Length; i++)
            {
                darkest.Samples[i] = Math.Min(darkest.Samples[i], samples[i]);
            }
        }

        return darkest;
    }

    [MethodImpl(Jit.Hot)]
    private static int[] Histogram(Plane<byte> plane, Area area)
    {
        int[] counts = new int[256];
        for (int y = area.Y; y < area.Bottom; y += 2)
        {
            Span<byte> row = plane.Row(y).Slice(area.X, area.Width);
            for (int x = 0; x < row.Length; x += 2)
            {
                counts[row[x]]++;
            }
        }

        return counts;
    }

    private static int Grain(Plane<byte> plane)
    {
        const int Sampled = 16384;
        int[] steps = new int[256];
        for (int i = 2; i < plane.Length; i += (plane.Length / Sampled) | 1)
        {
            steps[Math.Abs(plane.Samples[i] - plane.Samples[i - 2])]++;
        }

        return Quantile(steps, 0.5);
    }

    private static int Quantile(int[] counts, double share)
    {
        int level = 0;
        for (double left = (share * counts.Sum()) - counts[0]; left > 0; left -= counts[level])
        {
            level++;
        }

        return level;
    }

    [MethodImpl(Jit.Hot)]
    private static void Translate(Plane<byte> light, Plane<byte> ink, Area area, byte[] scale)
    {
        for (int y = area.Y; y < area.Bottom; y++)
        {
            Span<byte> from = light.Row(y).Slice(area.X, area.Width), to = ink.Row(y).Slice(area.X, area.Width);
            for (int x = 0; x < from.Length; x++)
            {
                to[x] = scale[from[x]];
            }
        }
    }
}
