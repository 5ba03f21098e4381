using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>What a page's file says of how the picture was made. Whatever it does not say, or says unreadably, is null.</summary>
internal sealed record Capture
{
    public static Capture Unknown { get; } = new();

    /// <summary>Across the page. Many programs write 72 or 96 where they do not know.</summary>
    public double? DotsPerInch { get; private init; }

    /// <summary>Down the page, which in a fax is about half of <see cref="DotsPerInch"/>.</summary>
    public double? DotsPerInchDown { get; private init; }

    /// <summary>The make and model, which scanners fill in too.</summary>
    public string? Camera { get; private init; }

    public double? ExposureSeconds { get; private init; }

    public int? Iso { get; private init; }

    /// <summary>EXIF's number, 1 to 8.</summary>
    public int? Orientation { get; private init; }

    /// <summary>Whether the samples were decoded from a lossy coding.</summary>
    public bool? IsLossy { get; private init; }

    /// <summary>Parses the metadata anew on each call, and never throws.</summary>
    public static Capture Of(Frame frame)
    {
        if (frame.Traits is not PageTraits { Container: { } container })
        {
            return Unknown;
        }

        var capture = new Capture { IsLossy = container.WasCodedLossily };
        try
        {
            return capture.With(container.Describe());
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Bad metadata objects in as many ways as bad pixels do, and must not stop a repair.
            return capture;
        }
    }

    private static string? CameraOf(TiffDirectory exif)
    {
        string make = exif.Text(Tag.Make).Trim(), model = exif.Text(Tag.Model).Trim();
        string name = model.StartsWith(make, StringComparison.OrdinalIgnoreCase) ? model : $"{make} {model}".Trim();
        return name.Length > 0 ? Faults.Printable(name) : null;
    }

    private Capture With(Metadata metadata)
    {
        Resolution? dots = metadata.Resolution is { IsAbsolute: true } ? metadata.Resolution : null;
        TiffDirectory exif = Exif.Parse(metadata.Exif) ?? new(bigEndian: false);
        TiffDirectory shot = exif.Child(Tag.Exif) ?? exif;
        return this with
        {
            DotsPerInch = dots?.X,
            DotsPerInchDown = dots?.Y,
            Camera = CameraOf(exif),
            ExposureSeconds = shot.Ratio(Tag.ExposureTime) is > 0 and double seconds ? seconds : null,
            Iso = shot.Number(Tag.Iso) is > 0 and <= int.MaxValue and long iso ? (int)iso : null,
            Orientation = Exif.OrientationOf(metadata.Exif) is >= 1 and <= 8 and int turn && (turn > 1 || exif.Has(Tag.Orientation))
                ? turn
                : null,
        };
    }
}
