using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>Lists the samples that stand out from the grain round them. It mirrors tools/trainer/spots/peaks.py.</summary>
internal sealed class PeakSearch(Page page)
{
    /// <summary>The side of the squares in which the grain is measured.</summary>
    private const int District = 32;

    /// <summary>The grain is sampled at every fourth pixel of every fourth row.</summary>
    private const int GrainStride = 4;

    /// <summary>The median step between two samples of normal grain, in deviations.</summary>
    private const float MedianStep = 0.954f;

    /// <summary>The least height of a peak in a sensor's own data, in deviations of the grain.</summary>
    private const float DeepDeviations = 4;

    /// <summary>The same in a finished picture, whose "grain" is mostly texture.</summary>
    private const float FinishedDeviations = 3;

    /// <summary>The least height in a finished picture, in 8-bit levels.</summary>
    public const int FinishedLevels = 12;

    /// <summary>Only the strongest peaks of a row of districts are kept, which bounds the memory that a halftone takes.</summary>
    private const int MostInBand = 8192;

    private readonly float _floor = page.IsFinished ? page.Frame.Range.FromLevels(FinishedLevels) : 0;
    private readonly float _deviations =
        (page.IsFinished ? FinishedDeviations : DeepDeviations) * (float)Math.Sqrt(page.Criteria.Strictness);

    /// <summary>Plane by plane, from the top.</summary>
    public Peak[] All()
    {
        IEnumerable<List<Peak>> InPlane(Imaging.Plane plane, int channel) => Bands.Collect(plane.Height, page.Work, (top, _) => plane switch
        {
            Plane<byte> bytes => InBand(bytes, channel, top),
            Plane<ushort> words => InBand(words, channel, top),
            _ => InBand((Plane<float>)plane, channel, top),
        }, District);
        return [.. page.Frame.Color.SelectMany(InPlane).SelectMany(band => band)];
    }

    /// <summary>The peak at one place, if there is one.</summary>
    [MethodImpl(Jit.Hot)]
    public Peak? At(Imaging.Plane plane, int channel, int x, int y, float grain)
    {
        float own = plane[x, y], left = Vicinity.At(plane, x - 1, y), right = Vicinity.At(plane, x + 1, y);
        float above = Vicinity.At(plane, x, y - 1), below = Vicinity.At(plane, x, y + 1);
        bool isSummit = own >= left && own >= right && own >= above && own >= below;
        bool isPit = own <= left && own <= right && own <= above && own <= below;
        if (!isSummit && !isPit)
        {
            return null;
        }

        (float ground, float spread) = Vicinity.Ring(plane, x, y);
        float height = Math.Abs(own - ground);
        bool standsOut = (own > ground ? isSummit : isPit) && height > LeastHeight(grain) && height > spread;
        return standsOut ? new(channel, x, y, own > ground ? 1 : -1, height, ground, spread, grain) : null;
    }

    /// <summary>The lanes that could hold a peak: no neighbour passes them, and they clear half of their ring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Suspects<T>(ref T at, nint width, Vector<T> height) where T : unmanaged
    {
        const int Reach = Vicinity.RingReach, HalfRing = 4;
        Vector<T> own = Lanes.Load(ref at, 0);
        Vector<byte> under = Vector<byte>.Zero, over = Vector<byte>.Zero;
        for (nint row = -Reach * width; row <= Reach * width; row += Reach * width)
        {
            for (nint column = -Reach; column <= Reach; column += Reach)
            {
                Vector<T> ring = Lanes.Load(ref at, row + column), higher = Vector.Max(own, ring);
                under -= Vector.AsVectorByte(Vector.GreaterThan(higher - ring, height));
                over -= Vector.AsVectorByte(Vector.GreaterThan(higher - own, height));
            }
        }

        Vector<T> left = Lanes.Load(ref at, -1), right = Lanes.Load(ref at, 1);
        Vector<T> above = Lanes.Load(ref at, -width), below = Lanes.Load(ref at, width);
        Vector<T> summits = Vector.GreaterThanOrEqual(own, Vector.Max(Vector.Max(left, right), Vector.Max(above, below)));
        Vector<T> pits = Vector.LessThanOrEqual(own, Vector.Min(Vector.Min(left, right), Vector.Min(above, below)));
        var half = new Vector<byte>(HalfRing);
        Vector<byte> suspects = (Vector.AsVectorByte(summits) & Vector.GreaterThanOrEqual(under, half))
            | (Vector.AsVectorByte(pits) & Vector.GreaterThanOrEqual(over, half));
        return VectorMath<T>.Bits(Unsafe.As<Vector<byte>, Vector<T>>(ref suspects));
    }

    private float LeastHeight(float grain) => Math.Max(_floor, _deviations * grain);

    private List<Peak> InBand<T>(Plane<T> plane, int channel, int top) where T : unmanaged
    {
        List<Peak> peaks = [];
        for (int left = 0; left < plane.Width; left += District)
        {
            var district = new Area(left, top, Math.Min(District, plane.Width - left), Math.Min(District, plane.Height - top));
            InDistrict(plane, channel, district, peaks);
        }

        return peaks.Count <= MostInBand ? peaks : [.. peaks.OrderByDescending(peak => peak.Strength).Take(MostInBand)];
    }

    [MethodImpl(Jit.Hot)]
    private void InDistrict<T>(Plane<T> plane, int channel, Area district, List<Peak> peaks) where T : unmanaged
    {
        const int Reach = Vicinity.RingReach;
        float grain = Grain(plane, district), least = LeastHeight(grain);
        if (least >= page.Levels.Span)
        {
            return;
        }

        var height = new Vector<T>(Sample.FromFloat<T>(plane.IsFloat ? least : (float)Math.Floor(least)));
        for (int x = district.X; x < district.Right; x += Vector<T>.Count)
        {
            // The vectors read past the ends of a row, so the lanes near an edge are always looked at.
            int count = Math.Min(Vector<T>.Count, district.Right - x), inside = Math.Clamp(plane.Width - Reach - x, 0, count);
            ulong all = (1UL << count) - 1, nearEdge = (all >> inside << inside) | (x == 0 ? all & ((1UL << Reach) - 1) : 0);
            for (int y = district.Y; y < district.Bottom; y++)
            {
                int at = (y * plane.Width) + x;
                bool isRoomy = Vector.IsHardwareAccelerated && y > Reach
                    && (long)at + (Reach * (plane.Width + 1)) + Vector<T>.Count <= plane.Length && plane.Width > Reach;
                ulong lanes = isRoomy ? (Suspects(ref plane.Samples[at], plane.Width, height) & all) | nearEdge : all;
                for (; lanes != 0; lanes &= lanes - 1)
                {
                    if (At(plane, channel, x + BitScan.Lowest(lanes), y, grain) is { } peak)
                    {
                        peaks.Add(peak);
                    }
                }
            }
        }
    }

    /// <summary>From steps over two pixels, since neighbours share much of their grain.</summary>
    [MethodImpl(Jit.Hot)]
    private float Grain<T>(Plane<T> plane, Area district) where T : unmanaged
    {
        const int Side = District / GrainStride;
        int left = Math.Clamp(plane.Width - District - 2, 0, district.X), top = Math.Clamp(plane.Height - District - 2, 0, district.Y);
        Span<float> steps = stackalloc float[Side * Side];
        for (int row = 0; row < Side; row++)
        {
            Span<T> samples = plane.Row(Math.Min(top + (GrainStride * row), plane.Height - 1));
            for (int column = 0; column < Side; column++)
            {
                int x = left + (GrainStride * column) + (row % GrainStride);
                x = x < plane.Width - 2 ? x : x % Math.Max(1, plane.Width - 2);
                float further = Sample.ToFloat(samples[Math.Min(x + 2, plane.Width - 1)]);
                steps[(row * Side) + column] = Math.Abs(Sample.ToFloat(samples[x]) - further);
            }
        }

        return Math.Max(page.Levels.Step, Selection.Median(steps) / MedianStep);
    }
}
