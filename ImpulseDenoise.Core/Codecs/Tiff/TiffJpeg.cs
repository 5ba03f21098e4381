using ImpulseDenoise.Codecs.Jpeg;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>JPEG-compressed strips and tiles.</summary>
internal static class TiffJpeg
{
    /// <summary>Writers round a chunk up to whole coding units, and may code a last strip at the full height of the others.</summary>
    private const int LargestPadding = 32, TallestSpareStrip = 1024;

    /// <summary>Returns the chunk as a whole JPEG stream, joined to the tables that the page shares, and how it was parsed.</summary>
    public static (byte[] Data, JpegCoefficients Blocks) Decode(
        TiffLayout layout, TiffChunk chunk, byte[] coded, IReadOnlyList<Plane> planes, CancellationToken cancel)
    {
        byte[] data = layout.Tags.BytesOf(Tag.JpegTables) is [0xFF, 0xD8, .., 0xFF, 0xD9] tables
            ? [.. tables.Part(0, tables.Length - 2), .. coded.From(2)]
            : coded;
        var file = JpegFile.Parse(data);
        long tallest = Math.Max(layout.ChunkHeight + LargestPadding, Math.Min(layout.Tags.Number(Tag.RowsPerStrip), TallestSpareStrip));
        bool covers = file.Components.Length == chunk.Planes && file.Width >= chunk.Area.Width && file.Height >= chunk.Area.Height;
        Faults.Require(
            covers && file.Width <= layout.ChunkWidth + LargestPadding && file.Height <= tallest, "its JPEG data does not match its tags");
        var blocks = JpegCoefficients.Read(data, file, cancel);
        new JpegRenderer(blocks, ColorsOf(layout), cancel).CopyTo(planes, chunk.Area.X, chunk.Area.Y, chunk.Area.Height);
        return (data, blocks);
    }

    public static byte[] Encode(TiffLayout layout, TiffChunk chunk, byte[] original, IReadOnlyList<Plane> planes, CancellationToken cancel)
    {
        var coefficients = JpegCoefficients.Read(original, JpegFile.Parse(original), cancel);
        JpegPatcher.Apply(coefficients, ColorsOf(layout), planes, chunk.Area.X, chunk.Area.Y, cancel);
        byte[] coded = coefficients.Write(cancel);
        return [.. coded.Part(0, 2), .. coefficients.File.Segments.SelectMany(segment => segment.ToBytes()), .. coded.From(2)];
    }

    private static JpegColors ColorsOf(TiffLayout layout) =>
        new(layout is { Photometric: Photometric.YCbCr, Samples: > 1 }, InvertsInk: false);
}
