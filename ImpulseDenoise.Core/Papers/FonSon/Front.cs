using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Papers.FonSon;

/// <summary>
/// The later passes of the fill, in place. Each reaches one pixel further into what waits, so only that front is looked at, and each
/// sample just once. Samples that wait are black, which makes a neighbour usable just when it is not extreme.
/// </summary>
internal static unsafe class Front
{
    /// <summary>How many samples' neighbours are gathered at a time: a multiple of every vector's length.</summary>
    private const int Batch = 256;

    /// <summary>Surveying this many waiting samples takes about as long as filling one at the front.</summary>
    private const int SurveysPerFill = 3;

    /// <summary>Fills and unflags what the passes reach. Returns false if more passes would reach more.</summary>
    /// <param name="plane">The samples so far.</param>
    /// <param name="waiting">Those that no pass has filled.</param>
    /// <param name="indices">The flags of <paramref name="waiting"/>, by band. Some that get filled are dropped.</param>
    /// <param name="passes">The most passes.</param>
    /// <param name="work">Threads and cancellation.</param>
    public static bool Advance<T>(Plane<T> plane, Mask waiting, int[][] indices, int passes, ParallelOptions work) where T : unmanaged
    {
        // While a pass reaches much of what waits, looking at all of it on every thread beats following the front on one.
        Reach<T>[] bands = Survey(plane, indices, work);
        for (; passes > 0 && bands.Sum(band => band.Reached.Length) > bands.Sum(band => band.Beyond.Length) / SurveysPerFill; passes--)
        {
            Bands.ForEach(bands.Length, work, band =>
            {
                Fill(bands[band], plane.Samples, waiting.Flags);
                indices[band] = bands[band].Beyond;
            });
            bands = Survey(plane, indices, work);
        }

        // Where the front goes depends on no value, so one thread fills a stretch of it while another finds the next.
        var path = new FrontPath(waiting, [.. bands.Select(band => band.Reached)], indices.Sum(band => band.Length), passes);
        List<ArraySegment<int>> found = path.NextFronts();
        while (found.Count > 0)
        {
            List<ArraySegment<int>> toFill = found;
            Action[] jobs = [() => Fill(plane, toFill), () => found = path.NextFronts()];
            Bands.ForEach(jobs.Length, work, job => jobs[job]());
        }

        return path.Finish();
    }

    /// <summary>Looks at all of a band's waiting samples, and changes none.</summary>
    [MethodImpl(Jit.Hot)]
    private static Reach<T> Survey<T>(Plane<T> plane, int[] indices) where T : unmanaged
    {
        var extremes = new Extremes<T>(plane.Range);
        int[] reached = Buffers.Uninitialized<int>(indices.Length), beyond = Buffers.Uninitialized<int>(indices.Length);
        T[] values = Buffers.Uninitialized<T>(indices.Length);
        T* near = stackalloc T[8 * Batch], medians = stackalloc T[Batch];
        byte* usable = stackalloc byte[Batch];
        int count = 0;
        for (int first = 0; first < indices.Length; first += Batch)
        {
            Span<int> batch = indices.AsSpan(first, Math.Min(Batch, indices.Length - first));
            Gather(plane, batch, near);
            for (int i = 0; i < batch.Length; i += Vector<T>.Count)
            {
                Lanes.Store(Median(near + i, extremes, out Vector<T> none), ref *medians, i);
                VectorMath<T>.StoreFlags(~none, usable + i);
            }

            // Branch-free: each goes on both lists, and is overwritten on one.
            for (int i = 0; i < batch.Length; i++)
            {
                reached[count] = beyond[first + i - count] = batch[i];
                values[count] = medians[i];
                count += usable[i] & 1;
            }
        }

        return new(reached.AsSpan(0, count).ToArray(), values, beyond.AsSpan(0, indices.Length - count).ToArray());
    }

    private static Reach<T>[] Survey<T>(Plane<T> plane, int[][] indices, ParallelOptions work) where T : unmanaged
    {
        var bands = new Reach<T>[indices.Length];
        Bands.ForEach(indices.Length, work, band => bands[band] = Survey(plane, indices[band]));
        return bands;
    }

    [MethodImpl(Jit.Hot)]
    private static void Fill<T>(Reach<T> band, T[] samples, byte[] flags) where T : unmanaged
    {
        for (int i = 0; i < band.Reached.Length; i++)
        {
            samples[band.Reached[i]] = band.Values[i];
            flags[band.Reached[i]] = 0;
        }
    }

    /// <summary>One pass for each front.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Fill<T>(Plane<T> plane, List<ArraySegment<int>> fronts) where T : unmanaged
    {
        var extremes = new Extremes<T>(plane.Range);
        T* near = stackalloc T[8 * Batch];
        T[] samples = plane.Samples, values = Buffers.Uninitialized<T>(fronts.Max(front => front.Count) + Batch);
        foreach (Span<int> front in fronts)
        {
            for (int first = 0; first < front.Length; first += Batch)
            {
                Span<int> batch = front.Slice(first, Math.Min(Batch, front.Length - first));
                Gather(plane, batch, near);
                for (int i = 0; i < batch.Length; i += Vector<T>.Count)
                {
                    Lanes.Store(Median(near + i, extremes, out _), ref values[first], i);
                }
            }

            // Only now, as a pass reads none of its own output.
            for (int i = 0; i < front.Length; i++)
            {
                samples[front[i]] = values[i];
            }
        }
    }

    /// <summary>Lays the neighbours out as eight rows of <see cref="Batch"/>: the nearest four, then the diagonal ones.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Gather<T>(Plane<T> plane, Span<int> indices, T* near) where T : unmanaged
    {
        (int width, int length) = (plane.Width, plane.Length);
        fixed (T* samples = plane.Samples)
        {
            foreach (int index in indices)
            {
                var at = new Around(index, width, length);
                near[0] = samples[at.North];
                near[Batch] = samples[at.West];
                near[2 * Batch] = samples[at.East];
                near[3 * Batch] = samples[at.South];
                near[4 * Batch] = samples[at.NorthWest];
                near[5 * Batch] = samples[at.NorthEast];
                near[6 * Batch] = samples[at.SouthWest];
                near[7 * Batch] = samples[at.SouthEast];
                near++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Median<T>(T* near, in Extremes<T> extremes, out Vector<T> none) where T : unmanaged
    {
        SortedFour<T> nearest = Sort(near, extremes), diagonal = Sort(near + (4 * Batch), extremes);
        none = nearest.IsEmpty & diagonal.IsEmpty;
        return Vector.ConditionalSelect(nearest.IsEmpty, diagonal.Median, nearest.Median);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static SortedFour<T> Sort<T>(T* rows, in Extremes<T> extremes) where T : unmanaged => new(
        Lanes.Load(ref *rows, 0), Lanes.Load(ref *rows, Batch), Lanes.Load(ref *rows, 2 * Batch), Lanes.Load(ref *rows, 3 * Batch),
        extremes);

    /// <summary>What the next pass does to a band: the samples that it reaches, their values, and the samples that go on waiting.</summary>
    private sealed record Reach<T>(int[] Reached, T[] Values, int[] Beyond);
}
