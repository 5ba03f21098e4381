using System.Text.RegularExpressions;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>Applies an EXIF orientation to the pixels, for formats whose viewers would ignore the tag.</summary>
internal static class Orientation
{
    public static Page Upright(Page page)
    {
        Metadata metadata = page.Metadata;
        int orientation = Exif.OrientationOf(metadata.Exif);
        if (orientation is < 2 or > 8)
        {
            return page;
        }

        Resolution? dots = metadata.Resolution;
        return page with
        {
            Frame = page.Frame.MapPlanes(plane => Turn(plane, orientation)),
            Metadata = metadata with
            {
                Exif = Exif.WithUprightOrientation(metadata.Exif!),
                Xmp = metadata.Xmp is null ? null : UprightXmp(metadata.Xmp),
                Resolution = orientation > 4 && dots is not null ? dots with { X = dots.Y, Y = dots.X } : dots,
            },
        };
    }

    private static byte[] UprightXmp(byte[] xmp) =>
        Bytes.Latin1.GetBytes(Regex.Replace(Bytes.Latin1.GetString(xmp), "(?<=tiff:Orientation(=[\"']|>))[2-8]", "1"));

    private static Plane Turn(Plane plane, int orientation) => plane switch
    {
        Plane<byte> bytes => Turn(bytes, orientation),
        Plane<ushort> words => Turn(words, orientation),
        _ => Turn((Plane<float>)plane, orientation),
    };

    private static Plane<T> Turn<T>(Plane<T> plane, int orientation) where T : unmanaged
    {
        bool transpose = orientation > 4, fromRight = orientation is 2 or 3 or 7 or 8, fromBottom = orientation is 3 or 4 or 6 or 7;
        Plane<T> turned = transpose ? new(plane.Height, plane.Width, plane.Range) : new(plane.Width, plane.Height, plane.Range);
        int origin = (fromRight ? plane.Width - 1 : 0) + (fromBottom ? plane.Length - plane.Width : 0);
        int across = fromRight ? -1 : 1, down = fromBottom ? -plane.Width : plane.Width;
        (across, down) = transpose ? (down, across) : (across, down);
        for (int y = 0; y < turned.Height; y++)
        {
            Span<T> row = turned.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = plane.Samples[origin + (y * down) + (x * across)];
            }
        }

        return turned;
    }
}
