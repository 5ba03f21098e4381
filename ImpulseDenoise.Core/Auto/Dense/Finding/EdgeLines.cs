using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>
/// Spares the black or white hairlines that scanners and crops leave along the edges of a picture. They are too rare for their
/// contexts to be learnt, and interpolation has only the picture on one side to fill them from.
/// </summary>
internal static class EdgeLines
{
    /// <summary>The outermost rows and columns that may be a hairline.</summary>
    private const int Depth = 2;

    /// <summary>The samples along an edge that are judged together.</summary>
    private const int Stretch = 48;

    /// <summary>The natural logarithm of the odds that count as certain.</summary>
    private const double Certain = 9;

    /// <summary>Unflags the samples at one end wherever a stretch of edge holds far more of them than noise would put there.</summary>
    public static void Spare(StateMap map, Mask mask, bool high, double rate, double otherRate)
    {
        byte at = StateMap.Bit(StateMap.At, high);

        // The line may be only mostly at the end, its other samples a level or two off.
        double onLine = rate + (0.7 * (1 - rate - otherRate));
        double ifAt = Math.Log(onLine / rate), ifNot = Math.Log((1 - onLine) / (1 - rate));
        for (int inset = 0; inset < Depth && rate > 0 && Math.Min(map.Width, map.Height) > 4 * Depth; inset++)
        {
            Follow(0, inset, 1, 0, map.Width);
            Follow(0, map.Height - 1 - inset, 1, 0, map.Width);
            Follow(inset, 0, 0, 1, map.Height);
            Follow(map.Width - 1 - inset, 0, 0, 1, map.Height);
        }

        void Follow(int x, int y, int across, int down, int length)
        {
            for (int next = 0; next < length; next += Stretch)
            {
                int first = Math.Max(0, Math.Min(next, length - Stretch)), end = Math.Min(length, first + Stretch);
                double evidence = 0;
                for (int i = first; i < end; i++)
                {
                    evidence += IsAt(i) ? ifAt : ifNot;
                }

                for (int i = first; i < end && evidence > Certain; i++)
                {
                    mask[x + (i * across), y + (i * down)] &= !IsAt(i);
                }
            }

            bool IsAt(int i) => (map.States[map.IndexOf(x + (i * across), y + (i * down))] & at) != 0;
        }
    }
}
