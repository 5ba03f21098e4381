using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>What becomes of a frame's area before the next is drawn.</summary>
internal enum Disposal
{
    Keep,
    Clear,
    Restore,
}

/// <summary>Plays an animation, so that each frame is repaired as it is seen and not as the patch that the file stores.</summary>
internal sealed class Canvas(int width, int height)
{
    /// <summary>What the next frame will be drawn over.</summary>
    public uint[] Pixels { get; private set; } = new uint[width * height];

    /// <summary>Drops from RGBA frames the planes that say nothing in any of them.</summary>
    public static Frame[] Simplify(IReadOnlyList<Frame> frames, bool mayBeGray, bool keepAlpha)
    {
        static bool IsGray(Frame frame) => frame.Color.All(plane => plane.Octets().AsSpan().SequenceEqual(frame.Color[0].Octets()));
        bool gray = mayBeGray && frames.All(IsGray);
        bool alpha = keepAlpha || frames.Any(frame => frame.Alpha!.Octets().Any(level => level != byte.MaxValue));
        return [.. frames.Select(frame => Frames.Of(gray ? [frame.Color[0]] : frame.Color, 8) with { Alpha = alpha ? frame.Alpha : null })];
    }

    /// <summary>Draws a patch of <see cref="Rgba"/> pixels, returns what is then seen, and disposes of the patch.</summary>
    public Frame Show(uint[] patch, Area area, bool blend, Disposal disposal)
    {
        uint[]? before = disposal == Disposal.Restore ? [.. Pixels] : null;
        for (int y = 0; y < area.Height; y++)
        {
            Span<uint> row = Row(area, y);
            for (int x = 0; x < row.Length; x++)
            {
                uint pixel = patch[(y * area.Width) + x];
                row[x] = blend ? Over(pixel, row[x]) : pixel;
            }
        }

        Frame seen = Rgba.ToFrame(Pixels, width);
        for (int y = 0; y < area.Height && disposal == Disposal.Clear; y++)
        {
            Row(area, y).Clear();
        }

        Pixels = before ?? Pixels;
        return seen;
    }

    public void CheckHolds(Area area) => Faults.Require(
        area is { X: >= 0, Y: >= 0, Width: > 0, Height: > 0 } && area.Width <= width - area.X && area.Height <= height - area.Y,
        "a frame lies outside the picture");

    private static uint Over(uint top, uint bottom)
    {
        if (top >= Rgba.Opaque || Rgba.IsInvisible(bottom))
        {
            return top;
        }

        int front = Rgba.Channel(top, 3) * 255, back = Rgba.Channel(bottom, 3) * (255 - Rgba.Channel(top, 3)), total = front + back;
        int Mix(int channel) => ((Rgba.Channel(top, channel) * front) + (Rgba.Channel(bottom, channel) * back) + (total / 2)) / total;
        return front == 0 ? bottom : Rgba.Of(Mix(0), Mix(1), Mix(2), (total + 127) / 255);
    }

    private Span<uint> Row(Area area, int y) => Pixels.AsSpan(((area.Y + y) * width) + area.X, area.Width);
}
