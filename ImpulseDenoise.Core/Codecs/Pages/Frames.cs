using System.Numerics;
using System.Runtime.InteropServices;
using ImpulseDenoise.Imaging;
using Plane = ImpulseDenoise.Imaging.Plane;

namespace ImpulseDenoise.Codecs;

/// <summary>Frames as files see them: a list of planes with alpha last.</summary>
internal static class Frames
{
    /// <summary>Grey, grey and alpha, RGB or RGBA, by the number of planes.</summary>
    public static Frame Of(IReadOnlyList<Plane> planes, int bitDepth) => planes.Count < 3
        ? new(ColorModel.Gray, [planes[0]], bitDepth) { Alpha = planes.Count > 1 ? planes[1] : null }
        : new(ColorModel.Rgb, [planes[0], planes[1], planes[2]], bitDepth) { Alpha = planes.Count > 3 ? planes[3] : null };

    public static Frame ReadFrom(
        this Frame frame, ImageFormat format, Container container, Palette? palette = null, Timing? timing = null) =>
        frame with { Traits = new PageTraits(format, frame, container, palette, timing) };

    public static IReadOnlyList<Plane> Planes(this Frame frame) => frame.Alpha is null ? frame.Color : [.. frame.Color, frame.Alpha];

    public static Frame MapPlanes(this Frame frame, Func<Plane, Plane> map) =>
        frame with { Color = [.. frame.Color.Select(map)], Alpha = frame.Alpha is null ? null : map(frame.Alpha) };

    public static byte[] Octets(this Plane plane) => ((Plane<byte>)plane).Samples;

    /// <summary>Flips bits of every whole-number sample in place, which inverts a plane or moves its sign.</summary>
    public static Plane Flip(this Plane plane, int mask)
    {
        var pattern = new Vector<ushort>((ushort)(plane.BytesPerSample == 1 ? mask * 0x101 : mask));
        for (int y = 0; y < plane.Height; y++)
        {
            Span<byte> row = plane.RowBytes(y);
            Span<Vector<ushort>> body = MemoryMarshal.Cast<byte, Vector<ushort>>(row);
            foreach (ref Vector<ushort> samples in body)
            {
                samples ^= pattern;
            }

            for (int x = body.Length * Vector<byte>.Count / plane.BytesPerSample; x < plane.Width; x++)
            {
                plane[x, y] = (int)plane[x, y] ^ mask;
            }
        }

        return plane;
    }

    /// <summary>Whether every sample of a plane passes a test.</summary>
    public static bool All(this Plane plane, Func<float, bool> test)
    {
        var row = new float[plane.Width];
        return Enumerable.Range(0, plane.Height).All(y =>
        {
            plane.ReadRow(0, y, row);
            return row.All(test);
        });
    }
}
