using ImpulseDenoise.Auto.Scans;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto.Scans;

internal static class Marks
{
    public static Plane<byte> InkOf(Frame frame, int darkerThan = 128) =>
        Scenes.MaskOf(frame.Width, frame.Height, (x, y) => frame.Color[0][x, y] < darkerThan).AsPlane();

    /// <summary>The marks of the clean page that kept less than a third of their pixels.</summary>
    public static int Lost(Frame clean, Frame repaired)
    {
        Plane<byte> left = InkOf(repaired, 180);
        return MarkFinder.Ink(MarkFinder.RunsOf(InkOf(clean), default)).Count(mark => 3 * mark.InkIn(left).Sum < Mask.Set * mark.Pixels);
    }
}
