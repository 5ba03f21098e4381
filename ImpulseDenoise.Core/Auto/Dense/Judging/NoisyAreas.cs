using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>Where on a noisy page the judge sees the noise. A repair that is given no mask changes nothing elsewhere.</summary>
/// <param name="Areas">Null for the whole page.</param>
/// <param name="AreSpots">Whether each area holds one lone spot.</param>
internal sealed record NoisyAreas(IReadOnlyList<Area>? Areas, bool AreSpots = false)
{
    /// <summary>Where noise shows in less than this share of the page, hot pixels are sought one by one.</summary>
    private const double Scattered = 0.2;

    /// <summary>The search for spots ends when so many in a row are detail.</summary>
    private const int Batch = 24;

    /// <summary>Half the side of the area round a spot: a demosaiced site and the ringing of its JPEG block.</summary>
    private const int SpotReach = 10;

    /// <summary>Noise that reaches only so far into the next tile may not show there.</summary>
    private const int Fringe = 8;

    public static NoisyAreas WholePage { get; } = new((IReadOnlyList<Area>?)null);

    public static NoisyAreas Of(Opinion opinion, ParallelOptions work)
    {
        if (opinion.IsWidespread)
        {
            return WholePage;
        }

        bool areSpots = opinion.IsHot && opinion.Even.Average(tile => tile.MayBeNoisy ? 1 : 0) < Scattered;
        IEnumerable<Area> judged = areSpots ? Spots(opinion, work) : Tiles(opinion.Page, work);
        return new([.. judged.Union(OfColouredSpots(opinion, opinion.Page).Areas!)], areSpots);
    }

    /// <summary>The spots in a bad site's colours that a version of the page still has.</summary>
    public static NoisyAreas OfColouredSpots(Opinion opinion, Plane<byte>[] version) =>
        new([.. SiteColours.Spots(opinion, version).Select(speck => Round(speck, version[0]))], AreSpots: true);

    public Mask? ToMask(Frame frame)
    {
        if (Areas is null)
        {
            return null;
        }

        var mask = new Mask(frame.Width, frame.Height);
        foreach (Area area in Areas)
        {
            for (int y = area.Y; y < area.Bottom; y++)
            {
                mask.Row(y).Slice(area.X, area.Width).Fill(Mask.Set);
            }
        }

        return mask;
    }

    private static Area[] Tiles(Plane<byte>[] page, ParallelOptions work)
    {
        const int Side = TileJudge.Side;
        IEnumerable<int> Starts(int length) =>
            Enumerable.Range(0, (length + Side - 1) / Side).Select(i => Math.Max(0, Math.Min(i * Side, length - Side)));
        (int X, int Y)[] corners = [.. Starts(page[0].Height).SelectMany(y => Starts(page[0].Width).Select(x => (x, y)))];
        TileOpinion[] tiles = TileJudge.Weigh(page, corners, work);
        IEnumerable<(int X, int Y)> noisy = corners.Where((_, i) => tiles[i].MayBeNoisy);
        return [.. noisy.Select(corner => Within(page[0], corner.X - Fringe, corner.Y - Fringe, Side + (2 * Fringe)))];
    }

    private static List<Area> Spots(Opinion opinion, ParallelOptions work)
    {
        Plane page = opinion.Page[0];
        List<Area> spots = [];
        using IEnumerator<(int X, int Y)> further = opinion.Scan.Specks().Skip(opinion.Specks.Length).GetEnumerator();
        (List<(int X, int Y)> specks, TileOpinion[] tiles) = ([.. opinion.Specks], opinion.Specky);
        while (specks.Count > 0)
        {
            spots.AddRange(specks.Where((_, i) => tiles[i].MayBeNoisy).Select(speck => Round(speck, page)));
            bool isFruitful = tiles.Skip(tiles.Length - Batch).Any(tile => tile.LogOdds > 0);
            specks.Clear();
            while (isFruitful && specks.Count < Batch && further.MoveNext())
            {
                specks.Add(further.Current);
            }

            tiles = TileJudge.Weigh(opinion.Page, [.. specks.Select(speck => TileJudge.CornerFor(speck, page))], work);
        }

        return spots;
    }

    private static Area Round((int X, int Y) speck, Plane page) => Within(page, speck.X - SpotReach, speck.Y - SpotReach, 2 * SpotReach);

    private static Area Within(Plane page, int x, int y, int side)
    {
        int left = Math.Max(0, x), top = Math.Max(0, y);
        return new(left, top, Math.Min(page.Width, x + side) - left, Math.Min(page.Height, y + side) - top);
    }
}
