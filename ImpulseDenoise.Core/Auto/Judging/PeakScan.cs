using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using Plane = ImpulseDenoise.Imaging.Plane;

namespace ImpulseDenoise.Auto.Judging;

/// <summary>
/// The cheap first look for specks: samples that clear the ring two pixels away by more than twice that ring's own range.
/// A cluster of up to 3x3 fits inside the ring, and a line or an edge crosses it.
/// </summary>
internal static class PeakScan
{
    public static void Run(Plane plane, int top, int bottom, float least, List<(int X, int Y, bool High)> found)
    {
        switch (plane)
        {
            case Plane<byte> bytes:
                Run(bytes, top, bottom, least, found);
                break;
            case Plane<ushort> words:
                Run(words, top, bottom, least, found);
                break;
            default:
                Run((Plane<float>)plane, top, bottom, least, found);
                break;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Run<T>(Plane<T> plane, int top, int bottom, float least, List<(int X, int Y, bool High)> found) where T : unmanaged
    {
        int width = plane.Width, lanes = Vector<T>.Count;
        Vector<T> floor = new(Sample.FromFloat<T>(least));
        for (int y = top; y < bottom; y++)
        {
            // At the top and bottom, the missing side of the ring is taken from the other.
            int up = y >= 2 ? -2 * width : 2 * width, down = y < plane.Height - 2 ? 2 * width : -2 * width, x = 0;
            if (plane.Height >= 4 && width >= lanes + 4)
            {
                Check(plane, 0, y, least, found);
                Check(plane, 1, y, least, found);
                for (x = 2; x < width - 2; x += lanes)
                {
                    int start = Math.Min(x, width - 2 - lanes);
                    Vector<T> peaks = Peaks(ref plane.Samples[(y * width) + start], up, down, floor);
                    for (int lane = Vector.AsVectorInt32(peaks) == Vector<int>.Zero ? lanes : x - start; lane < lanes; lane++)
                    {
                        if (Sample.ToFloat(peaks[lane]) != 0)
                        {
                            Check(plane, start + lane, y, least, found);
                        }
                    }
                }

                x = width - 2;
            }

            for (; x < width; x++)
            {
                Check(plane, x, y, least, found);
            }
        }
    }

    /// <summary>The test on eight points of the ring, without a subtraction that could wrap round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Peaks<T>(ref T at, nint up, nint down, Vector<T> floor) where T : unmanaged
    {
        Vector<T> a = Lanes.Load(ref at, -2), b = Lanes.Load(ref at, 2), c = Lanes.Load(ref at, up), d = Lanes.Load(ref at, down);
        Vector<T> e = Lanes.Load(ref at, up - 2), f = Lanes.Load(ref at, up + 2), g = Lanes.Load(ref at, down - 2), h = Lanes.Load(ref at, down + 2);
        Vector<T> most = Vector.Max(Vector.Max(Vector.Max(a, b), Vector.Max(c, d)), Vector.Max(Vector.Max(e, f), Vector.Max(g, h)));
        Vector<T> least = Vector.Min(Vector.Min(Vector.Min(a, b), Vector.Min(c, d)), Vector.Min(Vector.Min(e, f), Vector.Min(g, h)));
        Vector<T> own = Lanes.Load(ref at, 0), range = most - least;
        Vector<T> clearance = Vector.Max(own, most) - most + (least - Vector.Min(own, least));
        return Vector.GreaterThan(clearance - Vector.Min(clearance, range), Vector.Max(range, floor));
    }

    /// <summary>The test on the whole ring, as far as it lies in the plane. Of a cluster, only the summit passes.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Check<T>(Plane<T> plane, int x, int y, float floor, List<(int X, int Y, bool High)> found) where T : unmanaged
    {
        T[] samples = plane.Samples;
        int width = plane.Width;
        float own = Sample.ToFloat(samples[(y * width) + x]), least = float.MaxValue, most = float.MinValue, innerLeast = own, innerMost = own;
        for (int row = Math.Max(0, y - 2); row <= Math.Min(plane.Height - 1, y + 2); row++)
        {
            for (int column = Math.Max(0, x - 2); column <= Math.Min(width - 1, x + 2); column++)
            {
                float value = Sample.ToFloat(samples[(row * width) + column]);
                if (row != y - 2 && row != y + 2 && column != x - 2 && column != x + 2)
                {
                    innerLeast = value < innerLeast ? value : innerLeast;
                    innerMost = value > innerMost ? value : innerMost;
                }
                else if (Math.Abs(value - own) <= floor)
                {
                    return;
                }
                else
                {
                    least = value < least ? value : least;
                    most = value > most ? value : most;
                }
            }
        }

        float needed = most - least + Math.Max(most - least, floor);
        if (most >= least && ((own == innerMost && own - most > needed) || (own == innerLeast && least - own > needed)))
        {
            found.Add((x, y, own > most));
        }
    }
}
