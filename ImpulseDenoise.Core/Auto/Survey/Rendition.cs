using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>A page as the judge knows pages: 8-bit grey, or red, green and blue.</summary>
internal static class Rendition
{
    public static Plane<byte>[] Of(Frame frame, SampleRange shown)
    {
        var whole = new Area(0, 0, frame.Width, frame.Height);
        Plane<byte> Shown(int channel) => frame.Color[channel] is Plane<byte> bytes && shown == SampleRange.Byte
            ? bytes
            : frame.Color[channel].ToLevels(shown, whole);

        switch (frame.Model)
        {
            case ColorModel.Gray:
                return [Shown(0)];
            case ColorModel.Mosaic:
                return [Shown(0), Shown(1), Shown(3)];
            case ColorModel.Cmyk:
                Plane<byte> black = Shown(3);
                return [Printed(Shown(0), black), Printed(Shown(1), black), Printed(Shown(2), black)];
            default:
                return [Shown(0), Shown(1), Shown(2)];
        }
    }

    private static Plane<byte> Printed(Plane<byte> ink, Plane<byte> black)
    {
        var light = new Plane<byte>(ink.Width, ink.Height, SampleRange.Byte);
        for (int i = 0; i < light.Length; i++)
        {
            light.Samples[i] = (byte)(byte.MaxValue - Math.Max(ink.Samples[i], black.Samples[i]));
        }

        return light;
    }
}
