using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Methods;

/// <summary>Masks as ordinary pictures, which is how users store and paint them.</summary>
internal static class MaskPicture
{
    public static RasterImage Draw(NoiseMap map) => new([.. map.Pages.Zip(map.Image.Frames, (page, frame) =>
    {
        IReadOnlyList<Mask> masks = Collapse(page.Masks);
        return new Frame(masks.Count == 1 ? ColorModel.Gray : frame.Model, [.. masks.Select(mask => mask.AsPlane())], 8);
    })])
    {
        Name = Path.GetFileNameWithoutExtension(map.Name)
            + (map.Pages.Count == 1 && map.Pages[0].Masks.Count < 4 ? ".mask.png" : ".mask.tif"),
    };

    /// <summary>The masks by page and channel.</summary>
    public static IReadOnlyList<IReadOnlyList<Mask>> Read(RasterImage picture) => [.. picture.Frames.Select(Read)];

    /// <summary>Whether a picture has nothing but black and one other value, as a mask does.</summary>
    public static bool IsTwoTone(RasterImage picture) => picture.Frames.All(frame =>
        frame.Color.SelectMany(Rows).SelectMany(row => row).Where(sample => sample != 0).Distinct().Take(2).Count() < 2);

    public static NoiseMap Apply(IReadOnlyList<IReadOnlyList<Mask>> pages, RasterImage image)
    {
        if (pages.Count != 1 && pages.Count != image.FrameCount)
        {
            throw new ArgumentException($"The mask has {pages.Count} pages, but the image has {image.FrameCount}.");
        }

        return new(image, [.. image.Frames.Select((frame, page) => Fit(pages[page % pages.Count], frame))]);
    }

    private static Findings Fit(IReadOnlyList<Mask> masks, Frame frame)
    {
        if (masks[0].Width != frame.Width || masks[0].Height != frame.Height)
        {
            throw new ArgumentException($"The mask is {masks[0].Width}x{masks[0].Height}, but the image is {frame.Width}x{frame.Height}.");
        }

        return masks.Count == 1 || masks.Count == frame.Color.Count
            ? new([.. frame.Color.Select((_, channel) => masks[channel % masks.Count])])
            : throw new ArgumentException(
                $"The mask has {masks.Count} different channels, but the image has {frame.Color.Count}. Use a grey mask.");
    }

    private static IReadOnlyList<Mask> Read(Frame frame)
    {
        // Half the brightest value, not half the range: arrays saved as 0 and 1 are masks too.
        float threshold = Math.Max(0, frame.Color.SelectMany(Rows).Max(row => row.Max())) / 2;
        return Collapse([.. frame.Color.Select(plane =>
        {
            var mask = new Mask(frame.Width, frame.Height);
            for (int y = 0; y < frame.Height; y++)
            {
                for (int x = 0; x < frame.Width; x++)
                {
                    mask[x, y] = plane[x, y] > threshold && (frame.Alpha is null || frame.Alpha[x, y] > 0);
                }
            }

            return mask;
        })]);
    }

    /// <summary>One buffer, refilled for each row.</summary>
    private static IEnumerable<float[]> Rows(Plane plane)
    {
        var row = new float[plane.Width];
        for (int y = 0; y < plane.Height; y++)
        {
            plane.ReadRow(0, y, row);
            yield return row;
        }
    }

    private static IReadOnlyList<Mask> Collapse(IReadOnlyList<Mask> masks) =>
        masks.All(mask => mask.Flags.AsSpan().SequenceEqual(masks[0].Flags)) ? [masks[0]] : masks;
}
