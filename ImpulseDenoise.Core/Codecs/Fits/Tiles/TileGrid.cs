namespace ImpulseDenoise.Codecs.Fits.Tiles;

/// <summary>How an array of any number of axes is cut into tiles. By default each row is one.</summary>
internal sealed class TileGrid
{
    private readonly int[] axes, sides;

    public TileGrid(FitsUnit unit)
    {
        axes = [.. unit.Axes.Select(length => (int)length)];
        sides = [.. axes.Select((length, axis) => (int)Math.Min(unit.Header.Count($"ZTILE{axis + 1}", axis == 0 ? length : 1), length))];
        Faults.Require(sides.All(side => side > 0), "its tiles have no size");
        Count = Enumerable.Range(0, axes.Length).Aggregate(1, (count, axis) => count * TilesAlong(axis));
    }

    public int Count { get; }

    /// <summary>The index in the array at which each row of a tile starts, and the length of those rows.</summary>
    public (int[] Starts, int Width) RowsOf(int tile)
    {
        int left = tile % TilesAlong(0) * sides[0];
        int[] starts = [left];
        for (int axis = 1, rest = tile / TilesAlong(0), stride = axes[0]; axis < axes.Length; axis++)
        {
            (int first, int step, int[] inner) = (rest % TilesAlong(axis) * sides[axis], stride, starts);
            IEnumerable<int> places = Enumerable.Range(first, Math.Min(sides[axis], axes[axis] - first));
            starts = [.. places.SelectMany(place => inner.Select(start => start + (place * step)))];
            rest /= TilesAlong(axis);
            stride *= axes[axis];
        }

        return (starts, Math.Min(sides[0], axes[0] - left));
    }

    private int TilesAlong(int axis) => ((axes[axis] - 1) / sides[axis]) + 1;
}
