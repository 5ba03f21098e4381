using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Imaging;

/// <summary>Rectangles round a place, and walks over pixels in reading order for code that visits few of them.</summary>
internal static class Places
{
    public static IEnumerable<(int X, int Y)> Flagged(this Mask mask)
    {
        for (int i = mask.NextFlag(0); i >= 0; i = mask.NextFlag(i + 1))
        {
            yield return (i % mask.Width, i / mask.Width);
        }
    }

    /// <summary>Those that lie on a page of this size.</summary>
    public static IEnumerable<(int X, int Y)> PixelsWithin(this Area area, int width, int height)
    {
        Area part = area.Within(width, height);
        for (int y = part.Y; y < part.Bottom; y++)
        {
            for (int x = part.X; x < part.Right; x++)
            {
                yield return (x, y);
            }
        }
    }

    /// <summary>The square of the pixels within reach of one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Area Round(int x, int y, int reach) => new Area(x, y, 1, 1).Widened(reach);

    /// <summary>With so many more pixels on every side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Area Widened(this Area area, int margin) =>
        new(area.X - margin, area.Y - margin, area.Width + (2 * margin), area.Height + (2 * margin));

    /// <summary>The part that lies on a page of this size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Area Within(this Area area, int width, int height)
    {
        (int left, int top) = (Math.Max(0, area.X), Math.Max(0, area.Y));
        return new(left, top, Math.Min(width, area.Right) - left, Math.Min(height, area.Bottom) - top);
    }
}
