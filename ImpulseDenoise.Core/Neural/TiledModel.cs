using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Neural;

/// <summary>
/// One run of a network over one or three planes. Tiles are taken in turn, each shared among the threads, so that memory
/// grows with neither. The tiles depend only on the page's size, so the result does not depend on the threads.
/// </summary>
/// <param name="network">The network to run.</param>
/// <param name="planes">The noisy planes.</param>
/// <param name="work">Threads and cancellation.</param>
internal abstract class TiledModel(Network network, Plane[] planes, ParallelOptions work)
{
    public const int DefaultTileSide = 512;

    /// <summary>What a tile sees round itself. Samples further off move its result by a small part of a level.</summary>
    private const int Halo = 24;

    private readonly List<Grid> _tileGrids = [];

    protected Plane[] Planes { get; } = planes;

    protected ParallelOptions Work { get; } = work;

    /// <summary>Copies of the planes, in which the model replaces samples.</summary>
    public Plane[] Results { get; } = [.. planes.Select(plane => plane.Clone())];

    /// <summary>The samples whose output is used, or null for all.</summary>
    protected virtual Mask[]? Wanted => null;

    public void Run(int tileSide = DefaultTileSide)
    {
        int width = Planes[0].Width, height = Planes[0].Height;
        int tileWidth = EvenShare(width, tileSide), tileHeight = EvenShare(height, tileSide);
        for (int y = 0; y < height; y += tileHeight)
        {
            for (int x = 0; x < width; x += tileWidth)
            {
                Work.CancellationToken.ThrowIfCancellationRequested();
                var tile = new Area(x, y, Math.Min(tileWidth, width - x), Math.Min(tileHeight, height - y));
                if ((Wanted is { } masks ? AroundFlags(tile, masks) : tile) is { } core)
                {
                    Run(core);
                }
            }
        }
    }

    /// <summary>Fills the network's input for a window.</summary>
    protected abstract void Describe(Area window, Cells features);

    /// <summary>Writes the results for a run of pixels, whose place is counted from the window's corner.</summary>
    protected abstract void Conclude(Area window, Cells output, int left, int y, int count);

    /// <summary>A grid that lasts until the end of the current tile.</summary>
    protected Grid NewGrid(Area window)
    {
        var grid = new Grid(window.Width, window.Height);
        lock (_tileGrids)
        {
            _tileGrids.Add(grid);
        }

        return grid;
    }

    private static int WholeCells(int length) => (length + Network.Cell - 1) / Network.Cell * Network.Cell;

    private static int EvenShare(int length, int most)
    {
        int parts = (length + most - 1) / most;
        return WholeCells((length + parts - 1) / parts);
    }

    /// <summary>The part of a tile that holds its flags, starting on a cell; null without any.</summary>
    [MethodImpl(Jit.Hot)]
    private static Area? AroundFlags(Area tile, Mask[] masks)
    {
        int left = tile.Width, right = 0, top = tile.Height, bottom = 0;
        foreach (Mask mask in masks)
        {
            for (int y = 0; y < tile.Height; y++)
            {
                Span<byte> flags = mask.Row(tile.Y + y).Slice(tile.X, tile.Width);
                int first = flags.IndexOf(Mask.Set);
                if (first >= 0)
                {
                    (left, right) = (Math.Min(left, first - (first % Network.Cell)), Math.Max(right, flags.LastIndexOf(Mask.Set) + 1));
                    (top, bottom) = (Math.Min(top, y - (y % Network.Cell)), Math.Max(bottom, y + 1));
                }
            }
        }

        return right == 0 ? null : new Area(tile.X + left, tile.Y + top, right - left, bottom - top);
    }

    /// <summary>Runs on one part, which starts on a cell.</summary>
    private void Run(Area core)
    {
        (int left, int top, int width, int height) = core.Widened(Halo).Within(Planes[0].Width, Planes[0].Height);
        var window = new Area(left, top, WholeCells(width), WholeCells(height));
        try
        {
            network.Run(
                window.Width,
                window.Height,
                features => Describe(window, features),
                output => Bands.ForEach(core.Height, Work, row => Conclude(window, output, core.X - left, core.Y - top + row, core.Width)),
                Work);
        }
        finally
        {
            _tileGrids.ForEach(grid => grid.Dispose());
            _tileGrids.Clear();
        }
    }
}
