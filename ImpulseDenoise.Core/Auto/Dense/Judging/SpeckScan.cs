using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>
/// One cheap pass that ranks the cells of a page by their plainest speck, so that the judge sees even a dozen spots among millions
/// of pixels. A sample scores by how far it clears a ring round it, less that ring's own range. It mirrors tools/trainer/dense/tiles.py.
/// </summary>
internal sealed class SpeckScan
{
    /// <summary>The side of a cell.</summary>
    private const int Cell = 32;

    /// <summary>How far the ring lies from its sample.</summary>
    private const int Ring = 3;

    /// <summary>A lower score is rounding.</summary>
    private const int Faintest = 4;

    private readonly Plane<byte>[] _planes;
    private readonly int _width, _height, _columns;

    /// <summary>Each cell's best score in any channel, and its best lead of one channel over another.</summary>
    private readonly byte[] _plainest, _mostColoured;

    public SpeckScan(Plane<byte>[] planes, ParallelOptions work)
    {
        (_planes, _width, _height) = (planes, planes[0].Width, planes[0].Height);
        _columns = (_width + Cell - 1) / Cell;
        _plainest = new byte[_columns * ((_height + Cell - 1) / Cell)];
        _mostColoured = new byte[_plainest.Length];
        Bands.Run(_height, work, ScanCells, Cell);
    }

    /// <summary>The plainest speck of each cell, from the speckiest. On a colour page every second one goes by colour alone.</summary>
    public IEnumerable<(int X, int Y)> Specks()
    {
        int[][] rankings = [Ranked(_plainest), Ranked(_mostColoured)];
        HashSet<int> given = [];
        for (int rank = 0; rank < rankings[0].Length; rank++)
        {
            List<(int Cell, int Inside)> peers = [];
            for (int sort = 0; sort < rankings.Length && rank < rankings[sort].Length; sort++)
            {
                int cell = rankings[sort][rank];
                if (!given.Contains(cell))
                {
                    peers.Add((cell, Locate(cell, byColour: sort == 1)));
                }
            }

            peers.Sort();
            foreach ((int cell, int inside) in peers.Where(peer => given.Add(peer.Cell)))
            {
                yield return ((cell % _columns * Cell) + (inside % Cell), (cell / _columns * Cell) + (inside / Cell));
            }
        }
    }

    private static int[] Ranked(byte[] scores)
    {
        int[] cells = [.. Enumerable.Range(0, scores.Length).Where(cell => scores[cell] >= Faintest)];
        long[] keys = [.. cells.Select(cell => ((long)-scores[cell] << 32) + cell)];
        Array.Sort(keys, cells);
        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> Excess(Vector<byte> value, Vector<byte> limit) => Vector.Max(value, limit) - limit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> Scores(ref byte at, nint up, nint down)
    {
        Vector<byte> most = Lanes.Load(ref at, -Ring), least = most;
        Widen(Lanes.Load(ref at, Ring), ref least, ref most);
        Widen(Lanes.Load(ref at, up - Ring), ref least, ref most);
        Widen(Lanes.Load(ref at, up), ref least, ref most);
        Widen(Lanes.Load(ref at, up + Ring), ref least, ref most);
        Widen(Lanes.Load(ref at, down - Ring), ref least, ref most);
        Widen(Lanes.Load(ref at, down), ref least, ref most);
        Widen(Lanes.Load(ref at, down + Ring), ref least, ref most);
        Vector<byte> own = Lanes.Load(ref at, 0);
        return Excess(Vector.Max(Excess(own, most), Excess(least, own)), most - least);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Widen(Vector<byte> value, ref Vector<byte> least, ref Vector<byte> most) =>
        (least, most) = (Vector.Min(least, value), Vector.Max(most, value));

    [MethodImpl(Jit.Hot)]
    private void ScanCells(int top, int bottom)
    {
        int lanes = Vector<byte>.Count;
        byte[] plainest = new byte[_width], coloured = new byte[_width];
        for (int y = top; y < bottom; y++)
        {
            // Where one side of the ring is off the page, the other is read twice.
            nint up = (y >= Ring ? -Ring : Ring) * _width, down = (y < _height - Ring ? Ring : -Ring) * _width;
            bool isRoomy = _width >= lanes + (2 * Ring) && _height >= 2 * Ring;
            for (int next = Ring; isRoomy && next < _width - Ring; next += lanes)
            {
                int x = Math.Min(next, _width - Ring - lanes);
                Vector<byte> best = Scores(ref _planes[0].Samples[(y * _width) + x], up, down), worst = best;
                for (int channel = 1; channel < _planes.Length; channel++)
                {
                    Widen(Scores(ref _planes[channel].Samples[(y * _width) + x], up, down), ref worst, ref best);
                }

                Lanes.Store(Vector.Max(best, Lanes.Load(ref plainest[0], x)), ref plainest[0], x);
                Lanes.Store(Vector.Max(best - worst, Lanes.Load(ref coloured[0], x)), ref coloured[0], x);
            }

            for (int x = 0; x < _width; x = isRoomy && x == Ring - 1 ? _width - Ring : x + 1)
            {
                (int best, int lead) = ScoresAt(x, y);
                (plainest[x], coloured[x]) = ((byte)Math.Max(plainest[x], best), (byte)Math.Max(coloured[x], lead));
            }
        }

        for (int x = 0; x < _width; x++)
        {
            int cell = (top / Cell * _columns) + (x / Cell);
            _plainest[cell] = Math.Max(_plainest[cell], plainest[x]);
            _mostColoured[cell] = Math.Max(_mostColoured[cell], coloured[x]);
        }
    }

    /// <summary>Where in a cell its best score first occurs.</summary>
    [MethodImpl(Jit.Hot)]
    private int Locate(int cell, bool byColour)
    {
        int left = cell % _columns * Cell, top = cell / _columns * Cell;
        for (int inside = 0; ; inside++)
        {
            int x = left + (inside % Cell), y = top + (inside / Cell);
            if (x < _width && (byColour ? ScoresAt(x, y).Lead == _mostColoured[cell] : ScoresAt(x, y).Best == _plainest[cell]))
            {
                return inside;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private (int Best, int Lead) ScoresAt(int x, int y)
    {
        int best = 0, worst = byte.MaxValue;
        foreach (Plane<byte> plane in _planes)
        {
            byte[] samples = plane.Samples;
            int most = 0, least = byte.MaxValue, own = samples[(y * _width) + x];
            for (int row = y < Ring ? y : y - Ring; row <= y + Ring && row < _height; row += Ring)
            {
                for (int column = x < Ring ? x : x - Ring; column <= x + Ring && column < _width; column += Ring)
                {
                    if (row != y || column != x)
                    {
                        int value = samples[(row * _width) + column];
                        (least, most) = (Math.Min(least, value), Math.Max(most, value));
                    }
                }
            }

            int score = Math.Max(0, Math.Max(own - most, least - own) - Math.Max(0, most - least));
            (best, worst) = (Math.Max(best, score), Math.Min(worst, score));
        }

        return (best, best - worst);
    }
}
