using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>
/// Under dense noise a sample's neighbours say little, but a patch in which no sample at all lies between the extremes
/// is still no accident: the picture there is black or white. A vote over as wide a window as it takes says which.
/// </summary>
internal sealed class SaturatedAreas(StateMap map, double lowRate, double highRate)
{
    /// <summary>The log-odds at which a patch of extremes is no accident.</summary>
    private const double PatchOdds = 17;

    /// <summary>The log-odds at which a vote has settled an area's colour.</summary>
    private const double VoteOdds = 11;

    /// <summary>The side of the tiles that threads take.</summary>
    private const int Side = 128;

    /// <summary>The radius of the widest window that votes.</summary>
    private const int WidestVote = 32;

    /// <summary>Log-odds are added up as whole numbers, with so many to the unit.</summary>
    private const int FixedPoint = 256;

    private static readonly byte Ends = (byte)(StateMap.At | StateMap.Bit(StateMap.At, high: true));

    /// <summary>Within such areas, sets the mask to the samples of the other colour.</summary>
    public void Correct(Mask mask, ParallelOptions work)
    {
        int samples = (int)Math.Min(2500, Math.Ceiling(PatchOdds / -Math.Log(Math.Min(0.999, lowRate + highRate))));
        int side = (int)Math.Ceiling(Math.Sqrt(samples));
        byte[] areas = new byte[map.States.Length], scratch = new byte[areas.Length];

        // Borders and rules are too thin for a square. They are looked for second, or they would grow out of every area like hairs.
        if (Add(areas, scratch, side, side) | Add(areas, scratch, samples, 1) | Add(areas, scratch, 1, samples))
        {
            Tiles.Run(map.Width, map.Height, Side, work, tile => Vote(areas, mask, tile));
        }
    }

    /// <summary>
    /// Adds every rectangle of a size that holds only extremes and is not yet part of an area. Returns whether there was one.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private bool Add(byte[] areas, byte[] found, int width, int height)
    {
        if (width > map.Width || height > map.Height)
        {
            return false;
        }

        int lanes = Vector<byte>.Count, length = map.IndexOf(0, map.Height);
        for (int i = 0; i < length; i += lanes)
        {
            Vector<byte> between = Vector.Equals(Lanes.Load(ref map.States[0], i) & new Vector<byte>(Ends), Vector<byte>.Zero);
            Lanes.Store(~(between | Lanes.Load(ref areas[0], i)), ref found[0], i);
        }

        int[] shifts = [.. Doublings(width), .. Doublings(height).Select(rows => rows * map.Stride)];
        foreach (int shift in shifts)
        {
            int i = 0;
            for (; i + shift < length; i += lanes)
            {
                Lanes.Store(Lanes.Load(ref found[0], i) & Lanes.Load(ref found[0], i + shift), ref found[0], i);
            }

            found.AsSpan(i).Clear();
        }

        if (found.AsSpan().IndexOf(byte.MaxValue) < 0)
        {
            return false;
        }

        foreach (int shift in shifts)
        {
            for (int i = (length - shift) / lanes * lanes; i >= 0; i -= lanes)
            {
                Lanes.Store(Lanes.Load(ref found[0], i) | Lanes.Load(ref found[0], i + shift), ref found[0], i + shift);
            }
        }

        for (int i = 0; i < length; i += lanes)
        {
            Lanes.Store(Lanes.Load(ref areas[0], i) | Lanes.Load(ref found[0], i), ref areas[0], i);
        }

        return true;
    }

    /// <summary>The shifts that widen one sample to a run of the given length.</summary>
    private static IEnumerable<int> Doublings(int length)
    {
        for (int covered = 1; covered < length; covered *= 2)
        {
            yield return Math.Min(covered, length - covered);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Vote(byte[] areas, Mask mask, Area tile)
    {
        Area window = tile.Widened(WidestVote).Within(map.Width, map.Height);
        int[]? sums = null;
        int stride = window.Width + 1;
        for (int y = tile.Y; y < tile.Bottom; y++)
        {
            Span<byte> inside = areas.AsSpan(map.IndexOf(tile.X, y), tile.Width);
            for (int x = inside.IndexOf(byte.MaxValue) < 0 ? tile.Right : tile.X; x < tile.Right; x++)
            {
                if (inside[x - tile.X] == 0)
                {
                    continue;
                }

                sums ??= SumEvidence(areas, window);
                int forHigh = 0;
                for (int radius = 2; radius <= WidestVote && Math.Abs(forHigh) < VoteOdds * FixedPoint; radius *= 2)
                {
                    Area voters = Places.Round(x - window.X, y - window.Y, radius).Within(window.Width, window.Height);
                    int top = voters.Y * stride, bottom = voters.Bottom * stride;
                    forHigh = sums[bottom + voters.Right] - sums[bottom + voters.X] - sums[top + voters.Right] + sums[top + voters.X];
                }

                bool isLow = map.States[map.IndexOf(x, y)] == StateMap.At;
                mask[x, y] = isLow == forHigh > 0 && (isLow ? lowRate : highRate) > 0;
            }
        }

        if (sums is not null)
        {
            ArrayPool<int>.Shared.Return(sums);
        }
    }

    /// <summary>A pooled summed-area table of each sample's evidence that its area is at the high end.</summary>
    [MethodImpl(Jit.Hot)]
    private int[] SumEvidence(byte[] areas, Area window)
    {
        const double Rarest = 0.002;
        int ifHigh = (int)(FixedPoint * Math.Log(Math.Max(Rarest, 1 - lowRate) / Math.Max(Rarest, highRate)));
        int ifLow = (int)(FixedPoint * Math.Log(Math.Max(Rarest, lowRate) / Math.Max(Rarest, 1 - highRate)));
        int stride = window.Width + 1;
        int[] sums = ArrayPool<int>.Shared.Rent(stride * (window.Height + 1));
        Array.Clear(sums, 0, stride * (window.Height + 1));
        for (int y = 0; y < window.Height; y++)
        {
            for (int x = 0, i = map.IndexOf(window.X, window.Y + y), row = 0; x < window.Width; x++, i++)
            {
                row += (ifHigh + ((map.States[i] & StateMap.At) * (ifLow - ifHigh))) & (sbyte)areas[i];
                sums[((y + 1) * stride) + x + 1] = sums[(y * stride) + x + 1] + row;
            }
        }

        return sums;
    }
}
