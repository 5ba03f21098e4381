using System.Runtime.InteropServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>8-bit pixels packed into one number each, with red in the low byte and alpha in the high.</summary>
internal static class Rgba
{
    public const uint Opaque = 0xFF000000;

    public static uint Of(int red, int green, int blue, int alpha = 255) => (uint)(red | (green << 8) | (blue << 16) | (alpha << 24));

    public static byte Channel(uint pixel, int channel) => (byte)(pixel >> (8 * channel));

    public static bool IsGray(uint pixel) => (pixel & 0xFFFFFF) == (pixel & 0xFF) * 0x010101;

    public static bool IsInvisible(uint pixel) => pixel >> 24 == 0;

    /// <summary>One value for all pixels that look alike.</summary>
    public static uint Appearance(uint pixel) => IsInvisible(pixel) ? 0 : pixel;

    public static byte[] Bgr(uint pixel) => [Channel(pixel, 2), Channel(pixel, 1), Channel(pixel, 0)];

    public static byte[] Rgb(uint pixel) => [Channel(pixel, 0), Channel(pixel, 1), Channel(pixel, 2)];

    /// <summary>The opaque colours of a table with three bytes for each, red first.</summary>
    public static uint[] OfRgbTable(byte[] table) =>
        [.. Enumerable.Range(0, table.Length / 3).Select(i => Of(table[3 * i], table[(3 * i) + 1], table[(3 * i) + 2]))];

    public static void ReadRow(Frame frame, int y, Span<uint> row)
    {
        int last = frame.Color.Count - 1;
        Span<byte> red = frame.Color[0].RowBytes(y), green = frame.Color[last / 2].RowBytes(y), blue = frame.Color[last].RowBytes(y);
        Span<byte> alpha = frame.Alpha is null ? default : frame.Alpha.RowBytes(y);
        for (int x = 0; x < red.Length; x++)
        {
            row[x] = Of(red[x], green[x], blue[x], alpha.IsEmpty ? 255 : alpha[x]);
        }
    }

    public static uint[] Pixels(Frame frame)
    {
        var pixels = new uint[frame.PixelCount];
        for (int y = 0; y < frame.Height; y++)
        {
            ReadRow(frame, y, pixels.AsSpan(y * frame.Width));
        }

        return pixels;
    }

    /// <summary>An RGBA frame.</summary>
    public static Frame ToFrame(uint[] pixels, int width)
    {
        Plane[] planes = SampleRows.Allocate(4, width, pixels.Length / width, byte.MaxValue);
        for (int y = 0; y < planes[0].Height; y++)
        {
            new SampleRows(planes, 8).Unpack(MemoryMarshal.AsBytes(pixels.AsSpan(y * width, width)), y);
        }

        return Frames.Of(planes, 8);
    }
}
