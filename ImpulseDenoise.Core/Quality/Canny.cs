using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Quality;

/// <summary>
/// Canny edges of the mean of a page's channels:
/// sigma is the root of 2, strong edges lie above 70% of gradients, and weak ones above 0.4 of that.
/// </summary>
internal static class Canny
{
    private const int Radius = 5;
    private const int Bins = 64;
    private const double NonEdgeShare = 0.7;
    private const float WeakRatio = 0.4f;

    private static readonly float[] Weights = Gaussian.Weights(Math.Sqrt(2), Radius);

    public static Mask Edges(Frame frame, ParallelOptions work)
    {
        Plane<float> smooth = Smooth(frame, work);
        var strength = new Plane<float>(frame.Width, frame.Height, default);
        Bands.Run(frame.Height, work, (top, bottom) =>
        {
            for (int y = top; y < bottom; y++)
            {
                for (int x = 0; x < frame.Width; x++)
                {
                    (float gx, float gy) = Gradient(smooth, x, y);
                    strength.Samples[(y * frame.Width) + x] = (float)Math.Sqrt((gx * gx) + (gy * gy));
                }
            }
        });
        return Trace(smooth, strength, StrongThreshold(strength.Samples), work.CancellationToken);
    }

    private static Plane<float> Smooth(Frame frame, ParallelOptions work)
    {
        var smooth = new Plane<float>(frame.Width, frame.Height, default);
        Bands.Run(frame.Height, work, (top, bottom) =>
        {
            float[] row = new float[frame.Width + (2 * Radius)], column = new float[row.Length];
            for (int y = top; y < bottom; y++)
            {
                column.AsSpan().Clear();
                for (int tap = 0; tap < Weights.Length; tap++)
                {
                    foreach (Plane plane in frame.Color)
                    {
                        plane.ReadRow(-Radius, y + tap - Radius, row);
                        AddScaled(column, row, Weights[tap]);
                    }
                }

                for (int tap = 0; tap < Weights.Length; tap++)
                {
                    AddScaled(smooth.Row(y), column.AsSpan(tap), Weights[tap]);
                }
            }
        });
        return smooth;
    }

    [MethodImpl(Jit.Hot)]
    private static void AddScaled(Span<float> total, Span<float> values, float weight)
    {
        for (int i = 0; i < total.Length; i++)
        {
            total[i] += weight * values[i];
        }
    }

    private static float At(Plane<float> plane, int x, int y) =>
        plane.Samples[(Border.Mirror(y, plane.Height) * plane.Width) + Border.Mirror(x, plane.Width)];

    private static (float X, float Y) Gradient(Plane<float> smooth, int x, int y) =>
        (At(smooth, x + 1, y) - At(smooth, x - 1, y), At(smooth, x, y + 1) - At(smooth, x, y - 1));

    /// <summary>Rounded up to a 64th of the strongest gradient, so that a mostly flat picture does not get a threshold of zero.</summary>
    private static float StrongThreshold(float[] strengths)
    {
        float strongest = strengths.Max();
        var histogram = new int[Bins];
        foreach (float strength in strengths)
        {
            histogram[strength < strongest ? Math.Min(Bins - 1, (int)(strength / strongest * Bins)) : Bins - 1]++;
        }

        int bin = 0;
        for (long below = histogram[0]; below <= NonEdgeShare * strengths.Length; below += histogram[bin])
        {
            bin++;
        }

        return strongest * Math.Min(Bins - 1, bin + 1) / Bins;
    }

    private static bool IsRidge(Plane<float> smooth, Plane<float> strength, int x, int y)
    {
        const float Tan22 = 0.41421356f;
        (float gx, float gy) = Gradient(smooth, x, y);
        int dx = Math.Abs(gx) > Tan22 * Math.Abs(gy) ? Math.Sign(gx) : 0, dy = Math.Abs(gy) > Tan22 * Math.Abs(gx) ? Math.Sign(gy) : 0;
        return At(strength, x, y) > At(strength, x + dx, y + dy) && At(strength, x, y) >= At(strength, x - dx, y - dy);
    }

    private static Mask Trace(Plane<float> smooth, Plane<float> strength, float strong, CancellationToken cancellation)
    {
        var edges = new Mask(smooth.Width, smooth.Height);
        var open = new Stack<(int X, int Y)>();
        void Visit(int x, int y, float threshold)
        {
            bool inside = (uint)x < edges.Width && (uint)y < edges.Height;
            if (inside && At(strength, x, y) > threshold && !edges[x, y] && IsRidge(smooth, strength, x, y))
            {
                edges[x, y] = true;
                open.Push((x, y));
            }
        }

        for (int y = 0; y < edges.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int x = 0; x < edges.Width; x++)
            {
                Visit(x, y, strong);
                while (open.Count > 0)
                {
                    (int column, int row) = open.Pop();
                    for (int i = 0; i < 9; i++)
                    {
                        Visit(column + (i % 3) - 1, row + (i / 3) - 1, strong * WeakRatio);
                    }
                }
            }
        }

        return edges;
    }
}
