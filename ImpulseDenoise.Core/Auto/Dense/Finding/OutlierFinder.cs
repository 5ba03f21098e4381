using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Dense.Judging;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>Finds impulses of any value, and what they hid, by expectation and maximisation.</summary>
internal sealed class OutlierFinder(Frame frame, UsedLevels levels, OutlierNoise noise, Criteria criteria)
{
    /// <summary>Above a half, because a doubtful sample is only nudged towards its prediction.</summary>
    private const float LeastTrust = 0.75f;

    private readonly float _density = (float)Math.Clamp(noise.Diagnosis.Density, 0.002, 0.8);

    public Findings Find(ParallelOptions work)
    {
        Mask[] masks = [.. frame.Color.Select(_ => new Mask(frame.Width, frame.Height))];
        Plane[] repaired = [.. frame.Color.Select(plane => plane.Clone())];
        Tiles.Run(frame.Width, frame.Height, OutlierTile.Side, work, core =>
        {
            OutlierTile[] tiles = [.. frame.Color.Select(plane => new OutlierTile(plane, levels, core, _density))];
            Settle(tiles);
            for (int channel = 0; channel < tiles.Length; channel++)
            {
                Collect(tiles[channel], core, masks[channel], repaired[channel]);
                tiles[channel].Dispose();
            }
        });
        return new(masks) { Proposal = frame with { Color = repaired } };
    }

    private void Settle(OutlierTile[] tiles)
    {
        bool isColour = frame.Model is ColorModel.Rgb or ColorModel.Cmyk;
        float odds = _density / (1 - _density) / criteria.Odds / 1.5f;
        Array.ForEach(tiles, tile => tile.Start());
        for (int round = 0; round < 5 + (int)(14 * _density); round++)
        {
            Array.ForEach(tiles, tile => tile.Predict());

            // JPEG spreads an impulse over all channels, where it would pass for detail.
            if (isColour && round > 0 && !noise.IsShared && noise.Diagnosis.Model != Noise.NoiseModel.JpegSmear)
            {
                OutlierTile.Exchange(tiles[0], tiles[1], tiles[2]);
            }

            Array.ForEach(tiles, tile => tile.Weigh(odds, noise.FavoursEnds));
            if (isColour && noise.IsShared)
            {
                OutlierTile.Share(tiles);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Collect(OutlierTile tile, Area core, Mask mask, Plane repaired)
    {
        float[] trust = tile.Trust, estimate = tile.Estimate;
        for (int y = core.Y; y < core.Bottom; y++)
        {
            for (int x = core.X, i = ((y - core.Y + OutlierTile.Halo) * OutlierTile.Stride) + OutlierTile.Halo; x < core.Right; x++, i++)
            {
                if (trust[i] < LeastTrust)
                {
                    float value = levels.Low + (Math.Clamp(estimate[i], 0, byte.MaxValue) * levels.Span / byte.MaxValue);
                    if (criteria.Allows(repaired[x, y] > value))
                    {
                        mask[x, y] = true;
                        repaired[x, y] = value;
                    }
                }
            }
        }
    }
}
