using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>How far a frame's grain can rise over its neighbours. Only what goes further is evidence of defects.</summary>
internal static class GrainReach
{
    private const int Samples = 32768;

    /// <summary>A photomultiplier's grain has an exponential tail, and passes three times its 99th percentile once in a million.</summary>
    private const float OfSpikyGrain = 3;

    /// <summary>
    /// Where grain rises under this many times as far as it sinks, and the 99th percentile is the second multiple of the 95th,
    /// the 99th is defects. The grain then reaches the third multiple.
    /// </summary>
    private const float Even = 1.3f, Gap = 7, OfEvenGrain = 6;

    public static float Of(Plane plane)
    {
        int stride = (plane.Length / Samples) | 1;
        float[] overPairs = new float[plane.Length / stride], overMiddle = new float[overPairs.Length];
        for (int i = 0; i < overPairs.Length; i++)
        {
            int x = i * stride % plane.Width, y = i * stride / plane.Width;
            float At(int across, int down) => plane[Border.Mirror(x + across, plane.Width), Border.Mirror(y + down, plane.Height)];
            (float own, float left, float right, float above, float below) = (At(0, 0), At(-1, 0), At(1, 0), At(0, -1), At(0, 1));
            float extremes = Math.Min(Math.Min(left, right), Math.Min(above, below))
                + Math.Max(Math.Max(left, right), Math.Max(above, below));
            overPairs[i] = own - (Math.Max(left + right, above + below) / 2);
            overMiddle[i] = own - ((left + right + above + below - extremes) / 2);
        }

        Array.Sort(overPairs);
        Array.Sort(overMiddle);
        static float Percentile(float[] sorted, int rank) => sorted[rank * sorted.Length / 100];
        float rise = Percentile(overMiddle, 95), top = Percentile(overPairs, 99);
        bool isTopDefects = rise < Even * -Percentile(overMiddle, 5) && top > Gap * rise;
        return isTopDefects ? OfEvenGrain * rise : OfSpikyGrain * top;
    }
}
