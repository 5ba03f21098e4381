using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Filling;

/// <summary>The squares over which JPEG spreads an impulse.</summary>
internal static class JpegBlocks
{
    public const int Side = 8;

    /// <summary>One flag for each block that holds an impulse in any channel.</summary>
    public static Mask Hit(IReadOnlyList<Mask> impulses)
    {
        var blocks = new Mask((impulses[0].Width + Side - 1) / Side, (impulses[0].Height + Side - 1) / Side);
        foreach ((int x, int y) in impulses.SelectMany(mask => mask.Flagged()))
        {
            blocks[x / Side, y / Side] = true;
        }

        return blocks;
    }

    /// <summary>The pixels of those blocks, and of the blocks beside them, which share their colour samples.</summary>
    public static Mask Near(IReadOnlyList<Mask> impulses)
    {
        var near = new Mask(impulses[0].Width, impulses[0].Height);
        foreach ((int x, int y) in Hit(impulses).Flagged())
        {
            near.Flag(new Area(x * Side, y * Side, Side, Side).Widened(Side));
        }

        return near;
    }
}
