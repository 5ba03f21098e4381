using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>What no network may take: a piece of a long line, of a marker or of a bright star, or a dot of a caption.</summary>
internal static class LargerThings
{
    /// <summary>How far from a dot its letters are sought.</summary>
    private const int Reach = 17;

    private const int Side = (2 * Reach) + 1;

    /// <summary>The fewest samples in the middle of thin strokes that make lettering. Most clipped tracks have fewer.</summary>
    private const int FewestInStrokes = 24;

    /// <summary>The most pixels of a hit. What is larger is a trail, a ring or a line of the scene.</summary>
    private const int LargestHit = 120;

    /// <summary>The most pixels of a few sites that touch. A finished colour picture has markers, but no tracks.</summary>
    private const int LargestSite = 14;

    /// <summary>The pixels of one thing reach this share of its peak.</summary>
    private const float Crest = 0.6f;

    public static bool Include(Page page, Peak peak)
    {
        Plane plane = page.Frame.Color[peak.Channel];
        int largest = page.IsFinished && page.Frame.Model == ColorModel.Rgb ? LargestSite : LargestHit;
        int[]? pixels = new Blob(plane.Width, plane.Height).Grow(peak.X, peak.Y, largest, (x, y) => IsLevelWith(peak, plane[x, y]));
        return pixels is null || (pixels.Length > LargestSite && IsThick([.. pixels], plane.Width)) || IsInLettering(plane, peak);
    }

    /// <summary>A track is thin. What holds a full square of three pixels is a star, and the peak is where it bleeds.</summary>
    private static bool IsThick(HashSet<int> pixels, int width) =>
        pixels.Any(corner => Enumerable.Range(0, 9).All(i => pixels.Contains(corner + (i / 3 * width) + (i % 3))));

    private static bool IsLevelWith(in Peak peak, float value) => peak.Rise(value) / peak.Height is > Crest and < 1 / Crest;

    /// <summary>A caption has exactly one value, and so have its dots and full stops.</summary>
    private static bool IsInLettering(Plane plane, in Peak peak)
    {
        Span<float> square = stackalloc float[Side * Side];
        Vicinity.Read(plane, peak.X, peak.Y, Reach, square);
        float value = plane[peak.X, peak.Y];
        int inStrokes = 0;
        for (int i = Side; i < square.Length - Side; i++)
        {
            if (square[i] == value)
            {
                bool runsAcross = square[i - 1] == value && square[i + 1] == value;
                inStrokes += runsAcross != (square[i - Side] == value && square[i + Side] == value) ? 1 : 0;
            }
        }

        return inStrokes >= FewestInStrokes;
    }
}
