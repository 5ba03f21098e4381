using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Judging;

/// <summary>
/// Finds hot sites that a camera has demosaiced, and perhaps enlarged, into soft blobs. Softness no longer tells them from the scene;
/// what does is that each is light of one primary colour, alone, on a dark and grainy ground.
/// </summary>
internal sealed class ColourSpecks
{
    /// <summary>The distance of the ring that a blob must fit inside.</summary>
    private const int Reach = 8;

    private static readonly (int X, int Y)[] Ring =
        [(-8, 0), (8, 0), (0, -8), (0, 8), (-6, -6), (6, -6), (-6, 6), (6, 6), (-8, -3), (8, -3), (-8, 3), (8, 3), (-3, -8), (3, -8), (-3, 8), (3, 8)];

    private readonly Frame _frame;
    private readonly Criteria _criteria;
    private readonly bool _complete;
    private readonly float _level;
    private readonly Blob _blob;
    private readonly HashSet<int> _taken = [];
    private readonly List<Speck> _specks = [];
    private readonly float[][] _ring = [.. Enumerable.Range(0, 3).Select(_ => new float[Ring.Length])];
    private readonly int[] _plain = new int[3];
    private int _examined;
    private int _refused;

    /// <param name="frame">The page.</param>
    /// <param name="levels">Its scale.</param>
    /// <param name="criteria">The user's overrides.</param>
    /// <param name="complete">Whether to search on when the scene turns out to be full of colour.</param>
    public ColourSpecks(Frame frame, UsedLevels levels, Criteria criteria, bool complete)
    {
        _complete = complete;
        _frame = frame;
        _criteria = criteria;
        _level = levels.Scale / byte.MaxValue;
        _blob = new(frame.Width, frame.Height);
        for (int channel = 0; channel < 3 && frame.Model == ColorModel.Rgb && criteria.High; channel++)
        {
            Action<int> scan = frame.Color[0] switch { Plane<byte> => Scan<byte>, Plane<ushort> => Scan<ushort>, _ => Scan<float> };
            scan(channel);
        }
    }

    /// <summary>Each covers its pixels in all three channels.</summary>
    public IReadOnlyList<Speck> Specks => _specks;

    /// <summary>Whether there are enough, of more than one colour, to rule out berries or tail lights.</summary>
    public bool AreDefects
    {
        get
        {
            int plain = _plain.Sum(), others = _specks.Count - plain + _refused;
            return !IsColourful && plain >= 8 * _criteria.Odds && plain >= others * _criteria.Odds / 2 && plain - _plain.Max() >= Math.Max(3, plain / 5);
        }
    }

    /// <summary>Whether the scene itself has so many coloured spots that looking further is pointless.</summary>
    private bool IsColourful => !_complete && _examined > 150 + (20 * _plain.Sum());

    private float Margin => 16 * _level * _criteria.Strictness;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Lead<T>(ref T own, ref T other, nint i, Vector<T> bias) where T : unmanaged
    {
        // Halving is not to be had for every type, so the difference is clamped instead of widened.
        Vector<T> a = Lanes.Load(ref own, i), b = Lanes.Load(ref other, i), both = Vector.Min(a, b);
        return bias + Vector.Min(a - both, bias) - Vector.Min(b - both, bias);
    }

    /// <summary>The lanes where one channel leads another by more than it does at any of four points of the ring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Gains<T>(ref T own, ref T other, nint i, nint down, Vector<T> bias, Vector<T> margin) where T : unmanaged
    {
        Vector<T> around = Vector.Max(
            Vector.Max(Lead(ref own, ref other, i - Reach, bias), Lead(ref own, ref other, i + Reach, bias)),
            Vector.Max(Lead(ref own, ref other, i - down, bias), Lead(ref own, ref other, i + down, bias)));
        return Vector.GreaterThan(Vector.Max(Lead(ref own, ref other, i, bias), around) - around, margin);
    }

    /// <summary>The lanes that are brighter than four more points of the ring, which are all dark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Outshines<T>(ref T own, nint i, nint down, Vector<T> dark) where T : unmanaged
    {
        nint above = i - (down / 4 * 3), below = i + (down / 4 * 3), aside = Reach / 4 * 3;
        Vector<T> around = Vector.Max(
            Vector.Max(Lanes.Load(ref own, above - aside), Lanes.Load(ref own, above + aside)),
            Vector.Max(Lanes.Load(ref own, below - aside), Lanes.Load(ref own, below + aside)));
        return Vector.GreaterThan(Lanes.Load(ref own, i), around) & Vector.LessThan(around, dark);
    }

    [MethodImpl(Jit.Hot)]
    private void Scan<T>(int channel) where T : unmanaged
    {
        ref T own = ref ((Plane<T>)_frame.Color[channel]).Samples[0];
        ref T second = ref ((Plane<T>)_frame.Color[(channel + 1) % 3]).Samples[0], third = ref ((Plane<T>)_frame.Color[(channel + 2) % 3]).Samples[0];
        int width = _frame.Width, lanes = Vector<T>.Count, down = Reach * width;
        Vector<T> bias = new(Sample.FromFloat<T>(127 * _level)), margin = new(Sample.FromFloat<T>(Margin));

        // Demosaicing makes a blob two rows high at least.
        for (int y = Reach; y < _frame.Height - Reach && !IsColourful; y += 2)
        {
            for (int x = Reach; x < width - Reach; x += lanes)
            {
                int i = (y * width) + x;
                if (i + down + lanes > _frame.PixelCount)
                {
                    break;
                }

                Vector<T> gains = Gains(ref own, ref second, i, down, bias, margin);
                if (Vector.AsVectorInt32(gains) != Vector<int>.Zero)
                {
                    gains &= Gains(ref own, ref third, i, down, bias, margin) & Outshines(ref own, i, down, bias);
                }

                for (int lane = Vector.AsVectorInt32(gains) == Vector<int>.Zero ? lanes : 0; lane < Math.Min(lanes, width - Reach - x); lane++)
                {
                    if (Sample.ToFloat(gains[lane]) != 0 && !_taken.Contains(i + lane))
                    {
                        Examine(channel, x + lane, y);
                    }
                }
            }
        }
    }

    private void Examine(int channel, int x, int y)
    {
        _examined++;
        Imaging.Plane own = _frame.Color[channel], second = _frame.Color[(channel + 1) % 3], third = _frame.Color[(channel + 2) % 3];
        for (int k = 0; k < Ring.Length; k++)
        {
            int column = x + Ring[k].X, row = y + Ring[k].Y;
            (_ring[0][k], _ring[1][k], _ring[2][k]) = (own[column, row], own[column, row] - second[column, row], own[column, row] - third[column, row]);
        }

        Array.Sort(_ring[0]);
        Array.Sort(_ring[1]);
        Array.Sort(_ring[2]);
        int middle = Ring.Length / 2;
        float ground = _ring[0][middle], overSecond = _ring[1][middle], overThird = _ring[2][middle];
        float spread = Math.Max(_ring[1][Ring.Length - 3] - _ring[1][2], _ring[2][Ring.Length - 3] - _ring[2][2]), tint = Tint(x, y);
        if (own[x, y] - ground < 0.7f * tint || tint < Margin)
        {
            return;
        }

        bool standsOut = tint > 1.5 * _criteria.Strictness * spread && ground < 128 * _level && _ring[0][Ring.Length - 3] > _ring[0][2];
        int[]? core = standsOut ? _blob.Grow(x, y, _criteria.MaxSpeckSize ?? 100, (column, row) => Tint(column, row) > Math.Max(tint / 4, spread / 2)) : null;
        int[] pixels = core is null ? [] : WithFringe(core);

        // The coloured fringe of a star trail or a highlight is attached to something that is bright in every channel.
        if (pixels.Length == 0 || pixels.Except(core!).Any(pixel => Whiteness(pixel % own.Width, pixel / own.Width) > Math.Max(2 * tint, 48 * _level)))
        {
            _refused += _taken.Add(~(((y / Reach) * own.Width) + (x / Reach))) ? 1 : 0;
            return;
        }

        // Leaves and lights stand among other detail; a hot site does not care where it is, so many stand on calm ground.
        _plain[channel] += tint > 1.5 * Math.Max(spread, _ring[0][Ring.Length - 3] - _ring[0][2]) ? 1 : 0;
        _specks.Add(new(channel, pixels, own[x, y], ground, spread, 0, 0));
        _taken.UnionWith(pixels);

        float Whiteness(int column, int row) => Math.Min(own[column, row], Math.Min(second[column, row] + overSecond, third[column, row] + overThird)) - ground;

        float Tint(int column, int row) => own[column, row] - Math.Max(second[column, row] + overSecond, third[column, row] + overThird);
    }

    /// <summary>Sharpening leaves a dark fringe round a blob.</summary>
    private int[] WithFringe(int[] core)
    {
        int width = _frame.Width, reach = core.Length > 12 ? 2 : 1;
        IEnumerable<int> steps = Enumerable.Range(-reach, (2 * reach) + 1);
        return [.. core.SelectMany(pixel => steps.SelectMany(down => steps.Select(across =>
            (Math.Clamp((pixel / width) + down, 0, _frame.Height - 1) * width) + Math.Clamp((pixel % width) + across, 0, width - 1)))).Distinct()];
    }
}
