using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>Takes specks off a page, and touches no other mark.</summary>
internal static class Eraser
{
    /// <summary>How far outside a speck's box the paper is sampled. Nearer pixels hold its faint rim.</summary>
    private const int PaperReach = 2;

    public static Findings Erase(Page page, IReadOnlyList<Mark> specks, Plane<byte> ink)
    {
        Findings findings = Findings.None(page.Frame);
        Plane[] painted = [.. page.Frame.Color.Select(plane => specks.Count == 0 ? plane : plane.Clone())];
        foreach (Mark speck in specks)
        {
            List<(int X, int Y)> ground = GroundOf(speck, ink);
            for (int channel = 0; channel < painted.Length && ground.Count > 0; channel++)
            {
                int rim = speck.IsHole || page.Levels.IsTwoValued ? 0 : 1;
                Paint(speck, rim, Median(page.Frame.Color[channel], ground), painted[channel], findings.Masks[0]);
            }
        }

        return findings with { Proposal = page.Frame with { Color = painted }, IsSettled = true };
    }

    /// <summary>The paper round a speck, or the ink round a pinhole.</summary>
    private static List<(int X, int Y)> GroundOf(Mark speck, Plane<byte> ink)
    {
        Area ring = speck.Box.Widened(speck.IsHole ? 1 : PaperReach);
        bool IsOnRing(int x, int y) => x == ring.X || x == ring.Right - 1 || y == ring.Y || y == ring.Bottom - 1;
        return [.. ring.PixelsWithin(ink.Width, ink.Height).Where(at => IsOnRing(at.X, at.Y) && ink[at.X, at.Y] > 0 == speck.IsHole)];
    }

    private static float Median(Plane plane, List<(int X, int Y)> pixels)
    {
        List<float> shades = pixels.ConvertAll(at => plane[at.X, at.Y]);
        shades.Sort();
        return shades[shades.Count / 2];
    }

    /// <summary>A rim of one pixel holds no ink of another mark, or the two would be one.</summary>
    private static void Paint(Mark speck, int rim, float shade, Plane plane, Mask mask)
    {
        foreach (Run run in speck.Runs)
        {
            foreach ((int x, int y) in run.Box.Widened(rim).PixelsWithin(plane.Width, plane.Height))
            {
                plane[x, y] = shade;
                mask[x, y] = true;
            }
        }
    }
}
