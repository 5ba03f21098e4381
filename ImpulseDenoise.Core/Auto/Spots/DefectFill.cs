using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>Fills a sensor's defects smoothly, but never beyond their good neighbours: an overshoot would be a new defect.</summary>
internal static class DefectFill
{
    public static Frame Of(Frame frame, Mask[] masks, ParallelOptions work)
    {
        Frame filled = new BiharmonicRestorer().Restore(frame, new(masks), work);
        foreach ((Plane plane, Mask mask) in filled.Color.Zip(masks, (plane, mask) => (plane, mask)))
        {
            foreach ((int x, int y) in mask.Flagged())
            {
                Confine(plane, mask, x, y);
            }
        }

        return filled;
    }

    private static void Confine(Plane plane, Mask mask, int x, int y)
    {
        const int MostReach = 4;
        float least = float.MaxValue, most = float.MinValue;
        for (int reach = 1; reach <= MostReach && least > most; reach++)
        {
            foreach ((int column, int row) in Places.Round(x, y, reach).PixelsWithin(mask.Width, mask.Height))
            {
                if (!mask[column, row])
                {
                    (least, most) = (Math.Min(least, plane[column, row]), Math.Max(most, plane[column, row]));
                }
            }
        }

        if (least <= most)
        {
            plane[x, y] = Math.Clamp(plane[x, y], least, most);
        }
    }
}
