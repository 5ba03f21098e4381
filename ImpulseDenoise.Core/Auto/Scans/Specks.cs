using ImpulseDenoise.Auto.Spots;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using static System.FormattableString;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>Finds the specks and pinholes of a scan, and weighs whether they are more than the stray dots that any scan has.</summary>
internal static class Specks
{
    /// <summary>
    /// A lost full stop costs more than a speck that stays. But the network learnt from as many of each, so the log-odds that it takes
    /// move, by up to the second, with the ratio of specks to other small marks on this page.
    /// </summary>
    private const double Speck = 1, MostPrior = 1.5;

    /// <summary>What could be a decimal point takes the first log-odds, and a lone crumb the second less than others.</summary>
    private const double MaybeStop = 3, Alone = 1;

    /// <summary>Only ink that is this surely a speck is evidence that the page is speckled. Worn type has holes and crumbs.</summary>
    private static readonly double PlainSpeck = Odds.Of(0.97);

    /// <summary>Stray dots: so many on any page, or one for so many squares the size of a letter.</summary>
    private const double FewestStrays = 4, SquaresForAStray = 300;

    /// <summary>The log-odds that each doubling beyond that adds.</summary>
    private const double PerDoubling = 2.3;

    /// <summary>How far round a speck the paper is sampled.</summary>
    private const int PaperReach = 3;

    public static Verdict Find(Page page)
    {
        var print = new Print(InkMap.Of(page), page.Work);
        float[] odds = MarkJudge.Weigh(print, page.Work);
        double expected = odds.Sum(one => Odds.ToProbability(one));
        double prior = Math.Clamp(Math.Log((expected + 1) / (odds.Length - expected + 1)), -MostPrior, MostPrior);
        double Least(Mark mark) => Math.Log(page.Criteria.Odds) + (print.IsNearPrint(mark), print.IsLikeDot(mark)) switch
        {
            (true, true) => MaybeStop,
            (false, false) => Speck - prior - Alone,
            _ => Speck - prior,
        };
        Mark[] specks =
            [.. print.SmallMarks.Where((mark, i) => odds[i] > Least(mark) && IsAllowed(mark, print, page))];
        Findings findings = page.Levels.IsTwoValued ? Turned(page, specks) : PaintedOut(page, specks, print.Ink);

        int plain = print.SmallMarks.Where((mark, i) => odds[i] > PlainSpeck && !mark.IsHole).Count();
        double strays = Math.Max(FewestStrays, page.Frame.PixelCount / (SquaresForAStray * print.Letter * print.Letter));
        string reason = Invariant($"{specks.Length} small mark(s) belong to no letter, line or pattern.");
        return new Verdict.Found(new(NoiseModel.Speckle, page.ShareOf(findings.Masks), reason), findings)
        {
            LogOdds = Math.Max(-Odds.Certain, PerDoubling * Math.Log(Math.Min(plain, specks.Length) / strays, 2)),
        };
    }

    /// <summary>Every island of a page of two tones that is no larger than the user said, if there is any.</summary>
    public static Verdict? UpTo(Page page, int largest)
    {
        Mask[] masks = page.NewMasks();
        int count = 0;
        foreach ((Plane plane, Mask mask) in page.Frame.Color.Zip(masks, (plane, mask) => (plane, mask)))
        {
            foreach (int[] island in Islands.Of(plane, largest, page.Work.CancellationToken))
            {
                if (page.Criteria.Allows(plane[island[0] % plane.Width, island[0] / plane.Width] == page.Levels.High))
                {
                    Array.ForEach(island, pixel => mask.Flags[pixel] = Mask.Set);
                    count++;
                }
            }
        }

        NoiseModel model = page.IsBilevel ? NoiseModel.Speckle : NoiseModel.SaltAndPepper;
        string reason = Invariant($"{count} island(s) have at most {largest} pixel(s).");
        return count == 0 ? null : new Verdict.Found(new(model, page.ShareOf(masks), reason), masks);
    }

    private static bool IsAllowed(Mark mark, Print print, Page page)
    {
        Run run = mark.Runs[0];
        bool isHigh = page.Levels.IsTwoValued
            ? page.Frame.Color[0][run.Left, run.Y] == page.Levels.High
            : mark.IsHole != (page.Frame.Model == ColorModel.Cmyk);
        return page.Criteria.Allows(isHigh) && mark.Pixels <= (page.Criteria.MaxSpeckSize ?? int.MaxValue) && !print.CouldBePrint(mark);
    }

    /// <summary>With two tones, a flag says all: the sample takes the other.</summary>
    private static Findings Turned(Page page, Mark[] specks)
    {
        Findings findings = Findings.None(page.Frame);
        Array.ForEach(specks, speck => speck.FlagIn(findings.Masks[0]));
        return findings;
    }

    /// <summary>Each speck and its faint rim take the colour of the paper round it, and each pinhole that of the ink.</summary>
    private static Findings PaintedOut(Page page, Mark[] specks, Plane<byte> ink)
    {
        Findings findings = Findings.None(page.Frame);
        Plane[] painted = [.. page.Frame.Color.Select(plane => plane.Clone())];
        foreach (Mark speck in specks)
        {
            (int X, int Y)[] ground =
                [.. Around(speck, speck.IsHole ? 1 : PaperReach, ink).Where(at => ink[at.X, at.Y] > 0 == speck.IsHole)];
            for (int channel = 0; channel < painted.Length && ground.Length > 0; channel++)
            {
                float[] shades = [.. ground.Select(at => page.Frame.Color[channel][at.X, at.Y])];
                Array.Sort(shades);
                foreach ((int x, int y) in Around(speck, speck.IsHole ? 0 : 1, ink))
                {
                    painted[channel][x, y] = shades[shades.Length / 2];
                    findings.Masks[0][x, y] = true;
                }
            }
        }

        return findings with { Proposal = page.Frame with { Color = painted } };
    }

    /// <summary>The pixels within reach of each run, some of them more than once.</summary>
    private static IEnumerable<(int X, int Y)> Around(Mark mark, int reach, Plane page)
    {
        foreach (Run run in mark.Runs)
        {
            for (int y = Math.Max(0, run.Y - reach); y < Math.Min(page.Height, run.Y + reach + 1); y++)
            {
                for (int x = Math.Max(0, run.Left - reach); x < Math.Min(page.Width, run.End + reach); x++)
                {
                    yield return (x, y);
                }
            }
        }
    }
}
