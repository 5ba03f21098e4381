using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>Pixels side by side in one row, from <paramref name="Left"/> up to <paramref name="End"/>.</summary>
internal readonly record struct Run(int Y, int Left, int End)
{
    public int Length => End - Left;

    public Area Box => new(Left, Y, Length, 1);
}

/// <summary>Ink that is joined by sides or corners, or a hole in it: paper that is joined by sides.</summary>
/// <param name="runs">From top to bottom.</param>
/// <param name="box">The least rectangle that holds it.</param>
/// <param name="pixels">How many it has.</param>
/// <param name="isHole">Whether it is paper.</param>
internal sealed class Mark(ArraySegment<Run> runs, Area box, int pixels, bool isHole)
{
    public ReadOnlySpan<Run> Runs => runs.AsSpan();

    public Area Box => box;

    public int Pixels => pixels;

    public bool IsHole => isHole;

    public int Shorter => Math.Min(box.Width, box.Height);

    public int Longer => Math.Max(box.Width, box.Height);

    /// <summary>The column of its middle.</summary>
    public int X => box.X + (box.Width / 2);

    /// <summary>The row of its middle.</summary>
    public int Y => box.Y + (box.Height / 2);

    /// <summary>The sum of its ink and the deepest of it. A hole counts as full ink.</summary>
    public (int Sum, int Deepest) InkIn(Plane<byte> ink)
    {
        if (isHole)
        {
            return (pixels * byte.MaxValue, byte.MaxValue);
        }

        int sum = 0, deepest = 0;
        foreach (Run run in Runs)
        {
            foreach (byte depth in ink.Row(run.Y).Slice(run.Left, run.Length))
            {
                (sum, deepest) = (sum + depth, Math.Max(deepest, depth));
            }
        }

        return (sum, deepest);
    }

    public void FlagIn(Mask mask)
    {
        foreach (Run run in Runs)
        {
            mask.Flag(run.Box);
        }
    }
}
