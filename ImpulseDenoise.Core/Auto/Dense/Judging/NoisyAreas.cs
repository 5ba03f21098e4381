using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>Where on a noisy page the judge sees the noise. An irregular repair changes nothing elsewhere.</summary>
internal static class NoisyAreas
{
    private const int Side = TileJudge.Side;

    /// <summary>Noise that reaches only so far into the next tile may not show there.</summary>
    private const int Fringe = 8;

    /// <summary>A tile that the judge passed lies inside the noise if so many of the eight round it are noisy.</summary>
    private const int Enclosing = 3;

    public static Mask? WholePage => null;

    public static Mask? Of(Opinion opinion, ParallelOptions work)
    {
        if (opinion.IsWidespread)
        {
            return WholePage;
        }

        Plane page = opinion.Page[0];
        static int[] Starts(int length) =>
            [.. Enumerable.Range(0, (length + Side - 1) / Side).Select(i => Math.Max(0, Math.Min(i * Side, length - Side)))];
        (int[] lefts, int[] tops) = (Starts(page.Width), Starts(page.Height));
        TileOpinion[] tiles = TileJudge.Weigh(opinion.Page, [.. tops.SelectMany(y => lefts.Select(x => (x, y)))], work);
        bool IsNoisy(int column, int row) =>
            (uint)column < lefts.Length && (uint)row < tops.Length && tiles[(row * lefts.Length) + column].MayBeNoisy;

        var mask = new Mask(page.Width, page.Height);
        for (int i = 0; i < tiles.Length; i++)
        {
            (int column, int row) = (i % lefts.Length, i / lefts.Length);
            if (IsNoisy(column, row) || Enumerable.Range(0, 9).Count(n => IsNoisy(column + (n % 3) - 1, row + (n / 3) - 1)) >= Enclosing)
            {
                mask.Flag(new Area(lefts[column] - Fringe, tops[row] - Fringe, Side + (2 * Fringe), Side + (2 * Fringe)));
            }
        }

        return mask;
    }
}
