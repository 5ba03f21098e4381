using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Reporting;

/// <summary>Chooses the parts of an image that are worth showing at full size.</summary>
internal static class Hotspot
{
    /// <summary>Areas of at most this size that do not overlap, the weightiest first. Ties go to the most central.</summary>
    public static IEnumerable<Area> Ranked(Frame frame, int maxWidth, int maxHeight, Func<Area, double> weight)
    {
        (int across, int down) = (Math.Min(frame.Width, maxWidth), Math.Min(frame.Height, maxHeight));
        IEnumerable<Area> candidates = Starts(frame.Height, down)
            .SelectMany(y => Starts(frame.Width, across).Select(x => new Area(x, y, across, down)))
            .OrderByDescending(weight)
            .ThenBy(area => Math.Abs(area.X + area.Right - frame.Width) + Math.Abs(area.Y + area.Bottom - frame.Height));
        List<Area> taken = [];
        foreach (Area area in candidates)
        {
            if (taken.All(other => Math.Abs(other.X - area.X) >= across || Math.Abs(other.Y - area.Y) >= down))
            {
                taken.Add(area);
                yield return area;
            }
        }
    }

    // Candidates overlap by half, so that anything lies near the middle of one.
    private static IEnumerable<int> Starts(int length, int size)
    {
        int step = (size + 1) / 2;
        return Enumerable.Range(0, ((length - size + step - 1) / step) + 1).Select(i => Math.Min(i * step, length - size));
    }
}
