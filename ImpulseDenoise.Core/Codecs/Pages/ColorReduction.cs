using System.Runtime.InteropServices;
using ImpulseDenoise.Imaging;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing.Processors.Quantization;

namespace ImpulseDenoise.Codecs;

/// <summary>Chooses a palette with ImageSharp's Wu quantiser. It never dithers, which would look like noise.</summary>
internal static class ColorReduction
{
    /// <summary>Every pixel must be opaque or clear.</summary>
    public static Palette ToPalette(Frame frame)
    {
        uint[] pixels = Rgba.Pixels(frame);
        bool hasClear = pixels.Any(Rgba.IsInvisible);
        uint[] opaque = Array.ConvertAll(pixels, pixel => pixel | Rgba.Opaque);
        using var image = Image.LoadPixelData<Rgba32>(MemoryMarshal.AsBytes(opaque.AsSpan()), frame.Width, frame.Height);
        var wu = new WuQuantizer(new() { Dither = null, MaxColors = Palette.MostColors - (hasClear ? 1 : 0) });
        using IQuantizer<Rgba32> quantizer = wu.CreatePixelSpecificQuantizer<Rgba32>(Configuration.Default);
        using IndexedImageFrame<Rgba32> reduced = quantizer.BuildPaletteAndQuantizeFrame(image.Frames.RootFrame, image.Bounds());
        Plane<byte> indices = Palette.NewIndices(frame.Width, frame.Height);
        for (int y = 0; y < frame.Height; y++)
        {
            reduced.DangerousGetRowSpan(y).CopyTo(indices.Row(y));
        }

        for (int i = 0; i < pixels.Length; i++)
        {
            indices.Samples[i] = Rgba.IsInvisible(pixels[i]) ? (byte)reduced.Palette.Length : indices.Samples[i];
        }

        IEnumerable<uint> colors = reduced.Palette.ToArray().Select(color => color.PackedValue | Rgba.Opaque);
        return new([.. colors, .. new uint[hasClear ? 1 : 0]], 8, indices);
    }
}
