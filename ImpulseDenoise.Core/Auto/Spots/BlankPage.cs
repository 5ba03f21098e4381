using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>A page with nothing on it but a few specks has no detail to lose, and needs no judge, however small or thin it is.</summary>
internal static class BlankPage
{
    /// <summary>On the 8-bit scale: how far the ground strays from its median, and how far a speck must.</summary>
    private const int Ground = 16, Speck = 64;

    /// <summary>More specks than this could be a drawing.</summary>
    private const int MostSpecks = 4, LargestSpeck = 9;

    private const int Sampled = 255;

    public static Verdict? Examine(Page page)
    {
        // The defects of a sensor's own data can all be faint beside its scale.
        if (!page.IsFinished && !page.IsTiny && !page.Levels.IsTwoValued)
        {
            return null;
        }

        Frame frame = page.Frame;
        Mask[] masks = new Mask[frame.Color.Count];
        HashSet<int> pixels = [];
        bool areAtEnds = true;
        for (int channel = 0; channel < masks.Length; channel++)
        {
            if (frame.NoData is not null || Deviants(frame.Color[channel], page.Criteria) is not { } deviants)
            {
                return null;
            }

            masks[channel] = new(frame.Width, frame.Height);
            foreach (int pixel in deviants)
            {
                float value = frame.Color[channel][pixel % frame.Width, pixel / frame.Width];
                areAtEnds &= value == frame.Range.Min || value == frame.Range.Max;
                masks[channel].Flags[pixel] = Mask.Set;
                pixels.Add(pixel);
            }
        }

        if (pixels.Count == 0 || 3 * pixels.Count > frame.PixelCount || CountSpecks(frame, pixels) is not (int specks and <= MostSpecks))
        {
            return null;
        }

        NoiseModel atEnds = page.IsBilevel ? NoiseModel.Speckle : NoiseModel.SaltAndPepper;
        string reason = $"The page is blank but for {Wording.Count(specks, "sharp speck")}.";
        return new Verdict.Found(new(areAtEnds ? atEnds : NoiseModel.HotPixels, page.ShareOf(masks), reason), masks);
    }

    /// <summary>The samples far from the ground, or null if there are many, or any that are neither ground nor far from it.</summary>
    private static List<int>? Deviants(Plane plane, Criteria criteria)
    {
        int stride = (plane.Length / Sampled) | 1;
        float[] sample =
            [.. Enumerable.Range(0, plane.Length / stride).Select(i => plane[i * stride % plane.Width, i * stride / plane.Width])];
        Array.Sort(sample);
        float median = sample[sample.Length / 2], ground = plane.Range.FromLevels(Ground), far = plane.Range.FromLevels(Speck);
        List<int> deviants = [];
        float[] row = new float[plane.Width];
        for (int y = 0; y < plane.Height; y++)
        {
            plane.ReadRow(0, y, row);
            for (int x = 0; x < row.Length; x++)
            {
                float distance = Math.Abs(row[x] - median);
                if (distance > ground)
                {
                    if (distance < far || deviants.Count == MostSpecks * LargestSpeck || !criteria.Allows(row[x] > median))
                    {
                        return null;
                    }

                    deviants.Add((y * plane.Width) + x);
                }
            }
        }

        return deviants;
    }

    /// <summary>Null if any is too large for a speck.</summary>
    private static int? CountSpecks(Frame frame, HashSet<int> pixels)
    {
        var blob = new Blob(frame.Width, frame.Height);
        int specks = 0;
        for (; pixels.Count > 0; specks++)
        {
            int first = pixels.First();
            bool IsSpeck(int x, int y) => pixels.Contains((y * frame.Width) + x);
            if (blob.Grow(first % frame.Width, first / frame.Width, LargestSpeck, IsSpeck) is not { } speck)
            {
                return null;
            }

            pixels.ExceptWith(speck);
        }

        return specks;
    }
}
