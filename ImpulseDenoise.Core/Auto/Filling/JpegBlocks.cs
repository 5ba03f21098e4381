using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Filling;

/// <summary>The squares over which JPEG spreads an impulse.</summary>
internal static class JpegBlocks
{
    public const int Side = 8;

    /// <summary>One flag for each block that holds an impulse in any channel.</summary>
    public static Mask Hit(IReadOnlyList<Mask> impulses)
    {
        int width = impulses[0].Width;
        var blocks = new Mask((width + Side - 1) / Side, (impulses[0].Height + Side - 1) / Side);
        foreach (Mask mask in impulses)
        {
            for (int i = mask.NextFlag(0); i >= 0; i = mask.NextFlag(i + 1))
            {
                blocks[i % width / Side, i / width / Side] = true;
            }
        }

        return blocks;
    }

    /// <summary>The pixels of those blocks, and of the blocks beside them, which share their colour samples.</summary>
    public static Mask Near(IReadOnlyList<Mask> impulses)
    {
        Mask blocks = Hit(impulses);
        var near = new Mask(impulses[0].Width, impulses[0].Height);
        for (int i = blocks.NextFlag(0); i >= 0; i = blocks.NextFlag(i + 1))
        {
            int x = i % blocks.Width * Side, y = i / blocks.Width * Side, left = Math.Max(0, x - Side);
            for (int row = Math.Max(0, y - Side); row < Math.Min(near.Height, y + (2 * Side)); row++)
            {
                near.Row(row).Slice(left, Math.Min(near.Width, x + (2 * Side)) - left).Fill(Mask.Set);
            }
        }

        return near;
    }
}
