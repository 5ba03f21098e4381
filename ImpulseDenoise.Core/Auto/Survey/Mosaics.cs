using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>Recognises a raw mosaic whose file does not say that it is one.</summary>
internal static class Mosaics
{
    private const int Sampled = 2048, SmallestSide = 32;

    /// <summary>The two colours that are not green differ from green by at least this many typical steps between like samples.</summary>
    private const double LeastTint = 0.4;

    /// <summary>The two greens differ by at most this share of that.</summary>
    private const double MostMismatch = 0.3;

    /// <summary>Two greens on a diagonal agree, and the other two sites differ from them in the same way all over the frame.</summary>
    public static bool IsMosaic(Frame frame)
    {
        if (frame is not { Model: ColorModel.Gray, BitDepth: >= 8, Width: >= SmallestSide, Height: >= SmallestSide })
        {
            return false;
        }

        Plane plane = frame.Color[0];
        int columns = (plane.Width / 2) - 2, cells = columns * ((plane.Height / 2) - 2), stride = (cells / Sampled) | 1;
        double Median(Func<int, int, float> measure)
        {
            float[] values = new float[cells / stride];
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = measure(2 * (i * stride % columns), 2 * (i * stride / columns));
            }

            Array.Sort(values);
            return values[values.Length / 2];
        }

        double step = Median((x, y) => Math.Abs(plane[x, y] - plane[x + 2, y]));
        double tint = Math.Abs(Median((x, y) => plane[x + 1, y + 1] + plane[x + 2, y + 2] - plane[x + 2, y + 1] - plane[x + 1, y + 2]));
        if (!(step > 0 && tint > 2 * LeastTint * step))
        {
            return false;
        }

        // Each site is compared with the two on its diagonal, so that a slope counts for nothing.
        double falling = Median((x, y) => plane[x + 1, y + 1] - ((plane[x, y] + plane[x + 2, y + 2]) / 2));
        double rising = Median((x, y) => plane[x + 2, y + 1] - ((plane[x + 1, y + 2] + plane[x + 3, y]) / 2));
        return Math.Min(Math.Abs(falling), Math.Abs(rising)) < MostMismatch * tint / 2;
    }
}
