using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Stages;

/// <summary>
/// Hides the gaps of a page from detectors and restorers. Each gap takes the mirror image of the pixels beside it, which looks like
/// more of the same picture, noise and all, and brings in nothing of its own.
/// tools/trainer/pictures/packages.py does the same for the judge.
/// </summary>
internal sealed class StandIns
{
    private readonly Mask _gaps;

    /// <summary>The row that stands in for each. Only one that is all gap has another.</summary>
    private readonly int[] _rows;

    public StandIns(Mask gaps)
    {
        _gaps = gaps;
        _rows = Sources([.. Enumerable.Range(0, gaps.Height).Select(y => gaps.Row(y).IndexOf((byte)0) < 0 ? Mask.Set : (byte)0)]);
    }

    public Frame Cover(Frame frame) => frame with { Color = Cover(frame.Color), NoData = _gaps };

    /// <summary>The stand-in for a flagged sample is flagged too, so that it fills nothing.</summary>
    public Findings Cover(Findings findings) => findings with
    {
        Masks = [.. Cover([.. findings.Masks.Select(mask => mask.AsPlane())])
            .Select(plane => new Mask(plane.Width, plane.Height, ((Plane<byte>)plane).Samples))],
    };

    /// <summary>The findings without any flag in a gap.</summary>
    public Findings Uncover(Findings findings) =>
        findings with { Masks = [.. findings.Masks.Select(mask => MaskLogic.AndNot(mask, _gaps))] };

    /// <summary>The repaired page with its gaps as they were.</summary>
    public Frame Uncover(Frame repaired, Frame original) =>
        original with { Color = Patch.Flagged(repaired, original, [.. original.Color.Select(_ => _gaps)]).Color };

    /// <summary>For each place of a line, the place that stands in for it.</summary>
    private static int[] Sources(ReadOnlySpan<byte> gaps)
    {
        int[] sources = [.. Enumerable.Range(0, gaps.Length)];
        for (int first = 0; first < gaps.Length; first++)
        {
            int end = first;
            while (end < gaps.Length && gaps[end] != 0)
            {
                end++;
            }

            for (int at = first; at < end && end - first < gaps.Length; at++)
            {
                int edge = end == gaps.Length || (first > 0 && at - first < end - at) ? first - 1 : end;
                int mirrored = Math.Clamp((2 * edge) - at, 0, gaps.Length - 1);
                sources[at] = gaps[mirrored] == 0 ? mirrored : edge;
            }

            first = end;
        }

        return sources;
    }

    private Plane[] Cover(IReadOnlyList<Plane> planes)
    {
        Plane[] covered = [.. planes.Select(plane => plane.Clone())];
        for (int y = 0; y < _gaps.Height; y++)
        {
            if (_gaps.Row(y).IndexOf(Mask.Set) < 0)
            {
                continue;
            }

            int[] columns = Sources(_gaps.Row(_rows[y]));
            for (int channel = 0; channel < covered.Length; channel++)
            {
                for (int x = 0; x < columns.Length; x++)
                {
                    covered[channel][x, y] = planes[channel][columns[x], _rows[y]];
                }
            }
        }

        return covered;
    }
}
