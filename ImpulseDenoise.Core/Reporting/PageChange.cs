using ImpulseDenoise.Imaging;
using ImpulseDenoise.Quality;

namespace ImpulseDenoise.Reporting;

/// <summary>How much each pixel of one page changed, in the 8-bit levels in which it is shown.</summary>
internal sealed class PageChange
{
    /// <summary>Coding a JPEG block again moves nearly all its pixels, but by less than this; a removed impulse moves by more.</summary>
    public const int StrongLevels = 24;

    private const int StripRows = 64, Dimming = 3;

    private static readonly byte[] StrongMark = [255, 0, 255], SlightMark = [0, 110, 130];

    private readonly SampleRange _shownBefore, _shownAfter;
    private readonly byte[] _levels;

    public PageChange(Frame before, Frame after, CancellationToken cancellation)
    {
        (Before, After, Width, Height) = (before, after, after.Width, after.Height);

        // The repaired page sets the contrast of both, as impulses would stretch it.
        bool sameDepth = before.BitDepth == after.BitDepth;
        _shownAfter = sameDepth ? Preview.VisibleRange(after) : after.Range;
        _shownBefore = sameDepth ? _shownAfter : before.Range;

        // A change that is too fine to show still counts as one level.
        _levels = ExactChanges(before, after, cancellation)?.Flags ?? new byte[after.PixelCount];
        for (int top = 0; top < after.Height; top += StripRows)
        {
            cancellation.ThrowIfCancellationRequested();
            MeasureStrip(new(0, top, after.Width, Math.Min(StripRows, after.Height - top)));
        }
    }

    public Frame Before { get; }

    public Frame After { get; }

    public int Width { get; }

    public int Height { get; }

    /// <summary>For each pixel, row by row. It is 0 only where nothing changed.</summary>
    public byte[] Levels => _levels;

    public static bool HaveSameSizes(RasterImage one, RasterImage other) =>
        one.Frames.Select(page => (page.Width, page.Height)).SequenceEqual(other.Frames.Select(page => (page.Width, page.Height)));

    /// <summary>Null for pages of different depths or colour models, which can only be compared as they look.</summary>
    public static Mask? ExactChanges(Frame before, Frame after, CancellationToken cancellation) =>
        (before.Model, before.BitDepth) == (after.Model, after.BitDepth)
            ? Difference.Changes(before, after, new() { CancellationToken = cancellation })
            : null;

    /// <summary>The colour that marks a change of so many levels.</summary>
    public static byte[] MarkOf(int level) => level >= StrongLevels ? StrongMark : SlightMark;

    public Preview BeforeAt(Area area) => Preview.Of(Before, area, _shownBefore);

    public Preview AfterAt(Area area) => Preview.Of(After, area, _shownAfter);

    /// <summary>Marks on a dim grey copy, where no colour of the picture can be taken for one.</summary>
    public Preview MarksAt(Area area)
    {
        Preview marks = AfterAt(area);
        for (int y = 0; y < area.Height; y++)
        {
            for (int x = 0; x < area.Width; x++)
            {
                int level = _levels[((area.Y + y) * After.Width) + area.X + x];
                marks[x, y].Fill((byte)(marks[x, y][1] / Dimming));
                if (level > 0)
                {
                    MarkOf(level).CopyTo(marks[x, y]);
                }
            }
        }

        return marks;
    }

    private void MeasureStrip(Area strip)
    {
        byte[] before = BeforeAt(strip).Rgb, after = AfterAt(strip).Rgb;
        Span<byte> levels = _levels.AsSpan(strip.Y * strip.Width, strip.Width * strip.Height);
        for (int pixel = 0, i = 0; pixel < levels.Length; pixel++, i += 3)
        {
            int red = Math.Abs(before[i] - after[i]), green = Math.Abs(before[i + 1] - after[i + 1]);
            int blue = Math.Abs(before[i + 2] - after[i + 2]);
            levels[pixel] = (byte)Math.Max(Math.Max(red, green), Math.Max(blue, levels[pixel] & 1));
        }
    }
}
