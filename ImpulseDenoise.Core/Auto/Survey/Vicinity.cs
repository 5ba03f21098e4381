using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using Plane = ImpulseDenoise.Imaging.Plane;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>Reads round a place. Beyond an edge the page is reflected without repeating the edge, so a lone sample stays alone.</summary>
internal static class Vicinity
{
    /// <summary>How far from a sample its ground is measured, which clears a demosaiced site.</summary>
    public const int RingReach = 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Reflect(int index, int length)
    {
        if ((uint)index < (uint)length)
        {
            return index;
        }

        int period = Math.Max(1, (2 * length) - 2), folded = Math.Abs(index) % period;
        return folded < length ? folded : period - folded;
    }

    /// <summary>Most planes hold bytes, and reading those in place spares a virtual call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float At(Plane plane, int x, int y)
    {
        (x, y) = (Reflect(x, plane.Width), Reflect(y, plane.Height));
        return plane is Plane<byte> bytes ? bytes.Samples[(y * plane.Width) + x] : plane[x, y];
    }

    /// <summary>The median of eight samples round a place, and the range of the middle four.</summary>
    [MethodImpl(Jit.Hot)]
    public static (float Ground, float Spread) Ring(Plane plane, int x, int y)
    {
        Span<float> sorted = stackalloc float[8];
        int count = 0;
        for (int down = -RingReach; down <= RingReach; down += RingReach)
        {
            for (int across = -RingReach; across <= RingReach; across += down == 0 ? 2 * RingReach : RingReach)
            {
                float value = At(plane, x + across, y + down);
                int place = count++;
                for (; place > 0 && sorted[place - 1] > value; place--)
                {
                    sorted[place] = sorted[place - 1];
                }

                sorted[place] = value;
            }
        }

        return ((sorted[3] + sorted[4]) / 2, sorted[5] - sorted[2]);
    }

    /// <summary>The square of samples within reach of a place, row after row.</summary>
    public static void Read(Plane plane, int x, int y, int reach, Span<float> square)
    {
        switch (plane)
        {
            case Plane<byte> bytes:
                Read(bytes, x, y, reach, square);
                break;
            case Plane<ushort> words:
                Read(words, x, y, reach, square);
                break;
            default:
                Read((Plane<float>)plane, x, y, reach, square);
                break;
        }
    }

    /// <summary>Each row is a miss in the cache. All are gathered before any is converted, so that the misses overlap.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Read<T>(Plane<T> plane, int x, int y, int reach, Span<float> square) where T : unmanaged
    {
        int side = (2 * reach) + 1;
        Span<T> gathered = stackalloc T[(side * side) + Vector<T>.Count];
        for (int row = 0; row < side; row++)
        {
            int start = Reflect(y + row - reach, plane.Height) * plane.Width;
            if (x >= reach && x + reach < plane.Width && start + x + reach <= plane.Length - Vector<T>.Count)
            {
                // The next row overwrites what the last vector copies beyond this one.
                for (int column = 0; column < side; column += Vector<T>.Count)
                {
                    Lanes.Store(Lanes.Load(ref plane.Samples[start + x - reach], column), ref gathered[row * side], column);
                }

                continue;
            }

            for (int column = 0; column < side; column++)
            {
                gathered[(row * side) + column] = plane.Samples[start + Reflect(x + column - reach, plane.Width)];
            }
        }

        Lanes.ToFloats<T>(gathered.Slice(0, side * side), square);
    }
}
