using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Benchmarks.Quality;

/// <summary>The one peer and the measures that the catalogue and the metrics do not have.</summary>
internal static class Peers
{
    /// <summary>The usual despeckling of a bilevel page: small islands of ink go, and then small holes.</summary>
    public static RasterImage DropSpecks(RasterImage image, int largest)
    {
        Frame page = image.Frames[0];
        Plane plane = page.Color[0].Clone();
        foreach ((float tone, float other) in new[] { (page.Range.Min, page.Range.Max), (page.Range.Max, page.Range.Min) })
        {
            IEnumerable<int> small = Islands.Of(plane, largest, default).SelectMany(island => island);
            int[] pixels = [.. small.Where(pixel => plane[pixel % plane.Width, pixel / plane.Width] == tone)];
            Array.ForEach(pixels, pixel => plane[pixel % plane.Width, pixel / plane.Width] = other);
        }

        return image.With([page with { Color = [plane] }]);
    }

    /// <summary>The share of the first page's pixels that differ in any channel.</summary>
    public static double ShareChanged(RasterImage before, RasterImage after)
    {
        bool[] changed = new bool[before.Frames[0].PixelCount];
        for (int channel = 0; channel < before.Frames[0].Color.Count; channel++)
        {
            float[] first = Samples(before, channel), second = Samples(after, channel);
            for (int i = 0; i < changed.Length; i++)
            {
                changed[i] |= first[i] != second[i];
            }
        }

        return (double)changed.AsSpan().Count(true) / changed.Length;
    }

    public static float[] Samples(RasterImage image, int channel = 0)
    {
        float[] samples = new float[image.Frames[0].PixelCount];
        for (int y = 0; y < image.Height; y++)
        {
            image.Frames[0].Color[channel].ReadRow(0, y, samples.AsSpan(y * image.Width, image.Width));
        }

        return samples;
    }
}
