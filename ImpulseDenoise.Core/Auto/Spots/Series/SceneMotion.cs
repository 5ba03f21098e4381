using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Spots.Series;

/// <summary>
/// Tells where the scene of a series moves. Either the points that the lens drew do not keep their places, or the shading changes.
/// It keeps sums only, so neither the number of frames nor their order matters.
/// </summary>
internal sealed class SceneMotion(int width, int height)
{
    /// <summary>A peak shows its shape from this strength.</summary>
    private const float Plain = 8;

    /// <summary>A peak is a point of the scene if its neighbours hold this share of it, both across and down.</summary>
    private const float LeastSoftness = 0.1f;

    /// <summary>They must also hold this many deviations of the grain.</summary>
    private const float SoftDeviations = 3;

    /// <summary>A point stays if a peak lies within a pixel of it in this share of the frames.</summary>
    private const double Staying = 0.7;

    /// <summary>Points move if this many times as many pass as stay.</summary>
    private const double Outnumbering = 2;

    /// <summary>The fewest points in a frame that say anything.</summary>
    private const double FewestPoints = 2;

    /// <summary>The side of the squares in which shading is followed.</summary>
    private const int Cell = 8;

    /// <summary>The side of the squares in which points are counted.</summary>
    private const int District = 48;

    /// <summary>Shading changes if it varies by this many deviations of the grain. Grain alone varies it by a half.</summary>
    private const double LeastChange = 1.2;

    private readonly int _columns = (width + Cell - 1) / Cell, _rows = (height + Cell - 1) / Cell;
    private readonly ushort[] _points = new ushort[width * height], _near = new ushort[width * height];
    private double[] _shading = [], _squares = [];
    private int _frames;

    /// <summary>Whether the neighbours of a peak hold the light that a lens would spread.</summary>
    public static bool IsSoft(Plane plane, in Peak peak) =>
        Light.Softness(plane, peak) > Math.Max(LeastSoftness, SoftDeviations * peak.Grain / peak.Height);

    public void Add(Page page)
    {
        HashSet<int> points = [];
        var near = new Mask(width, height);
        foreach (Peak peak in page.Peaks)
        {
            if (peak.Strength >= Plain && IsSoft(page.Frame.Color[peak.Channel], peak) && Light.IsWhite(page.Frame, peak))
            {
                points.Add((peak.Y * width) + peak.X);
            }

            near.Flag(Places.Round(peak.X, peak.Y, 1));
        }

        foreach (int pixel in near.IndicesIn(0, height))
        {
            _near[pixel]++;
        }

        foreach (int point in points)
        {
            _points[point]++;
        }

        AddShading(page.Frame.Color[page.Frame.Color.Count / 2]);
        _frames++;
    }

    /// <summary>What the frames so far say, given their usual grain.</summary>
    public Motion Result(double grain)
    {
        int columns = (width + District - 1) / District, rows = (height + District - 1) / District;
        double[] staying = new double[columns * rows], passing = new double[staying.Length];
        for (int i = 0; i < _points.Length; i++)
        {
            if (_points[i] > 0)
            {
                double[] counts = _near[i] >= Staying * _frames ? staying : passing;
                counts[(i / width / District * columns) + (i % width / District)] += (double)_points[i] / _frames;
            }
        }

        (double allStaying, double allPassing) = (staying.Sum(), passing.Sum());
        bool pointsMove = allPassing >= FewestPoints && allPassing > Outnumbering * allStaying;
        bool pointsStay = !pointsMove && allStaying >= FewestPoints;
        bool MovesAt(int x, int y)
        {
            bool shadingChanges = !pointsStay && ShadingChanges(x / Cell, y / Cell, grain);
            if (!IsPointNear(x, y))
            {
                return pointsMove || shadingChanges;
            }

            // A soft point that stays may be a lamp under moving stars, so the points near it must move too.
            double Round(double[] counts) => Around(x / District, y / District, columns, rows).Sum(district => counts[district]);
            return shadingChanges || (pointsMove && Round(passing) >= FewestPoints && Round(passing) > Outnumbering * Round(staying));
        }

        return new(MovesAt, pointsStay);
    }

    private static IEnumerable<int> Around(int column, int row, int columns, int rows) =>
        Places.Round(column, row, 1).PixelsWithin(columns, rows).Select(at => (at.Y * columns) + at.X);

    private bool IsPointNear(int x, int y) => Around(x, y, width, height).Sum(i => _points[i]) > _frames / 4.0;

    /// <summary>Each cell against those beside it, so that a change of the light over the whole frame counts for nothing.</summary>
    private void AddShading(Plane plane)
    {
        float[] levels = new float[_columns * _rows];
        for (int i = 0; i < levels.Length; i++)
        {
            levels[i] = Vicinity.Ring(plane, (i % _columns * Cell) + (Cell / 2), (i / _columns * Cell) + (Cell / 2)).Ground;
        }

        if (_frames == 0)
        {
            (_shading, _squares) = (new double[levels.Length], new double[levels.Length]);
        }

        float Level(int column, int row) => levels[(Vicinity.Reflect(row, _rows) * _columns) + Vicinity.Reflect(column, _columns)];
        for (int i = 0; i < levels.Length; i++)
        {
            (int column, int row) = (i % _columns, i / _columns);
            double shading = levels[i] - ((Level(column + 2, row) + Level(column, row + 2)) / 2);
            _shading[i] += shading;
            _squares[i] += shading * shading;
        }
    }

    private bool ShadingChanges(int column, int row, double grain)
    {
        int[] cells = [.. Around(column, row, _columns, _rows)];
        double steady = cells.Average(cell => Math.Pow(_shading[cell] / _frames, 2));
        double changing = cells.Average(cell => _squares[cell] / _frames) - steady;
        return changing > Math.Max(steady, Math.Pow(LeastChange * grain, 2));
    }
}

/// <summary>How the scene of a series behaves.</summary>
/// <param name="MovesAt">Whether it moves round a pixel.</param>
/// <param name="PointsStay">Whether it has points of its own that keep their places.</param>
internal sealed record Motion(Func<int, int, bool> MovesAt, bool PointsStay);
