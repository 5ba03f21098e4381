using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using Plane = ImpulseDenoise.Imaging.Plane;

namespace ImpulseDenoise.Auto.Spots.Series;

/// <summary>What one plane of one frame of a stack says about which of its pixels are bad.</summary>
internal sealed class DefectVotes
{
    /// <summary>The unit of <see cref="Deviations"/>.</summary>
    public const int StepsInDeviation = 16;

    /// <summary>A deviation counts up to this, so that a passing star weighs no more than a faint site.</summary>
    private const float MostDeviations = 5;

    private const int Margin = 2, Block = 32, Slack = 16;
    private const float StrongDeviations = 6, FaintDeviations = 3.5f;

    /// <summary>Turns a median absolute deviation into a standard one.</summary>
    private const float Normal = 1.4826f;

    private readonly Plane _plane;
    private readonly Plane? _previous;
    private readonly UsedLevels _levels;
    private readonly Criteria _criteria;
    private readonly int _stride;
    private readonly bool _flags;

    private DefectVotes(Plane plane, Plane? previous, Page page, bool flags)
    {
        (_plane, _previous, _levels, _criteria, _flags) = (plane, previous, page.Levels, page.Criteria, flags);
        _stride = plane.Width + (2 * Margin);
        (Strong, Faint) = flags ? (new Mask(plane.Width, plane.Height), new Mask(plane.Width, plane.Height)) : (new(0, 0), new(0, 0));
        Deviations = new sbyte[plane.Length];
        (float Grain, float Relief)[] blocks = [.. Bands.Collect(plane.Height, page.Work, Vote, Block).SelectMany(band => band)];
        Grain = blocks.Select(block => block.Grain).OrderBy(grain => grain).ElementAt(blocks.Length / 2);
        IsFeatureless = flags && blocks.Select(block => block.Relief).OrderBy(relief => relief).ElementAt(blocks.Length * 9 / 10) < 3;
    }

    /// <summary>How far each sample lies from the median round it, or 0 on a side that the user has ruled out.</summary>
    public sbyte[] Deviations { get; }

    /// <summary>The usual standard deviation of the grain.</summary>
    public float Grain { get; }

    /// <summary>The samples too far from their median to be grain.</summary>
    public Mask Strong { get; }

    /// <summary>Those that are less far, or that stayed as they were while their neighbours changed.</summary>
    public Mask Faint { get; }

    /// <summary>Whether this is a dark frame or a flat field, with no scene in it.</summary>
    public bool IsFeatureless { get; }

    public static DefectVotes Of(Plane plane, Plane? previous, Page page) => new(plane, previous, page, flags: true);

    /// <summary>Only <see cref="Deviations"/> and <see cref="Grain"/>, which is much quicker.</summary>
    public static DefectVotes Deviating(Plane plane, Page page) => new(plane, null, page, flags: false);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Median(Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d, Vector<float> e)
    {
        Vector<float> low = Vector.Max(Vector.Min(a, b), Vector.Min(c, d)), high = Vector.Min(Vector.Max(a, b), Vector.Max(c, d));
        return Vector.Max(Vector.Min(low, high), Vector.Min(Vector.Max(low, high), e));
    }

    /// <summary>The median of five samples of a row or, given a centre, of their distances from it.</summary>
    [MethodImpl(Jit.Hot)]
    private static Vector<float> RowMedian(ref float at, Vector<float> centre, bool distances)
    {
        Vector<float> a = Lanes.Load(ref at, -2), b = Lanes.Load(ref at, -1);
        Vector<float> c = Lanes.Load(ref at, 0), d = Lanes.Load(ref at, 1), e = Lanes.Load(ref at, 2);
        return distances
            ? Median(Vector.Abs(a - centre), Vector.Abs(b - centre), Vector.Abs(c - centre), Vector.Abs(d - centre), Vector.Abs(e - centre))
            : Median(a, b, c, d, e);
    }

    /// <summary>The median of the row medians of a 5x5 window, which a bad row, column or 2x2 cluster cannot move.</summary>
    [MethodImpl(Jit.Hot)]
    private Vector<float> WindowMedian(float[] band, int i, Vector<float> centre, bool distances) => Median(
        RowMedian(ref band[i - (2 * _stride)], centre, distances),
        RowMedian(ref band[i - _stride], centre, distances),
        RowMedian(ref band[i], centre, distances),
        RowMedian(ref band[i + _stride], centre, distances),
        RowMedian(ref band[i + (2 * _stride)], centre, distances));

    private float[] Read(Plane plane, int top, int bottom)
    {
        float[] band = new float[(_stride * (bottom - top + (2 * Margin))) + Slack];
        for (int y = top - Margin; y < bottom + Margin; y++)
        {
            plane.ReadRow(-Margin, y, band.AsSpan((y - top + Margin) * _stride, _stride));
        }

        return band;
    }

    /// <summary>Votes on a band, and returns the grain of each of its blocks and how much the block varies in that unit.</summary>
    [MethodImpl(Jit.Hot)]
    private (float, float)[] Vote(int top, int bottom)
    {
        float[] values = Read(_plane, top, bottom), medians = new float[values.Length], spreads = new float[_flags ? values.Length : 0];
        float[]? before = _previous is null ? null : Read(_previous, top, bottom);
        for (int i = Margin * (_stride + 1); i < (_stride * (bottom - top + Margin)) - Margin; i += Vector<float>.Count)
        {
            Vector<float> median = WindowMedian(values, i, Vector<float>.Zero, distances: false);
            Lanes.Store(median, ref medians[0], i);
            if (_flags)
            {
                Lanes.Store(WindowMedian(values, i, median, distances: true) * Normal, ref spreads[0], i);
            }
        }

        var blocks = new (float Grain, float Relief)[(_plane.Width + Block - 1) / Block];
        for (int left = 0; left < _plane.Width; left += Block)
        {
            var block = new Area(left, top, Math.Min(Block, _plane.Width - left), bottom - top);
            float grain = blocks[left / Block].Grain = Math.Max(_levels.Step, DeviationOf(block, i => values[i] - values[i + 2]));
            Measure(block, values, medians, grain);
            if (_flags)
            {
                float change = before is null ? float.MaxValue : DeviationOf(block, i => values[i] - before[i]);
                blocks[left / Block].Relief = (Quantile(block, 0.9, i => medians[i]) - Quantile(block, 0.1, i => medians[i])) / grain;
                Judge(block, values, before, medians, spreads, grain, change);
            }
        }

        return blocks;
    }

    [MethodImpl(Jit.Hot)]
    private void Measure(Area block, float[] values, float[] medians, float grain)
    {
        const float Most = MostDeviations * StepsInDeviation;
        float scale = StepsInDeviation / (grain * _criteria.Strictness);
        float least = _criteria.Low ? -Most : 0, most = _criteria.High ? Most : 0;
        for (int y = block.Y; y < block.Bottom; y++)
        {
            Span<sbyte> row = Deviations.AsSpan((y * _plane.Width) + block.X, block.Width);
            for (int x = 0, i = ((y - block.Y + Margin) * _stride) + Margin + block.X; x < row.Length; x++, i++)
            {
                float steps = (values[i] - medians[i]) * scale;
                row[x] = (sbyte)(steps < least ? least : steps > most ? most : steps);
            }
        }
    }

    /// <summary>The standard deviation of samples, from the differences between pairs of them.</summary>
    private float DeviationOf(Area block, Func<int, float> difference)
    {
        const int Side = 16;
        Span<float> sizes = stackalloc float[Side * Side];
        for (int i = 0; i < sizes.Length; i++)
        {
            int x = i % Side * block.Width / Side, y = i / Side * block.Height / Side;
            sizes[i] = Math.Abs(difference(((y + Margin) * _stride) + Margin + block.X + x));
        }

        return Normal * Selection.Median(sizes) / 1.414f;
    }

    [MethodImpl(Jit.Hot)]
    private void Judge(Area block, float[] values, float[]? before, float[] medians, float[] spreads, float grain, float change)
    {
        for (int y = block.Y; y < block.Bottom; y++)
        {
            for (int x = block.X, i = ((y - block.Y + Margin) * _stride) + Margin + x; x < block.Right; x++, i++)
            {
                float excess = values[i] - medians[i], size = Math.Abs(excess) / _criteria.Strictness, local = Math.Max(grain, spreads[i]);
                if (_criteria.Allows(excess > 0))
                {
                    // Where the frames differ by much less than their detail, the scene is standing still, and its detail would recur too.
                    bool isFaint = size > FaintDeviations * local && 1.5f * change >= local
                        && (before is null || change > 8 * grain || IsAlone(values, i, medians[i], local));
                    Strong[x, y] = size > StrongDeviations * grain && size > FaintDeviations * local;
                    Faint[x, y] = isFaint || (size > 2 * local && IsLoneExtreme(values, i))
                        || (before is not null && values[i] == before[i] && ChangedNeighbours(values, before, i) >= 3);
                }
            }
        }
    }

    /// <summary>Whether no neighbour on a side stands out too, as along faint detail one would.</summary>
    private bool IsAlone(float[] values, int i, float median, float grain)
    {
        float sign = Math.Sign(values[i] - median);
        return (sign * (values[i - 1] + values[i + 1] + values[i - _stride] + values[i + _stride] - (4 * median))) < 4 * grain;
    }

    private bool IsLoneExtreme(float[] values, int i)
    {
        bool IsFar(int at) => Math.Abs(values[at] - values[i]) > _levels.Scale / 8;
        return (values[i] == _levels.Low || values[i] == _levels.High) && IsFar(i - 1)
            && IsFar(i + 1) && IsFar(i - _stride) && IsFar(i + _stride);
    }

    private int ChangedNeighbours(float[] values, float[] before, int i)
    {
        int Changed(int at) => Math.Abs(values[at] - before[at]) > 8 * _levels.Step ? 1 : 0;
        return Changed(i - 2) + Changed(i + 2) + Changed(i - (2 * _stride)) + Changed(i + (2 * _stride));
    }

    /// <summary>A quantile over every fourth sample of a block.</summary>
    private float Quantile(Area block, double share, Func<int, float> value)
    {
        var values = new List<float>(Block * Block / 4);
        for (int y = 0; y < block.Height; y += 2)
        {
            for (int x = 0; x < block.Width; x += 2)
            {
                values.Add(value(((y + Margin) * _stride) + Margin + block.X + x));
            }
        }

        values.Sort();
        return values[(int)(share * values.Count)];
    }
}
