using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>A picture with blemishes of the kinds that real files have, which knows where they are.</summary>
internal sealed class Blemished
{
    /// <summary>Blemishes keep this far from the edges.</summary>
    private const int Margin = 8;

    private const float White = 255;

    private readonly Frame _frame;
    private readonly Random _random;
    private readonly List<(int X, int Y, int Channel, float Clean)> _centres = [];

    private Blemished(Frame frame, int seed = 1) => (_frame, _random) = (frame, new(seed));

    public RasterImage Image => new([_frame]);

    public int Count => _centres.Count;

    /// <summary>Dims an 8-bit colour frame to a night shot, and saturates single sites of its sensor.</summary>
    public static Blemished WithHotPixels(Frame frame, int count)
    {
        const int Dimming = 3;
        foreach (Plane<byte> plane in frame.Color.Cast<Plane<byte>>())
        {
            foreach (ref byte sample in plane.Samples.AsSpan())
            {
                sample /= Dimming;
            }
        }

        var picture = new Blemished(frame);
        while (picture.Count < count)
        {
            picture.AddHotPixel(channel: picture.Count % frame.Color.Count);
        }

        return picture;
    }

    /// <summary>Scatters black specks of one to nine pixels on the paper of a bilevel frame.</summary>
    public static Blemished WithSpecks(Frame frame, int count, int seed = 1)
    {
        var picture = new Blemished(frame, seed);
        while (picture.Count < count)
        {
            picture.TryAddSpeck();
        }

        return picture;
    }

    /// <summary>A blemish is removed if its centre went more than half of the way back.</summary>
    public int CountRemoved(Frame before, Frame after) => _centres.Count(at =>
        Math.Abs(after.Color[at.Channel][at.X, at.Y] - at.Clean) < Math.Abs(before.Color[at.Channel][at.X, at.Y] - at.Clean) / 2);

    private (int X, int Y) Anywhere() => (_random.Next(Margin, _frame.Width - Margin), _random.Next(Margin, _frame.Height - Margin));

    // Bilinear demosaicing gives a quarter of a green site to its nearest neighbours, and of another a half to those and a quarter beyond.
    private void AddHotPixel(int channel)
    {
        const int Green = 1;
        float[] shareByDistance = channel == Green ? [1, 0.25f, 0] : [1, 0.5f, 0.25f];
        Plane plane = _frame.Color[channel];
        (int x, int y) = Anywhere();
        _centres.Add((x, y, channel, plane[x, y]));
        for (int dy = -1; dy <= 1; dy++)
        {
            for (int dx = -1; dx <= 1; dx++)
            {
                plane[x + dx, y + dy] += shareByDistance[Math.Abs(dx) + Math.Abs(dy)] * (White - plane[x + dx, y + dy]);
            }
        }
    }

    private void TryAddSpeck()
    {
        const int LongestSide = 3;
        Plane page = _frame.Color[0];
        (int x, int y) = Anywhere();
        if (page[x, y] != page.Range.Max)
        {
            return;
        }

        _centres.Add((x, y, 0, page.Range.Max));
        int width = 1 + _random.Next(LongestSide), height = 1 + _random.Next(LongestSide);
        for (int pixel = 0; pixel < width * height; pixel++)
        {
            page[x + (pixel % width), y + (pixel / width)] = page.Range.Min;
        }
    }
}
