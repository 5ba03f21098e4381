using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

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

    public static float At(Plane plane, int x, int y) => plane[Reflect(x, plane.Width), Reflect(y, plane.Height)];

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
        int side = (2 * reach) + 1;
        bool isInside = x >= reach && x + reach < plane.Width;
        for (int row = 0; row < side; row++)
        {
            Span<float> line = square.Slice(row * side, side);
            if (isInside)
            {
                plane.ReadRow(x - reach, Reflect(y + row - reach, plane.Height), line);
                continue;
            }

            for (int column = 0; column < side; column++)
            {
                line[column] = At(plane, x + column - reach, y + row - reach);
            }
        }
    }
}
