using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Benchmarks.Reproduction;

/// <summary>The papers' test images, all read at once so that a missing one stops the run before any work.</summary>
internal sealed class StandardImages(string folder)
{
    public IReadOnlyList<RasterImage> Set12 { get; } =
        [.. Enumerable.Range(1, 12).Select(number => Load(folder, $"set12/{number:00}.png"))];

    public RasterImage ColourLena { get; } = Load(folder, "classic/lena_colour.tif");

    public RasterImage Elaine { get; } = Load(folder, "classic/elaine_grey.png");

    public RasterImage Baboon { get; } = Load(folder, "classic/baboon_grey.png");

    public RasterImage Cameraman => Set12[0];

    public RasterImage Lena => Set12[7];

    public RasterImage Boat => Set12[9];

    /// <summary>Each pixel is the mean of four.</summary>
    public static RasterImage Halved(RasterImage grey) => Draw(grey.Width / 2, grey.Height / 2, (x, y) =>
        Enumerable.Range(0, 4).Average(i => grey.GetSample((2 * x) + (i % 2), (2 * y) + (i / 2))));

    /// <summary>Darkened until at least this share of it is black.</summary>
    public static RasterImage Underexposed(RasterImage grey, double share)
    {
        byte[] sorted = [.. SamplesOf(grey).Order()];
        return Draw(grey.Width, grey.Height, (x, y) => Math.Max(0, grey.GetSample(x, y) - sorted[(int)(share * sorted.Length)]));
    }

    public static IEnumerable<byte> SamplesOf(RasterImage image) => image.Frames[0].Color.SelectMany(plane => ((Plane<byte>)plane).Samples);

    private static RasterImage Load(string folder, string file) => ImageFile.Load(Path.Combine(folder, file));

    private static RasterImage Draw(int width, int height, Func<int, int, double> level)
    {
        byte[] samples = [.. Enumerable.Range(0, width * height).Select(i => (byte)(level(i % width, i / width) + 0.5))];
        return RasterImage.FromSamples(width, height, 1, samples);
    }
}
