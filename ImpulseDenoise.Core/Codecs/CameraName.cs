using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>The make and model of the camera or scanner that a page's file names.</summary>
internal static class CameraName
{
    /// <summary>Null if the file names none, or does so unreadably.</summary>
    public static string? Of(Frame frame)
    {
        try
        {
            return frame.Traits is PageTraits { Container: { } container } && Exif.Parse(container.Describe().Exif) is { } exif
                ? In(exif)
                : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Bad metadata objects in as many ways as bad pixels do, and must not stop a repair.
            return null;
        }
    }

    private static string? In(TiffDirectory exif)
    {
        string make = exif.Text(Tag.Make).Trim(), model = exif.Text(Tag.Model).Trim();
        string name = model.StartsWith(make, StringComparison.OrdinalIgnoreCase) ? model : $"{make} {model}".Trim();
        return name.Length > 0 ? Faults.Printable(name) : null;
    }
}
