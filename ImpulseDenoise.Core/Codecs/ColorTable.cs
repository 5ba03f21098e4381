using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>RGB pixels as indexes into at most 256 colours.</summary>
internal sealed record ColorTable(IReadOnlyList<(byte R, byte G, byte B)> Colors, byte[] Indexes)
{
    /// <summary>Exact where the colours fit.</summary>
    public static ColorTable Of(byte[] rgb, int width, int height)
    {
        Frame frame = RasterImage.FromSamples(width, height, 3, rgb).Frames[0];
        Palette palette = PaletteFitter.Exact(frame, null) ?? ColorReduction.ToPalette(frame);
        return new([.. palette.Colors.Select(Rgba.Rgb).Select(color => (color[0], color[1], color[2]))], palette.Indices.Samples);
    }
}
