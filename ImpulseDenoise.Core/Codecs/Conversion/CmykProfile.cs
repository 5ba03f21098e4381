using System.Numerics;

namespace ImpulseDenoise.Codecs;

/// <summary>
/// The perceptual table of an ICC press profile, from ink to sRGB. It reads the 8- and 16-bit table types
/// that the common SWOP, FOGRA and Japan Color profiles use.
/// </summary>
internal sealed class CmykProfile
{
    private const int Inks = 4;

    private readonly float[][] inkCurves;
    private readonly float[][] labCurves;
    private readonly Vector3[] grid;
    private readonly int gridSide;

    /// <summary>16-bit tables put the top of the Lab scale at 0xFF00.</summary>
    private readonly float labScale;

    private CmykProfile(byte[] icc, int at)
    {
        int size = icc[at + 3] - '0';
        gridSide = icc[at + 10];
        labScale = size == 1 ? 1 : 65535f / 0xFF00;
        (int inkPoints, int labPoints) = size == 1 ? (256, 256) : (icc.U16(at + 48, true), icc.U16(at + 50, true));
        long nodes = (long)gridSide * gridSide * gridSide * gridSide;
        at += size == 1 ? 48 : 52;
        long length = size * ((Inks * inkPoints) + (3 * (nodes + labPoints)));
        Faults.Require(Math.Min(gridSide, Math.Min(inkPoints, labPoints)) > 1 && length <= icc.Length - at, "its profile is incomplete");

        float Next() => icc.Number((at += size) - size, size, true) / (size == 1 ? 255f : 65535f);
        float[][] Curves(int count, int points) =>
            [.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, points).Select(_ => Next()).ToArray())];
        inkCurves = Curves(Inks, inkPoints);
        grid = [.. Enumerable.Range(0, (int)nodes).Select(_ => new Vector3(Next(), Next(), Next()))];
        labCurves = Curves(3, labPoints);
    }

    /// <summary>Null if there is no profile, or none of a kind that can be read.</summary>
    public static CmykProfile? Parse(byte[]? icc)
    {
        if (icc is not { Length: > 132 } || !icc.Has("CMYKLab "u8, 16))
        {
            return null;
        }

        for (int entry = 132; entry + 12 <= Math.Min(icc.Length, 132 + (12 * icc.U32(128, true))); entry += 12)
        {
            long at = icc.U32(entry + 4, true);
            if (icc.Has("A2B0"u8, entry) && at + 52 < icc.Length && IsTableFromInks(icc, (int)at))
            {
                try
                {
                    return new(icc, (int)at);
                }
                catch (ImageFileException)
                {
                    return null;
                }
            }
        }

        return null;
    }

    public void ToSrgb(float[] inks, float[] rgb)
    {
        Vector3 node = Interpolate(inks, 0, 0);
        float lightness = Follow(labCurves[0], node.X) * labScale * 100;
        float a = (Follow(labCurves[1], node.Y) * labScale * 255) - 128, b = (Follow(labCurves[2], node.Z) * labScale * 255) - 128;
        float root = (lightness + 16) / 116;
        var xyz = new Vector3(0.9642f * Cube(root + (a / 500)), Cube(root), 0.8249f * Cube(root - (b / 200)));

        // From XYZ under D50 to linear sRGB, with Bradford adaptation.
        rgb[0] = Gamma(Vector3.Dot(xyz, new(3.1339f, -1.6169f, -0.4906f)));
        rgb[1] = Gamma(Vector3.Dot(xyz, new(-0.9788f, 1.9161f, 0.0335f)));
        rgb[2] = Gamma(Vector3.Dot(xyz, new(0.0719f, -0.2290f, 1.4052f)));
    }

    private static bool IsTableFromInks(byte[] icc, int at) =>
        (icc.Has("mft1"u8, at) || icc.Has("mft2"u8, at)) && icc.Has([Inks, 3], at + 8);

    private static float Cube(float root) => root > 6f / 29 ? root * root * root : (root - (4f / 29)) * 108 / 841;

    private static float Gamma(float linear) =>
        linear <= 0.0031308f ? 12.92f * linear : (1.055f * (float)Math.Pow(linear, 1 / 2.4)) - 0.055f;

    private static (int Index, float Fraction) Locate(float value, int points)
    {
        float position = (value > 0 ? Math.Min(value, 1) : 0) * (points - 1);
        int index = Math.Min((int)position, points - 2);
        return (index, position - index);
    }

    private static float Follow(float[] curve, float value)
    {
        (int index, float fraction) = Locate(value, curve.Length);
        return curve[index] + (fraction * (curve[index + 1] - curve[index]));
    }

    private Vector3 Interpolate(float[] inks, int ink, int node)
    {
        if (ink == Inks)
        {
            return grid[node];
        }

        (int index, float fraction) = Locate(Follow(inkCurves[ink], inks[ink]), gridSide);
        node = (node * gridSide) + index;
        return Vector3.Lerp(Interpolate(inks, ink + 1, node), Interpolate(inks, ink + 1, node + 1), fraction);
    }
}
