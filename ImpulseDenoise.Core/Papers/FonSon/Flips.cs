using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Papers.FonSon;

/// <summary>Noise that has no usable neighbour turns black or white when enough of its neighbours are.</summary>
internal static unsafe class Flips
{
    /// <summary>Passes in place, each of which looks only around what the last one changed.</summary>
    /// <param name="plane">The samples.</param>
    /// <param name="waiting">Those that may flip.</param>
    /// <param name="indices">The flags of <paramref name="waiting"/>.</param>
    /// <param name="flipCount">It takes more neighbours than this.</param>
    /// <param name="passes">The most passes.</param>
    /// <param name="cancellation">Stops the work.</param>
    [MethodImpl(Jit.Hot)]
    public static void Run<T>(Plane<T> plane, Mask waiting, int[] indices, int flipCount, int passes, CancellationToken cancellation)
        where T : unmanaged
    {
        (int width, int length) = (plane.Width, plane.Length);
        List<(int Index, T Value)> changes = [];
        fixed (T* samples = plane.Samples)
        fixed (byte* flags = waiting.Flags)
        fixed (int* due = (int[])[.. indices, 0])
        {
            for (int* end = due + indices.Length; passes > 0 && end > due; passes--)
            {
                cancellation.ThrowIfCancellationRequested();
                changes.Clear();
                for (int* next = due; next < end; next++)
                {
                    // Listing it took its flag.
                    flags[*next] = Mask.Set;
                    float centre = Sample.ToFloat(samples[*next]);
                    float voted = Vote(samples, new(*next, width, length), centre, plane.Range, flipCount);
                    if (!voted.Equals(centre))
                    {
                        changes.Add((*next, Sample.FromFloat<T>(voted)));
                    }
                }

                end = due;
                foreach ((int index, T value) in changes)
                {
                    samples[index] = value;
                    end = new Around(index, width, length).TakeFlagged(flags, end);

                    // It may flip back, where few neighbours suffice.
                    end = Around.Take(index, flags, end);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Vote<T>(T* samples, Around at, float centre, SampleRange range, int flipCount) where T : unmanaged
    {
        if (centre != range.Min && Count(samples, at, range.Min) > flipCount)
        {
            return range.Min;
        }

        return centre != range.Max && Count(samples, at, range.Max) > flipCount ? range.Max : centre;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Count<T>(T* samples, Around at, float value) where T : unmanaged =>
        Is(samples[at.NorthWest], value) + Is(samples[at.North], value) + Is(samples[at.NorthEast], value)
        + Is(samples[at.West], value) + Is(samples[at.East], value)
        + Is(samples[at.SouthWest], value) + Is(samples[at.South], value) + Is(samples[at.SouthEast], value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Is<T>(T sample, float value) where T : unmanaged => Sample.ToFloat(sample) == value ? 1 : 0;
}
