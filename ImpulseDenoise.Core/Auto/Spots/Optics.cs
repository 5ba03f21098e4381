namespace ImpulseDenoise.Auto.Spots;

/// <summary>
/// How sharp the optics of a frame can draw, as its own sources show: the idea of L.A.Cosmic (van Dokkum, 2001).
/// A lens spreads each point of light, so that two opposite neighbours of any pixel hold on average at least a set share of it,
/// whatever the scene. A pixel whose neighbours hold less was not drawn by the lens.
/// </summary>
internal sealed class Optics
{
    /// <summary>A peak shows its shape from this many deviations.</summary>
    private const float Bright = 12;

    /// <summary>A peak is a needle unless its neighbours hold this share of it, and this many deviations.</summary>
    private const float Needle = 0.12f, NeedleDeviations = 1.5f;

    /// <summary>The share for a star 1.25 pixels wide at half its height. Spots that are mostly sharper are hits of radiation.</summary>
    private const float SharpestLens = 0.25f;

    /// <summary>
    /// One lens gives all its sources one shape. Where soft spots are under this share of the peaks, and their quartiles lie further
    /// apart than the second share of their median, they are hits too.
    /// </summary>
    private const float Few = 0.1f, MostScatter = 0.5f;

    /// <summary>The share that is asked for: this part of the sharper sources' own, and no more than the second.</summary>
    private const float Safety = 0.6f, MostAsked = 0.35f;

    /// <summary>By how many deviations a pixel must be too sharp.</summary>
    private const float Margin = 2.5f;

    private static readonly (int X, int Y)[] Directions = [(1, 0), (0, 1), (1, 1), (1, -1)];

    private readonly SpeckProbe _probe;
    private readonly float _share;

    public Optics(IEnumerable<Peak> peaks, SpeckProbe probe)
    {
        _probe = probe;
        Peak[] bright = [.. peaks.Where(peak => peak.Sign > 0 && peak.Contrast > Bright * peak.Grain)];
        float[] shares =
        [
            .. from peak in bright
               let held = Math.Min(Held(peak, 1, 0), Held(peak, 0, 1))
               where held > Math.Max(Needle * peak.Contrast, NeedleDeviations * peak.Grain)
               orderby held / peak.Contrast
               select held / peak.Contrast,
        ];
        float Quartile(int which) => shares[which * shares.Length / 4];
        HasSources = shares.Length > 0 && Quartile(2) >= SharpestLens
            && (shares.Length > Few * bright.Length || Quartile(3) - Quartile(1) < MostScatter * Quartile(2));
        _share = HasSources ? Math.Min(MostAsked, Safety * Quartile(1)) : MostAsked;
    }

    /// <summary>Whether the frame has stars, spots or peaks that the optics drew.</summary>
    public bool HasSources { get; }

    /// <param name="peak">What the pixel belongs to.</param>
    /// <param name="x">Its column.</param>
    /// <param name="y">Its row.</param>
    /// <param name="isDefect">Which neighbours are known to be defects, and so vouch for nothing.</param>
    public bool IsTooSharp(Peak peak, int x, int y, Func<int, int, bool> isDefect)
    {
        float Light(int column, int row) => isDefect(column, row) ? 0 : Math.Max(0, _probe.Rise(peak, column, row));
        foreach ((int across, int down) in Directions)
        {
            float share = across * down == 0 ? _share : _share * _share;
            float explained = (Light(x - across, y - down) + Light(x + across, y + down)) / (2 * share);
            if (_probe.Rise(peak, x, y) - explained > Margin * peak.Noise * Math.Sqrt(1 + (1 / (2 * share * share))))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The geometric mean of two neighbours, which does not depend on where in its pixel a star is centred.</summary>
    private float Held(Peak peak, int across, int down)
    {
        float before = _probe.Rise(peak, peak.X - across, peak.Y - down), after = _probe.Rise(peak, peak.X + across, peak.Y + down);
        return (float)Math.Sqrt(Math.Max(0, before) * Math.Max(0, after));
    }
}
