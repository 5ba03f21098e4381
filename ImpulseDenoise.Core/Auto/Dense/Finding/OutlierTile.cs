using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>
/// One channel of one tile under noise of any value, on a scale of 0 to 255. Each round predicts every sample from its neighbours,
/// measures how good predictions are nearby, and from that works out how far to trust the sample.
/// The constants were fitted on the Kodak suite and Debian's photographs.
/// </summary>
internal sealed class OutlierTile : IDisposable
{
    /// <summary>The side of the part whose results are kept.</summary>
    public const int Side = 104;

    /// <summary>What is worked on round that part.</summary>
    public const int Halo = 12;

    public const int Stride = Side + (2 * Halo);

    /// <summary>The first index that is worked on, and how many are kept after the last: room for the widest stencil.</summary>
    private const int First = 3 * Stride;

    /// <summary>Samples closer than this are alike.</summary>
    private const float Likeness = 26;

    /// <summary>JPEG moves nearly every impulse less than this far from black or white.</summary>
    private const float SmearReach = 44;

    /// <summary>The share of impulses that it moves further.</summary>
    private const float SmearStrays = 0.05f;

    private readonly float _density;
    private readonly int _end;
    private readonly float[] _observed, _estimate, _trust, _prediction, _roughness, _misfit, _sums, _weights;

    public OutlierTile(Imaging.Plane plane, UsedLevels levels, Area core, float density)
    {
        _density = density;
        int rows = core.Height + (2 * Halo);
        _end = (rows * Stride) - First;
        float[] Rent() => ArrayPool<float>.Shared.Rent(rows * Stride);
        (_observed, _estimate, _trust, _prediction) = (Rent(), Rent(), Rent(), Rent());
        (_roughness, _misfit, _sums, _weights) = (Rent(), Rent(), Rent(), Rent());
        Load(plane, levels, core, rows);
        Array.Copy(_observed, _estimate, rows * Stride);
        foreach (float[] field in new[] { _trust, _misfit, _sums, _weights })
        {
            Array.Clear(field, 0, rows * Stride);
        }
    }

    /// <summary>The probability that each sample is clean.</summary>
    public float[] Trust => _trust;

    /// <summary>The expected clean value of each sample.</summary>
    public float[] Estimate => _estimate;

    /// <summary>Starts by trusting the samples that have many like them nearby.</summary>
    [MethodImpl(Jit.Hot)]
    public void Start()
    {
        ref float observed = ref _observed[0], trust = ref _trust[0];
        Vector<float> slope = new(1 / Likeness), chance = new((1 + (3 * _density)) * _density * Likeness / 256);
        for (int i = First; i < _end; i += Vector<float>.Count)
        {
            Vector<float> own = Lanes.Load(ref observed, i), votes = Vector<float>.Zero;
            for (int dy = -2; dy <= 2; dy++)
            {
                for (int dx = -2; dx <= 2; dx++)
                {
                    Vector<float> gap = Vector.Abs(Lanes.Load(ref observed, i + (dy * Stride) + dx) - own);
                    Vector<float> likeness = Vector<float>.One - (slope * gap);
                    votes += (likeness + Vector.Abs(likeness)) * ((dx | dy) == 0 ? 0 : (dx * dx) + (dy * dy) <= 2 ? 1f / 32 : 1f / 64);
                }
            }

            Vector<float> support = votes * votes, doubt = chance * chance;
            Vector<float> backing = support * support;
            Lanes.Store((backing + new Vector<float>(1e-9f)) / (backing + (doubt * doubt) + new Vector<float>(1e-6f)), ref trust, i);
            Lanes.Store((support * support) + new Vector<float>(1e-9f), ref _prediction[0], i);
        }

        _prediction.AsSpan(0, First).Fill(1e-9f);
        _prediction.AsSpan(_end, First).Fill(1e-9f);
        SumRows(_observed, _prediction);
        for (int i = First; i < _end; i += Vector<float>.Count)
        {
            Vector<float> guess = Column(ref _sums[0], i) / Column(ref _weights[0], i);
            Lanes.Store(guess + (Lanes.Load(ref trust, i) * (Lanes.Load(ref observed, i) - guess)), ref _estimate[0], i);
        }
    }

    /// <summary>Predicts each sample from four lines through it, favouring those along which the picture is smooth.</summary>
    [MethodImpl(Jit.Hot)]
    public void Predict()
    {
        // A thin plate predicts best from clean neighbours, but it magnifies their faults, so its share falls with the density.
        Vector<float> floor = new(35), overshoot = new(0.06f), plate = new(0.52f - (0.45f * _density));
        for (int i = First; i < _end; i += Vector<float>.Count)
        {
            ref float at = ref _estimate[i];
            Vector<float> sum = Vector<float>.Zero, total = Vector<float>.Zero, rough = Vector<float>.Zero;
            Line(ref at, 1, Stride, floor, overshoot, ref sum, ref total, ref rough);
            Line(ref at, Stride, 1, floor, overshoot, ref sum, ref total, ref rough);
            Diagonal(ref at, 1, floor, ref sum, ref total, ref rough);
            Diagonal(ref at, -1, floor, ref sum, ref total, ref rough);
            Vector<float> near = Pair(ref at, 1) + Pair(ref at, Stride), corners = Pair(ref at, Stride + 1) + Pair(ref at, Stride - 1);
            Vector<float> smooth = (near * 0.4f) - (corners * 0.1f) - ((Pair(ref at, 2) + Pair(ref at, 2 * Stride)) * 0.05f);
            Vector<float> along = sum / total;
            Vector<float> prediction = along + (plate * (smooth - along));
            Lanes.Store(prediction, ref _prediction[0], i);
            Lanes.Store(rough / total, ref _roughness[0], i);
            Lanes.Store(Vector.Abs(Lanes.Load(ref _observed[0], i) - prediction), ref _misfit[0], i);
        }
    }

    /// <summary>Corrects the predictions of three channels by what the trusted samples of the other two show at the same pixel.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Exchange(OutlierTile a, OutlierTile b, OutlierTile c)
    {
        Vector<float> caution = new(0.35f + (3 * a._density));
        for (int i = First; i < a._end; i += Vector<float>.Count)
        {
            Vector<float> trustA = Lanes.Load(ref a._trust[0], i);
            Vector<float> trustB = Lanes.Load(ref b._trust[0], i), trustC = Lanes.Load(ref c._trust[0], i);
            Vector<float> detailA = trustA * a.Residual(i), detailB = trustB * b.Residual(i), detailC = trustC * c.Residual(i);
            a.Adjust(i, (detailB + detailC) / (trustB + trustC + caution), trustB + trustC);
            b.Adjust(i, (detailA + detailC) / (trustA + trustC + caution), trustA + trustC);
            c.Adjust(i, (detailA + detailB) / (trustA + trustB + caution), trustA + trustB);
        }
    }

    /// <summary>Weighs a long-tailed error round the prediction against an impulse.</summary>
    /// <param name="odds">The prior odds of an impulse.</param>
    /// <param name="favoursEnds">Whether impulses crowd towards black and white.</param>
    [MethodImpl(Jit.Hot)]
    public void Weigh(float odds, bool favoursEnds)
    {
        SumRows(_misfit, _trust);
        Vector<float> perMisfit = new(0.22f + (0.17f * _density)), perRoughness = new(0.02f + (0.045f * _density));
        Vector<float> flat = new(odds / 256 * (favoursEnds ? SmearStrays : 1));
        Vector<float> ramp = new(favoursEnds ? odds / (SmearReach * SmearReach) : 0), middle = new(127.5f), foot = new(127.5f - SmearReach);
        for (int i = First; i < _end; i += Vector<float>.Count)
        {
            Vector<float> misfit = Lanes.Load(ref _misfit[0], i);
            Vector<float> own = Lanes.Load(ref _trust[0], i) * 9f, observed = Lanes.Load(ref _observed[0], i);
            Vector<float> usual = Vector.Abs(Column(ref _sums[0], i) - (own * misfit))
                / (Vector.Abs(Column(ref _weights[0], i) - own) + new Vector<float>(0.01f));
            Vector<float> scale = (usual * perMisfit) + (Lanes.Load(ref _roughness[0], i) * perRoughness) + new Vector<float>(0.15f);

            // The error's density falls with the eighth power.
            Vector<float> tail = Vector<float>.One + (misfit / (scale * 7f));
            tail *= tail;
            tail *= tail;
            Vector<float> outward = Vector.Abs(observed - middle) - foot, impulse = flat + (ramp * (outward + Vector.Abs(outward)) * 0.5f);
            Vector<float> trust = Vector<float>.One / (Vector<float>.One + (impulse * (scale + scale) * tail * tail));
            Vector<float> prediction = Lanes.Load(ref _prediction[0], i);
            Lanes.Store(trust, ref _trust[0], i);
            Lanes.Store(prediction + (trust * (observed - prediction)), ref _estimate[0], i);
        }
    }

    /// <summary>Where a hit takes a whole pixel, it is as trustworthy as its worst channel.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Share(OutlierTile[] tiles)
    {
        for (int i = First; i < tiles[0]._end; i += Vector<float>.Count)
        {
            Vector<float> least = Vector<float>.One;
            foreach (OutlierTile tile in tiles)
            {
                least = Vector.Min(least, Lanes.Load(ref tile._trust[0], i));
            }

            foreach (OutlierTile tile in tiles)
            {
                Vector<float> change = (least - Lanes.Load(ref tile._trust[0], i)) * tile.Residual(i);
                Lanes.Store(Lanes.Load(ref tile._estimate[0], i) + change, ref tile._estimate[0], i);
                Lanes.Store(least, ref tile._trust[0], i);
            }
        }
    }

    public void Dispose()
    {
        foreach (float[] field in new[] { _observed, _estimate, _trust, _prediction, _roughness, _misfit, _sums, _weights })
        {
            ArrayPool<float>.Shared.Return(field);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Pair(ref float at, nint step) => Lanes.Load(ref at, -step) + Lanes.Load(ref at, step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Gap(ref float at, nint a, nint b) => Vector.Abs(Lanes.Load(ref at, a) - Lanes.Load(ref at, b));

    /// <summary>No term of a line's cost reads the sample itself, or an impulse could choose the line that suits it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Line(
        ref float at, nint step, nint aside, Vector<float> floor, Vector<float> overshoot,
        ref Vector<float> sum, ref Vector<float> total, ref Vector<float> rough)
    {
        Vector<float> cost = (Gap(ref at, -step, step) * 1.25f) + Gap(ref at, step, 2 * step) + Gap(ref at, -step, -2 * step)
            + Gap(ref at, aside, aside - step) + Gap(ref at, aside, aside + step)
            + Gap(ref at, -aside, -aside - step) + Gap(ref at, -aside, step - aside);
        Vector<float> pair = Pair(ref at, step);
        Add((pair * 0.5f) + (overshoot * (pair - Pair(ref at, 2 * step))), cost, floor, ref sum, ref total, ref rough);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Diagonal(
        ref float at, nint across, Vector<float> floor, ref Vector<float> sum, ref Vector<float> total, ref Vector<float> rough)
    {
        nint step = Stride + across;
        Vector<float> beside = Gap(ref at, across, -Stride) + Gap(ref at, -across, Stride);
        Vector<float> cost = (Gap(ref at, -step, step) * 1.25f) + Gap(ref at, step, 2 * step) + Gap(ref at, -step, -2 * step)
            + beside + beside;
        Add(Pair(ref at, step) * 0.5f, cost * 1.1f, floor, ref sum, ref total, ref rough);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(
        Vector<float> prediction, Vector<float> cost, Vector<float> floor,
        ref Vector<float> sum, ref Vector<float> total, ref Vector<float> rough)
    {
        Vector<float> weight = floor / (cost + floor);
        weight *= weight;
        weight *= weight;
        sum += weight * prediction;
        rough += weight * cost;
        total += weight;
    }

    /// <summary>The column half of a 1 2 3 2 1 window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Column(ref float origin, nint i) => Window(ref Unsafe.Add(ref origin, i), Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Window(ref float at, nint step) =>
        (Lanes.Load(ref at, 0) * 3f) + (Pair(ref at, step) * 2f) + Pair(ref at, 2 * step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> Residual(int i) => Lanes.Load(ref _observed[0], i) - Lanes.Load(ref _prediction[0], i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Adjust(int i, Vector<float> detail, Vector<float> witnesses)
    {
        Lanes.Store(Lanes.Load(ref _prediction[0], i) + detail, ref _prediction[0], i);
        Lanes.Store(Lanes.Load(ref _roughness[0], i) / (Vector<float>.One + (witnesses * 0.45f)), ref _roughness[0], i);
        Lanes.Store(Vector.Abs(Residual(i)), ref _misfit[0], i);
    }

    /// <summary>The row half of the window, over weighted values and over the weights.</summary>
    [MethodImpl(Jit.Hot)]
    private void SumRows(float[] values, float[] weights)
    {
        for (int i = First - (2 * Stride); i < _end + (2 * Stride); i += Vector<float>.Count)
        {
            ref float value = ref values[i], weight = ref weights[i];
            Vector<float> near = (Lanes.Load(ref value, -1) * Lanes.Load(ref weight, -1))
                + (Lanes.Load(ref value, 1) * Lanes.Load(ref weight, 1));
            Vector<float> far = (Lanes.Load(ref value, -2) * Lanes.Load(ref weight, -2))
                + (Lanes.Load(ref value, 2) * Lanes.Load(ref weight, 2));
            Lanes.Store((Lanes.Load(ref value, 0) * Lanes.Load(ref weight, 0) * 3f) + near + near + far, ref _sums[0], i);
            Lanes.Store(Window(ref weight, 1), ref _weights[0], i);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Load(Imaging.Plane plane, UsedLevels levels, Area core, int rows)
    {
        int left = core.X - Halo;
        for (int row = 0; row < rows; row++)
        {
            int y = Vicinity.Reflect(core.Y - Halo + row, plane.Height);
            Span<float> values = _observed.AsSpan(row * Stride, Stride);
            plane.ReadRow(left, y, values);
            for (int x = 0; x < Stride; x++)
            {
                float value = (uint)(left + x) < (uint)plane.Width ? values[x] : Vicinity.At(plane, left + x, y);
                values[x] = (value - levels.Low) * (byte.MaxValue / levels.Span);
            }
        }
    }
}
