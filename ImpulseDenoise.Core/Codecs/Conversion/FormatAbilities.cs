namespace ImpulseDenoise.Codecs;

[Flags]
internal enum Holds
{
    Gray = 1 << 0,
    Rgb = 1 << 1,
    Cmyk = 1 << 2,
    Alpha = 1 << 3,
    Palette = 1 << 4,
    PaletteAlpha = 1 << 5,
    Pages = 1 << 6,
    Animation = 1 << 7,
    Resolution = 1 << 8,
    Icc = 1 << 9,
    ExifAndXmp = 1 << 10,
    Text = 1 << 11,

    /// <summary>An orientation tag that viewers obey.</summary>
    Orientation = 1 << 12,

    /// <summary>Any largest sample value, not only that of a whole number of bits.</summary>
    AnyMaximum = 1 << 13,

    MosaicPattern = 1 << 14,
}

/// <summary>What a newly made file of a format can hold. <paramref name="GrayDepths"/> are for grey without alpha.</summary>
internal sealed record FormatAbilities(Holds Features, int[] GrayDepths, int[] OtherDepths, int LongestSide = int.MaxValue)
{
    private const Holds Colors = Holds.Gray | Holds.Rgb;
    private const Holds AllMetadata = Holds.Resolution | Holds.Icc | Holds.ExifAndXmp | Holds.Text;
    private const Holds Indexed = Holds.Palette | Holds.PaletteAlpha;

    public static FormatAbilities Of(ImageFormat format) => format switch
    {
        ImageFormat.Png => new(Colors | Holds.Alpha | Indexed | Holds.Animation | AllMetadata, [1, 2, 4, 8, 16], [8, 16]),
        ImageFormat.Jpeg => new(Colors | Holds.Cmyk | AllMetadata | Holds.Orientation, [8], [8], 65500),
        ImageFormat.Tiff => new(
            Colors | Holds.Cmyk | Holds.Alpha | Holds.Palette | Holds.Pages | AllMetadata | Holds.Orientation,
            [1, 2, 4, 8, 12, 16, 32],
            [8, 12, 16, 32]),
        ImageFormat.Bmp => new(Colors | Holds.Alpha | Holds.Palette | Holds.Resolution | Holds.Icc, [1, 4, 8], [8]),
        ImageFormat.Gif => new(Colors | Holds.Alpha | Indexed | Holds.Animation | Holds.Text, [1, 2, 4, 8], [8], ushort.MaxValue),
        ImageFormat.WebP => new(Holds.Rgb | Holds.Alpha | Holds.Animation | Holds.Icc | Holds.ExifAndXmp, [8], [8], 16383),
        ImageFormat.Tga => new(Colors | Holds.Alpha | Holds.Palette, [8], [8], ushort.MaxValue),
        ImageFormat.Pbm => new(Holds.Gray | Holds.Text, [1], [1]),
        ImageFormat.Pgm => new(Holds.Gray | Holds.Text | Holds.AnyMaximum, [16], [16]),
        ImageFormat.Pdf => new(Colors | Holds.Cmyk | Holds.Alpha | Holds.Pages | Holds.Resolution | Holds.Icc, [1, 2, 4, 8, 16], [8, 16]),
        ImageFormat.Fits => new(Colors | Holds.Pages | Holds.MosaicPattern, [8, 16, 32], [8, 16, 32]),
        _ => new(Holds.Rgb | Holds.Text | Holds.AnyMaximum, [16], [16]),
    };

    public bool Has(Holds feature) => (Features & feature) != 0;
}
