using ImpulseDenoise.Auto.Dense.Judging;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>
/// Finds hot sites in ordinary photographs, where demosaicing has made them as soft as the scene. What gives one away is that
/// it stays in its place while the scene round it changes. Orientation tags turn only the view, so they do not matter.
/// </summary>
internal sealed class RecurringSpots
{
    /// <summary>Two scenes often have a speck in the same place by chance; three almost never do.</summary>
    private const int FewestScenes = 3;

    /// <summary>The specks that each frame offers: one for so many pixels, and no more than the second.</summary>
    private const int PixelsForASpeck = 2048, MostSpecks = 2000;

    /// <summary>Half the side of a demosaiced site, and how far from it the scene is sampled.</summary>
    private const int Reach = 2, SceneReach = 6;

    /// <summary>The mean difference, in 8-bit levels, from which two surroundings are different scenes.</summary>
    private const double OtherScene = 6;

    private static readonly (int X, int Y)[] Around = [(0, 0), (-1, 0), (1, 0), (0, -1), (0, 1), (-1, -1), (1, -1), (-1, 1), (1, 1)];

    private readonly Dictionary<(int X, int Y), (int Scenes, int LastFrame, float[] Scene)> _seen = [];
    private int _frames;

    public void Add(Page page)
    {
        _frames++;
        Plane<byte>[] shown = Rendition.Of(page.Frame, page.Shown);
        foreach ((int x, int y) in new SpeckScan(shown, page.Work).Specks().Take(Math.Min(MostSpecks, shown[0].Length / PixelsForASpeck)))
        {
            IEnumerable<(int X, int Y)> ring = Around.Skip(1).Select(step => (x + (SceneReach * step.X), y + (SceneReach * step.Y)));
            float[] scene = [.. shown.SelectMany(plane => ring.Select(place => At(plane, place.X, place.Y)))];
            bool isBright = shown.Sum(plane => plane[x, y]) > scene.Average() * shown.Length;
            if (page.Criteria.Allows(isBright != (page.Frame.Model == ColorModel.Cmyk)))
            {
                Note(x, y, scene);
            }
        }
    }

    /// <summary>A spot hides in bright and busy scenes, so it needs only half of the frames that a defect does.</summary>
    public void Flag(Mask mask, int framesForDefect)
    {
        int needed = Math.Max(FewestScenes, framesForDefect / 2);
        foreach ((int x, int y) in _seen.Where(spot => spot.Value.Scenes >= needed).Select(spot => spot.Key))
        {
            Outlines.FlagAround(mask, x, y, Reach);
        }
    }

    private static float At(Plane plane, int x, int y) => plane[Border.Mirror(x, plane.Width), Border.Mirror(y, plane.Height)];

    private void Note(int x, int y, float[] scene)
    {
        (int X, int Y) place = Around.Select(step => (x + step.X, y + step.Y)).Where(_seen.ContainsKey).DefaultIfEmpty((x, y)).First();
        if (!_seen.TryGetValue(place, out (int Scenes, int LastFrame, float[] Scene) before))
        {
            _seen[place] = (1, _frames, scene);
        }
        else if (before.LastFrame < _frames && scene.Zip(before.Scene, (now, then) => Math.Abs(now - then)).Average() > OtherScene)
        {
            _seen[place] = (before.Scenes + 1, _frames, scene);
        }
    }
}
