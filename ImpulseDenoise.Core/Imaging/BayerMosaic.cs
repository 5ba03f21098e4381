namespace ImpulseDenoise.Imaging;

/// <summary>
/// Splits a raw mosaic into the four sites of its 2x2 pattern, so that each sample is compared with its own colour, and joins them again.
/// </summary>
internal static class BayerMosaic
{
    private const int Sites = 4;

    public static Frame Split(Frame frame) => frame.Color.Count == 1
        ? new(ColorModel.Mosaic, Split(frame.Color[0]), frame.BitDepth)
        : throw new ArgumentException($"A raw Bayer mosaic has one channel, but this image has {frame.Color.Count}.");

    public static Mask[] Split(Mask mask) => [.. Split(mask.AsPlane()).Select(AsMask)];

    public static Frame Join(Frame sites, Frame mosaic) => mosaic with { Color = [Join(sites.Color, mosaic.Width, mosaic.Height)] };

    public static Mask Join(IReadOnlyList<Mask> sites, Frame mosaic) =>
        AsMask(Join([.. sites.Select(site => site.AsPlane())], mosaic.Width, mosaic.Height));

    private static Mask AsMask(Plane plane) => new(plane.Width, plane.Height, ((Plane<byte>)plane).Samples);

    private static Plane[] Split(Plane mosaic) => [.. Enumerable.Range(0, Sites).Select(site =>
    {
        Plane part = mosaic.Blank((mosaic.Width + 1) / 2, (mosaic.Height + 1) / 2);
        for (int y = 0; y < part.Height; y++)
        {
            Span<byte> from = mosaic.RowBytes(Inside((2 * y) + (site / 2), mosaic.Height)), to = part.RowBytes(y);
            for (int x = 0, size = part.BytesPerSample; x < part.Width; x++)
            {
                from.Slice(Inside((2 * x) + (site % 2), mosaic.Width) * size, size).CopyTo(to.Slice(x * size));
            }
        }

        return part;
    })];

    private static Plane Join(IReadOnlyList<Plane> sites, int width, int height)
    {
        Plane mosaic = sites[0].Blank(width, height);
        for (int y = 0; y < height; y++)
        {
            Span<byte> even = sites[y % 2 * 2].RowBytes(y / 2), odd = sites[(y % 2 * 2) + 1].RowBytes(y / 2), to = mosaic.RowBytes(y);
            for (int x = 0, size = mosaic.BytesPerSample; x < width; x++)
            {
                (x % 2 == 0 ? even : odd).Slice(x / 2 * size, size).CopyTo(to.Slice(x * size));
            }
        }

        return mosaic;
    }

    // An odd size leaves some sites one short; they repeat their own last sample.
    private static int Inside(int index, int length) => index < length ? index : Math.Max(0, index - 2);
}
