using System.Collections.Concurrent;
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

    /// <summary>Growing a new list for each band would leave more garbage than the picture is large.</summary>
    private readonly ConcurrentStack<List<Peak>> _spareLists = new();

    private readonly float _floor = page.IsFinished ? page.Frame.Range.FromLevels(FinishedLevels) : 0;
    private readonly float _deviations =
        (page.IsFinished ? FinishedDeviations : DeepDeviations) * (float)Math.Sqrt(page.Criteria.Strictness);

    /// <summary>Plane by plane, from the top.</summary>
    public Peak[] All()
    {
        IEnumerable<Peak[]> InPlane(Imaging.Plane plane, int channel) => Bands.Collect(plane.Height, page.Work, (top, _) => plane switch
        {
            Plane<byte> bytes => InBand(bytes, channel, top),
            Plane<ushort> words => InBand(words, channel, top),
            _ => InBand((Plane<float>)plane, channel, top),
        }, District);
        Peak[][] bands = [.. page.Frame.Color.SelectMany(InPlane)];
        Peak[] all = Buffers.Uninitialized<Peak>(bands.Sum(band => band.Length));
        for (int band = 0, filled = 0; band < bands.Length; filled += bands[band++].Length)
        {
            bands[band].CopyTo(all, filled);
        }

        return all;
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

        (float Ground, float Spread) ring = Vicinity.Ring(plane, x, y);
        return (own > ring.Ground ? isSummit : isPit) ? IfHigh(channel, x, y, own, ring, grain) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float LeastHeight(float grain) => _deviations * grain > _floor ? _deviations * grain : _floor;

    private Peak[] InBand<T>(Plane<T> plane, int channel, int top) where T : unmanaged
    {
        List<Peak> peaks = _spareLists.TryPop(out List<Peak>? spare) ? spare : [];
        for (int left = 0; left < plane.Width; left += District)
        {
            var district = new Area(left, top, Math.Min(District, plane.Width - left), Math.Min(District, plane.Height - top));
            InDistrict(plane, channel, district, peaks);
        }

        Peak[] kept = peaks.Count <= MostInBand
            ? [.. peaks]
            : [.. Ranking.Descending([.. peaks.Select(peak => peak.Strength)]).Take(MostInBand).Select(index => peaks[index])];
        peaks.Clear();
        _spareLists.Push(peaks);
        return kept;
    }

    [MethodImpl(Jit.Hot)]
    private void InDistrict<T>(Plane<T> plane, int channel, Area district, List<Peak> peaks) where T : unmanaged
    {
        const int Reach = Vicinity.RingReach;

        // Most districts of a photograph have nothing as high as the floor, and their grain is never needed.
        float grain = 0;
        Vector<T> height = VectorMath<T>.AtMost(_floor);
        for (int x = district.X; x < district.Right; x += Vector<T>.Count)
        {
            // The vectors read past the ends of a row, so the lanes near an edge are looked at one by one.
            int count = Math.Min(Vector<T>.Count, district.Right - x), inside = Math.Clamp(plane.Width - Reach - x, 0, count);
            ulong all = (1UL << count) - 1, nearEdge = (all >> inside << inside) | (x == 0 ? all & ((1UL << Reach) - 1) : 0);
            for (int y = district.Y; y < district.Bottom; y++)
            {
                int at = (y * plane.Width) + x;
                bool isRoomy = Vector.IsHardwareAccelerated && y > Reach
                    && (long)at + (Reach * (plane.Width + 1)) + Vector<T>.Count <= plane.Length && plane.Width > Reach;
                Rings<T> rings = isRoomy ? new(ref plane.Samples[at], plane.Width) : default;
                ulong alone = isRoomy ? nearEdge : all;
                ulong lanes = (isRoomy ? rings.Suspects(ref plane.Samples[at], plane.Width, height) & all : 0) | alone;
                if (lanes != 0 && grain == 0)
                {
                    grain = Grain(plane, district);
                    if (LeastHeight(grain) >= page.Levels.Span)
                    {
                        return;
                    }

                    height = VectorMath<T>.AtMost(LeastHeight(grain));
                }

                for (; lanes != 0; lanes &= lanes - 1)
                {
                    int lane = BitScan.Lowest(lanes);
                    Peak? peak = (alone >> lane & 1) != 0
                        ? At(plane, channel, x + lane, y, grain)
                        : IfHigh(channel, x + lane, y, Sample.ToFloat(plane.Samples[at + lane]), rings.At(lane), grain);
                    if (peak is { } found)
                    {
                        peaks.Add(found);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Peak? IfHigh(int channel, int x, int y, float own, (float Ground, float Spread) ring, float grain)
    {
        float height = Math.Abs(own - ring.Ground);
        return height > LeastHeight(grain) && height > ring.Spread
            ? new(channel, x, y, own > ring.Ground ? 1 : -1, height, ring.Ground, ring.Spread, grain)
            : null;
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

    /// <summary>What <see cref="Vicinity.Ring"/> gives, for a vector of samples: the middle four of the eight round each.</summary>
    private readonly struct Rings<T> where T : unmanaged
    {
        private readonly Vector<T> _third, _fourth, _fifth, _sixth;

        /// <summary>Sorts two fours, and takes the middle of their merger.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Rings(ref T at, nint width)
        {
            const int Reach = Vicinity.RingReach;
            nint down = Reach * width;
            var a = new SortedFour<T>(
                Lanes.Load(ref at, -Reach), Lanes.Load(ref at, Reach), Lanes.Load(ref at, -down), Lanes.Load(ref at, down));
            var b = new SortedFour<T>(
                Lanes.Load(ref at, -down - Reach), Lanes.Load(ref at, -down + Reach),
                Lanes.Load(ref at, down - Reach), Lanes.Load(ref at, down + Reach));
            Vector<T> evenLow = Vector.Max(a.First, b.First), evenHigh = Vector.Min(a.Third, b.Third);
            Vector<T> oddLow = Vector.Max(a.Second, b.Second), oddHigh = Vector.Min(a.Fourth, b.Fourth);
            Vector<T> second = Vector.Min(a.Second, b.Second), seventh = Vector.Max(a.Third, b.Third);
            _third = Vector.Max(second, Vector.Min(evenLow, evenHigh));
            _fourth = Vector.Min(Vector.Max(evenLow, evenHigh), Vector.Min(oddLow, oddHigh));
            _fifth = Vector.Max(Vector.Max(evenLow, evenHigh), Vector.Min(oddLow, oddHigh));
            _sixth = Vector.Min(seventh, Vector.Max(oddLow, oddHigh));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (float Ground, float Spread) At(int lane) => (
            (Sample.ToFloat(_fourth[lane]) + Sample.ToFloat(_fifth[lane])) / 2,
            Sample.ToFloat(_sixth[lane]) - Sample.ToFloat(_third[lane]));

        /// <summary>The lanes that could hold a peak: they lie beyond their ground by enough, and no neighbour passes them.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Suspects(ref T at, nint width, Vector<T> height)
        {
            Vector<T> own = Lanes.Load(ref at, 0), left = Lanes.Load(ref at, -1), right = Lanes.Load(ref at, 1);
            Vector<T> above = Lanes.Load(ref at, -width), below = Lanes.Load(ref at, width), least = Vector.Max(height, _sixth - _third);
            Vector<T> highest = Vector.Max(Vector.Max(left, right), Vector.Max(above, below));
            Vector<T> lowest = Vector.Min(Vector.Min(left, right), Vector.Min(above, below));
            Vector<T> summits = Vector.GreaterThanOrEqual(own, Vector.Max(highest, _fifth)) & Vector.GreaterThan(own - _fourth, least);
            Vector<T> pits = Vector.LessThanOrEqual(own, Vector.Min(lowest, _fourth)) & Vector.GreaterThan(_fifth - own, least);
            return VectorMath<T>.Bits(summits | pits);
        }
    }
}
