using System.IO.Hashing;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>A hash of each row of coding units as it was decoded. It tells where a picture changed without keeping the old one.</summary>
internal sealed class BandPrints
{
    private readonly int rows;
    private readonly ulong[] prints;

    public BandPrints(IReadOnlyList<Plane> decoded, int rows)
    {
        this.rows = rows;
        prints = [.. Enumerable.Range(0, ((decoded[0].Height - 1) / rows) + 1).Select(band => PrintOf(decoded, band))];
    }

    public bool[] ChangedBands(IReadOnlyList<Plane> planes) => [.. prints.Select((print, band) => print != PrintOf(planes, band))];

    private ulong PrintOf(IReadOnlyList<Plane> planes, int band)
    {
        int top = band * rows, start = top * planes[0].Width, length = Math.Min(rows, planes[0].Height - top) * planes[0].Width;
        return planes.Aggregate(0UL, (print, plane) => XxHash64.HashToUInt64(plane.Octets().AsSpan(start, length), (long)print));
    }
}
