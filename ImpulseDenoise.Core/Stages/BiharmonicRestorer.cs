using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages.Biharmonic;

namespace ImpulseDenoise.Stages;

/// <summary>
/// Fills flagged samples with the smoothest surface through the others: a thin plate under slight tension.
/// Colour channels are solved together, so that detail which survived in one guides the rest.
/// </summary>
internal sealed class BiharmonicRestorer : IRestorer
{
    public Frame Restore(Frame frame, Findings findings, ParallelOptions work)
    {
        // Black ink and the sites of a mosaic do not line up with the other planes.
        int joint = frame.Model is ColorModel.Rgb or ColorModel.Cmyk ? 3 : 1;
        var planes = new List<Plane>(Fill([.. frame.Color.Take(joint)], [.. findings.Masks.Take(joint)], work));
        for (int channel = joint; channel < frame.Color.Count; channel++)
        {
            planes.AddRange(Fill([frame.Color[channel]], [findings.Masks[channel]], work));
        }

        return frame with { Color = planes };
    }

    /// <summary>Fills one plane, or three together.</summary>
    public static Plane[] Fill(Plane[] planes, Mask[] masks, ParallelOptions work)
    {
        if (!masks.Any(mask => mask.Any()))
        {
            return planes;
        }

        Layer[] layers = [.. planes.Zip(masks, (plane, mask) => new Layer(plane, mask, work))];
        Tiles.Run(planes[0].Width, planes[0].Height, Tile.Side, work, area =>
        {
            long flagged = masks.Sum(mask => mask.CountIn(area));
            if (flagged > 0)
            {
                using var tile = new Tile(layers, area, (double)flagged / (area.Width * area.Height * layers.Length));
                tile.Solve();
            }
        });
        return [.. layers.Select(layer => layer.Result)];
    }
}
