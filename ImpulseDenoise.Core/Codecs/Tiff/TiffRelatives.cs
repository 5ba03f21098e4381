namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>Files that look like TIFF, but whose pages are only a preview or a part of their real data.</summary>
internal static class TiffRelatives
{
    /// <summary>Phase One and Canon sign their raw files straight after the TIFF header.</summary>
    public static void RefuseByHeader(Stream stream)
    {
        byte[] head = stream.ReadAt(0, Math.Min(stream.Length, 16));
        if ((head.Has("IIII"u8, 8) && head.Has("waR"u8, 13)) || head.Has("MMMMRaw"u8, 8) || head.Has("CR\u0002\0"u8, 8))
        {
            throw ForeignFormats.CameraRaw();
        }
    }

    public static void RefuseByTags(TiffDirectory tags)
    {
        if (tags.Has(Tag.DngVersion) || tags.Has(Tag.Cr2Slices) || tags.Descendants.Any(IsSensorData))
        {
            throw ForeignFormats.CameraRaw();
        }

        if (tags.Has(Tag.ZeissLsm))
        {
            throw Faults.Unsupported("A Zeiss LSM file");
        }

        // The tag has one value for each plane.
        if (tags.BytesOf(Tag.MetaMorphPlanes)?.Length > TiffEntry.SizeOf(TiffEntry.Rational))
        {
            throw Faults.Unsupported("A MetaMorph stack");
        }
    }

    private static bool IsSensorData(TiffDirectory tags) =>
        tags.Has(Tag.Width) && (Photometric)tags.Number(Tag.Photometric) is Photometric.ColorFilterArray or Photometric.LinearRaw;
}
