using System.Runtime.CompilerServices;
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
        List<int> ground = [];
        List<float> shades = [];
        foreach (Mark speck in specks)
        {
            FindGround(speck, ink, ground);
            for (int channel = 0; channel < painted.Length && ground.Count > 0; channel++)
            {
                int rim = speck.IsHole || page.Levels.IsTwoValued ? 0 : 1;
                Paint(speck, rim, Median(page.Frame.Color[channel], ground, shades), painted[channel], findings.Masks[0]);
            }
        }

        return findings with { Proposal = page.Frame with { Color = painted }, IsSettled = true };
    }

    /// <summary>The paper round a speck, or the ink round a pinhole.</summary>
    [MethodImpl(Jit.Hot)]
    private static void FindGround(Mark speck, Plane<byte> ink, List<int> ground)
    {
        ground.Clear();
        Area box = speck.Box;
        int reach = speck.IsHole ? 1 : PaperReach;
        for (int y = Math.Max(0, box.Y - reach); y < Math.Min(ink.Height, box.Bottom + reach); y++)
        {
            for (int x = Math.Max(0, box.X - reach); x < Math.Min(ink.Width, box.Right + reach); x++)
            {
                bool isOnRing = y == box.Y - reach || y == box.Bottom + reach - 1 || x == box.X - reach || x == box.Right + reach - 1;
                if (isOnRing && ink.Samples[(y * ink.Width) + x] > 0 == speck.IsHole)
                {
                    ground.Add((y * ink.Width) + x);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static float Median(Plane plane, List<int> pixels, List<float> shades)
    {
        shades.Clear();
        foreach (int pixel in pixels)
        {
            shades.Add(plane[pixel % plane.Width, pixel / plane.Width]);
        }

        shades.Sort();
        return shades[shades.Count / 2];
    }

    /// <summary>A rim of one pixel holds no ink of another mark, or the two would be one.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Paint(Mark speck, int rim, float shade, Plane plane, Mask mask)
    {
        foreach (Run run in speck.Runs)
        {
            for (int y = Math.Max(0, run.Y - rim); y < Math.Min(plane.Height, run.Y + rim + 1); y++)
            {
                for (int x = Math.Max(0, run.Left - rim); x < Math.Min(plane.Width, run.End + rim); x++)
                {
                    plane[x, y] = shade;
                    mask[x, y] = true;
                }
            }
        }
    }
}
