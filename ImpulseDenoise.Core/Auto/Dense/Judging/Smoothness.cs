using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>
/// Tells a small test card or crop from an icon. Under its specks the first is flat or gently shaded, while an icon is all outline.
/// </summary>
internal static class Smoothness
{
    /// <summary>The judge has only a few distinct tiles of a page that is no larger than this.</summary>
    private const int MostPixels = 100 * 100;

    /// <summary>The page is smooth if under this share of it has a step between wide medians.</summary>
    private const double MostSteps = 0.04;

    /// <summary>A step is this many 8-bit levels.</summary>
    private const double Step = 24;

    public static unsafe bool IsSmallAndSmooth(Page page, Plane<byte>[] shown)
    {
        if (page.Frame.PixelCount > MostPixels || page.Frame.NoData is not null || page.Levels.IsTwoValued)
        {
            return false;
        }

        (int width, int height, int steps) = (page.Frame.Width, page.Frame.Height, 0);
        using Grid own = new(width, height), near = new(width, height), wide = new(width, height);
        foreach (Plane<byte> plane in shown)
        {
            own.Read(plane, new Area(0, 0, width, height), new SampleRange(0, 1));
            own.Median(near);
            near.Median(wide, step: 2);
            for (int y = 1; y < height; y++)
            {
                float* row = wide.Row(y), above = wide.Row(y - 1);
                for (int x = 1; x < width; x++)
                {
                    steps += Math.Max(Math.Abs(row[x] - row[x - 1]), Math.Abs(row[x] - above[x])) > Step ? 1 : 0;
                }
            }
        }

        return steps < MostSteps * shown.Length * width * height;
    }
}
