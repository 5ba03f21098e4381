using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using Plane = ImpulseDenoise.Imaging.Plane;

namespace ImpulseDenoise.Auto.Filling;

/// <summary>
/// Calms the ringing that JPEG spreads from an impulse over its block, by non-local means. Blocks without an impulse stay as they are.
/// </summary>
internal static class RingingFilter
{
    /// <summary>The side of the tiles that threads take.</summary>
    private const int Side = 96;

    /// <summary>What a tile reads round itself.</summary>
    private const int Halo = 8;

    /// <summary>How far from a sample its likes are sought.</summary>
    private const int Reach = 3;

    private const int Stride = Side + (2 * Halo);
    private const int Block = JpegBlocks.Side;

    public static Frame Apply(Frame frame, IReadOnlyList<Mask> impulses, ParallelOptions work)
    {
        Mask blocks = JpegBlocks.Hit(impulses);
        Plane Calm(Plane plane)
        {
            float strength = Ringing(plane, blocks);
            Plane result = plane.Clone();
            if (strength > 0)
            {
                Tiles.Run(frame.Width, frame.Height, Side, work, core => Filter(plane, result, blocks, core, strength));
            }

            return result;
        }

        return frame with { Color = [.. frame.Color.Select(Calm)] };
    }

    /// <summary>The deviation of the ringing, from the median diagonal detail of 2x2 cells in the blocks that were hit.</summary>
    private static float Ringing(Plane plane, Mask blocks)
    {
        var details = new List<float>();
        for (int i = 0; i < blocks.Flags.Length; i += (blocks.Flags.Length / 4096) | 1)
        {
            for (int inset = 1; inset < Block - 1 && blocks.Flags[i] != 0; inset += 2)
            {
                int x = (i % blocks.Width * Block) + inset, y = (i / blocks.Width * Block) + inset;
                if (x + 1 < plane.Width && y + 1 < plane.Height)
                {
                    details.Add(Math.Abs(plane[x, y] - plane[x + 1, y] - plane[x, y + 1] + plane[x + 1, y + 1]) / 2);
                }
            }
        }

        details.Sort();
        return details.Count == 0 ? 0 : details[details.Count / 2] / 0.6745f;
    }

    [MethodImpl(Jit.Hot)]
    private static void Filter(Plane source, Plane result, Mask blocks, Area core, float strength)
    {
        int rows = core.Height + (2 * Halo), length = rows * Stride;
        int lanes = Vector<float>.Count, first = Halo * Stride, end = length - first;
        float[] buffer = ArrayPool<float>.Shared.Rent(4 * length);
        Array.Clear(buffer, length, 3 * length);
        for (int row = 0; row < rows; row++)
        {
            source.ReadRow(core.X - Halo, core.Y - Halo + row, buffer.AsSpan(row * Stride, Stride));
        }

        ref float values = ref buffer[0], gaps = ref buffer[length], sums = ref buffer[2 * length], weights = ref buffer[3 * length];
        Vector<float> scale = new(1 / (9 * strength * strength));
        for (int k = 0; k < ((2 * Reach) + 1) * ((2 * Reach) + 1); k++)
        {
            int dx = (k % ((2 * Reach) + 1)) - Reach, dy = (k / ((2 * Reach) + 1)) - Reach, shift = (dy * Stride) + dx;
            Vector<float> nearness = new(shift == 0 ? 0.5f : 1f / (1 + (0.7f * ((dx * dx) + (dy * dy)))));
            for (int i = first - Stride; i < end + Stride; i += lanes)
            {
                Vector<float> left = Lanes.Load(ref values, i - 1) - Lanes.Load(ref values, i + shift - 1);
                Vector<float> middle = Lanes.Load(ref values, i) - Lanes.Load(ref values, i + shift);
                Vector<float> right = Lanes.Load(ref values, i + 1) - Lanes.Load(ref values, i + shift + 1);
                Lanes.Store((left * left) + (middle * middle) + (right * right), ref gaps, i);
            }

            for (int i = first; i < end; i += lanes)
            {
                Vector<float> gap = (Lanes.Load(ref gaps, i - Stride) + Lanes.Load(ref gaps, i) + Lanes.Load(ref gaps, i + Stride)) * scale;
                Vector<float> weight = nearness / (Vector<float>.One + (gap * gap));
                Lanes.Store(Lanes.Load(ref sums, i) + (weight * Lanes.Load(ref values, i + shift)), ref sums, i);
                Lanes.Store(Lanes.Load(ref weights, i) + weight, ref weights, i);
            }
        }

        for (int i = first; i < end; i += lanes)
        {
            Lanes.Store(Lanes.Load(ref sums, i) / Lanes.Load(ref weights, i), ref sums, i);
        }

        for (int y = core.Y; y < core.Bottom; y++)
        {
            for (int x = core.X; x < core.Right; x += Block)
            {
                if (blocks[x / Block, y / Block])
                {
                    int start = (2 * length) + ((y - core.Y + Halo) * Stride) + Halo + x - core.X;
                    result.WriteRow(x, y, buffer.AsSpan(start, Math.Min(Block, core.Right - x)));
                }
            }
        }

        ArrayPool<float>.Shared.Return(buffer);
    }
}
