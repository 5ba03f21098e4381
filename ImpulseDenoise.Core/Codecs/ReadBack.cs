using ImpulseDenoise.Codecs.Fits;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>
/// Compares one page, decoded from a file just written, with the page that was meant. They must be equal, except where the
/// coding explains a difference: at repaired pixels if the file rounds them, near them in a patched JPEG, and anywhere after a recoding.
/// </summary>
internal sealed class ReadBack(Frame written, Frame expected, Frame original)
{
    /// <summary>JPEG's largest coding unit, and so the farthest that patching one pixel reaches.</summary>
    private const int Tile = 32;

    /// <summary>How far a lossy page's tiles may be off on average, as a share of the range. JPEG at quality 1 stays below it.</summary>
    private const double LargestLossyDrift = 0.125;

    private readonly int tilesAcross = ((expected.Width - 1) / Tile) + 1;
    private readonly int tilesDown = ((expected.Height - 1) / Tile) + 1;

    /// <summary>A palette page is grey or RGB according to the colours in use, so a grey plane stands for all three.</summary>
    private int Channels => Math.Max(written.Color.Count, expected.Color.Count);

    /// <summary>FITS integers are read as floats if any is negative, and so no longer once the last of those is repaired.</summary>
    private bool IsNarrowed => written.BitDepth < expected.BitDepth
        && written.Traits is PageTraits { Container: FitsContainer now }
        && expected.Traits is PageTraits { Container: FitsContainer before } && now.Unit.Bitpix == before.Unit.Bitpix;

    public bool Matches(int? quality)
    {
        if ((written.Width, written.Height) != (expected.Width, expected.Height) || (written.BitDepth != expected.BitDepth && !IsNarrowed))
        {
            return false;
        }

        if (!AlphaMatches())
        {
            return false;
        }

        if (expected.Traits is not PageTraits traits)
        {
            return !Differences(written, expected).Any();
        }

        IEnumerable<(int X, int Y)> differences = Differences(written, expected);
        if (IsNarrowed)
        {
            // An undefined pixel is NaN among floats and 0 among integers.
            differences = differences.Where(at => written.NoData?[at.X, at.Y] != true || expected.NoData?[at.X, at.Y] != true);
        }

        bool rounds = traits.Palette is not null || traits.Container.RoundsSamples;
        bool recoded = traits.Format == ImageFormat.WebP || (traits.Format == ImageFormat.Jpeg && quality is not null);
        bool lossy = traits.Container.IsLossy || (recoded && quality is not null);

        // Frames of an animation show through one another, so a colour that one rounds can appear in the next.
        if ((lossy && recoded) || (rounds && traits.Timing is not null))
        {
            return Drift() <= LargestLossyDrift;
        }

        if (lossy)
        {
            bool[] patched = TilesNearRepairs();
            return differences.All(pixel => patched[TileOf(pixel.X, pixel.Y)]) && Drift() <= LargestLossyDrift;
        }

        return differences.All(pixel => rounds && (WasRepaired(pixel.X, pixel.Y) || expected.Alpha?[pixel.X, pixel.Y] == 0));
    }

    private static Plane Channel(Frame frame, int channel) => frame.Color[Math.Min(channel, frame.Color.Count - 1)];

    private static IEnumerable<int> DifferingRows(Plane first, Plane second) =>
        Enumerable.Range(0, first.Height).Where(y => !first.RowBytes(y).SequenceEqual(second.RowBytes(y)));

    private bool AlphaMatches()
    {
        if (written.Alpha is { } first && expected.Alpha is { } second)
        {
            return !DifferingRows(first, second).Any();
        }

        Plane? only = written.Alpha ?? expected.Alpha;
        return only is null || only.All(level => level == only.Range.Max);
    }

    private IEnumerable<(int X, int Y)> Differences(Frame one, Frame other)
    {
        for (int channel = 0; channel < Channels; channel++)
        {
            Plane first = Channel(one, channel), second = Channel(other, channel);
            foreach (int y in DifferingRows(first, second))
            {
                for (int x = 0; x < first.Width; x++)
                {
                    if (!first[x, y].Equals(second[x, y]))
                    {
                        yield return (x, y);
                    }
                }
            }
        }
    }

    private bool WasRepaired(int x, int y) =>
        Enumerable.Range(0, Channels).Any(channel => !Channel(original, channel)[x, y].Equals(Channel(expected, channel)[x, y]));

    private int TileOf(int x, int y) => (y / Tile * tilesAcross) + (x / Tile);

    private bool[] TilesNearRepairs()
    {
        var near = new bool[tilesAcross * tilesDown];
        foreach ((int x, int y) in Differences(original, expected))
        {
            for (int row = Math.Max(0, (y / Tile) - 1); row <= Math.Min(tilesDown - 1, (y / Tile) + 1); row++)
            {
                for (int column = Math.Max(0, (x / Tile) - 1); column <= Math.Min(tilesAcross - 1, (x / Tile) + 1); column++)
                {
                    near[(row * tilesAcross) + column] = true;
                }
            }
        }

        return near;
    }

    /// <summary>Errors are summed over each tile first, where those of quantisation cancel and those of a wrong picture do not.</summary>
    private double Drift()
    {
        double total = 0;
        float[] first = new float[expected.Width], second = new float[expected.Width], alpha = new float[expected.Width];
        alpha.AsSpan().Fill(1);
        for (int channel = 0; channel < Channels; channel++)
        {
            var sums = new double[tilesAcross * tilesDown];
            Plane one = Channel(written, channel), other = Channel(expected, channel);
            foreach (int y in DifferingRows(one, other))
            {
                one.ReadRow(0, y, first);
                other.ReadRow(0, y, second);
                expected.Alpha?.ReadRow(0, y, alpha);
                for (int x = 0, start = TileOf(0, y); x < first.Length; x++)
                {
                    sums[start + (x / Tile)] += alpha[x] == 0 ? 0 : first[x] - second[x];
                }
            }

            total += sums.Sum(Math.Abs);
        }

        return total / Channels / expected.PixelCount / expected.Range.Span;
    }
}
