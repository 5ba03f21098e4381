using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Dense.Judging;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>Flags the samples at the ends of the scale that noise put there, and spares those that are picture.</summary>
internal sealed class ExtremeFinder(Frame frame, UsedLevels levels, EndNoise noise, Criteria criteria, ParallelOptions work)
{
    /// <summary>From this density on, a sample's neighbours say too little about it.</summary>
    private const double Dense = 0.35;

    /// <summary>The same on a page of two tones.</summary>
    private const double DenseInTwoTones = 0.6;

    /// <summary>Below this density, a page of two tones is cleaned and judged again.</summary>
    private const double Light = 0.15;

    /// <summary>Under the lightest noise, a sample among shades is flagged at these odds of being noise.</summary>
    private const double FlagOdds = 0.8;

    /// <summary>Those odds fall by this many times the density.</summary>
    private const double FlagOddsSlope = 1.8;

    /// <summary>By how many standard errors the picture must win for a sample to be spared.</summary>
    private const double Caution = 1.2;

    /// <summary>The same on a page of two tones.</summary>
    private const double CautionInTwoTones = 0.3;

    private static readonly byte AtHigh = StateMap.Bit(StateMap.At, high: true);

    public Mask[] Find()
    {
        StateMap[] maps = [.. frame.Color.Select(plane => new StateMap(plane, levels, noise.Band, work))];
        Mask[] masks = [.. maps.Select((_, channel) => Find(maps, channel))];
        if (noise.IsShared && noise.Band == 0 && !levels.IsTwoValued)
        {
            Bands.Run(frame.Height, work, (top, bottom) => KeepShared(maps, masks, top, bottom));
        }

        return masks;
    }

    /// <summary>Flags a pixel in all channels if they are all at one end and any is flagged, and otherwise in none.</summary>
    [MethodImpl(Jit.Hot)]
    private static void KeepShared(StateMap[] maps, Mask[] masks, int top, int bottom)
    {
        for (int y = top; y < bottom; y++)
        {
            for (int x = 0, i = y * masks[0].Width, index = maps[0].IndexOf(0, y); x < masks[0].Width; x++, i++, index++)
            {
                int flagged = 0, common = StateMap.At | AtHigh;
                for (int channel = 0; channel < masks.Length; channel++)
                {
                    flagged |= masks[channel].Flags[i];
                    common &= maps[channel].States[index];
                }

                foreach (Mask mask in masks)
                {
                    mask.Flags[i] = (byte)(common == 0 ? 0 : flagged);
                }
            }
        }
    }

    /// <summary>Makes <paramref name="cleaned"/> the observed page with its flagged samples at the other end.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Flip(StateMap observed, Mask mask, StateMap cleaned)
    {
        int both = StateMap.At | AtHigh;
        for (int y = 0; y < mask.Height; y++)
        {
            Span<byte> from = observed.Row(y), to = cleaned.Row(y), flags = mask.Row(y);
            for (int x = 0; x < from.Length; x++)
            {
                to[x] = (byte)(from[x] ^ (flags[x] & both));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void FlagAll(StateMap map, byte ends, Mask mask, int top, int bottom)
    {
        for (int y = top; y < bottom; y++)
        {
            Span<byte> states = map.Row(y), flags = mask.Row(y);
            for (int x = 0; x < states.Length; x++)
            {
                flags[x] = (byte)(-(states[x] & ends) >> 8);
            }
        }
    }

    private Mask Find(StateMap[] maps, int channel)
    {
        StateMap map = maps[channel];
        StateMap[] others = noise.IsShared || frame.Model == ColorModel.Mosaic ? [] : [.. maps.Where(other => other != map).Take(2)];
        (double low, double high) = noise.Rates[channel];
        var mask = new Mask(frame.Width, frame.Height);
        bool isDense = low + high > (levels.IsTwoValued ? DenseInTwoTones : Dense);
        if (!isDense || levels.IsTwoValued)
        {
            Judge(map, others, low, high, mask);
        }
        else
        {
            byte ends = (byte)((low > 0 ? StateMap.At : 0) | (high > 0 ? AtHigh : 0));
            Bands.Run(frame.Height, work, (top, bottom) => FlagAll(map, ends, mask, top, bottom));
        }

        if (isDense)
        {
            new SaturatedAreas(map, low, high).Correct(mask, work);
        }

        if (!levels.IsTwoValued)
        {
            EdgeLines.Spare(map, mask, high: false, low, high);
            EdgeLines.Spare(map, mask, high: true, high, low);
        }
        else if (others.Length == 0 && low + high < Light)
        {
            // With two values a flagged sample's true value is known, so the surroundings can be cleaned and the page judged again.
            // Under heavier noise the first cleaning is too poor for that, and other channels say more than wider contexts.
            var cleaned = new StateMap(frame.Color[channel], levels, 0, work);
            for (int round = 0; round < 2; round++)
            {
                Flip(map, mask, cleaned);
                new WideContextModel(map, cleaned).Judge(mask, low, high, 1 / criteria.Odds, work);
            }
        }

        return mask;
    }

    private void Judge(StateMap map, StateMap[] others, double low, double high, Mask mask)
    {
        (ContextModel Model, double Rate, double OtherRate)[] both =
            [(new(map, others, high: false), low, high), (new(map, others, high: true), high, low)];
        (ContextModel Model, double Rate, double OtherRate)[] ends = [.. both.Where(end => end.Rate > 0)];

        // On a picture with shades, a missed impulse costs more than a needless interpolation, the more so the denser the noise.
        double odds = 1 / criteria.Odds / (levels.IsTwoValued ? 1 : FlagOdds - (FlagOddsSlope * (low + high)));
        double caution = levels.IsTwoValued ? CautionInTwoTones : Caution;
        Bands.ForEach(ends.Length, work, end =>
            ends[end].Model.Learn(ends[end].Rate, ends[end].OtherRate, odds, caution, work.CancellationToken));
        Bands.Run(frame.Height, work, (top, bottom) => Array.ForEach(ends, end => end.Model.Flag(mask, top, bottom)));
    }
}
