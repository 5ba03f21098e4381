using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>Chooses the specks and pinholes of a scan, and weighs whether they are more than the stray dots that any scan has.</summary>
internal static class Specks
{
    /// <summary>
    /// A speck is evidence that the page is speckled if it passes both its bar and even odds by this much. So what a repair
    /// leaves, which lay under the bar, does not make a second run repair the page again.
    /// </summary>
    private const double Plainly = 2;

    /// <summary>Print within this many cells, half a letter, sheds crumbs of its own, so a speck there is no evidence.</summary>
    private const int FringeCells = 1;

    /// <summary>A fainter speck than this, of 255, may be the paper's grain, and is no evidence.</summary>
    private const int PlainInk = 48;

    /// <summary>A sheet's edge leaves crumbs on a clean scan too, so specks within this many letters of it are no evidence.</summary>
    private const int EdgeLetters = 1;

    /// <summary>Specks in one square of this many letters are a flock, which may be what is left of a tint or a stamp.</summary>
    private const int FlockLetters = 2;

    /// <summary>A flock counts as at most so many specks.</summary>
    private const int MostOfFlock = 2;

    /// <summary>So many plain specks make a whole sheet speckled.</summary>
    private const double SpecksOnSheet = 30;

    /// <summary>A part of a sheet takes fewer, but at least so many.</summary>
    private const double FewestSpecks = 8;

    /// <summary>A whole sheet, in squares the size of a letter.</summary>
    private const double SheetArea = 15000;

    /// <summary>Each small mark that stays raises the count that is needed by this much, since any of them could be mistaken.</summary>
    private const double MistakenShare = 0.015;

    /// <summary>
    /// Each mark that stays though it is likelier dirt than print raises it by this much more. A page that is already repaired has many
    /// of them, and a few turn plain once the specks round them are gone.
    /// </summary>
    private const double UnsureShare = 0.15;

    /// <summary>They raise it by at most this much, so that a page that is thick with dirt is always repaired.</summary>
    private const double MostForUnsure = 250;

    /// <summary>With this share of the count that is needed, a page is in doubt.</summary>
    private const double DoubtfulShare = 0.6;

    public static Verdict Find(Page page)
    {
        var print = new Print(InkMap.Of(page), page.Work.CancellationToken);
        (List<(Mark Mark, bool IsPlain)> specks, int unsure) = Among(print, mark => IsAllowed(mark, page), page.Levels.IsTwoValued, page);
        int plain = specks.Where(speck => speck.IsPlain && IsEvidence(speck.Mark, print))
            .GroupBy(speck => (speck.Mark.X / (FlockLetters * print.Letter), speck.Mark.Y / (FlockLetters * print.Letter)))
            .Sum(flock => Math.Min(MostOfFlock, flock.Count()));
        Findings findings = Eraser.Erase(page, specks.ConvertAll(speck => speck.Mark), print.Ink);
        string reason = $"The page has {Wording.Count(specks.Count, "speck")} of dirt, apart from any letter, line or pattern.";
        double density = (double)findings.Masks[0].Count() / page.Frame.PixelCount;
        return new Verdict.Found(new(NoiseModel.Speckle, density, reason), findings)
        {
            LogOdds = OddsOfPage(print, plain, print.SmallMarks.Length - specks.Count, unsure),
        };
    }

    /// <summary>The small marks to erase, of those that may go, and how many stay though they are likelier dirt than print.</summary>
    public static (List<(Mark Mark, bool IsPlain)> Specks, int Unsure) Among(
        Print print, Func<Mark, bool> mayGo, bool isTwoTones, Page page)
    {
        (float[] odds, float[] bars) = MarkJudge.Weigh(print, mayGo, isTwoTones, page.Work);
        var floor = new Floor(print);
        double strictness = Math.Log(page.Criteria.Odds);
        List<(Mark, bool)> specks = [];
        int unsure = 0;
        foreach (int i in Enumerable.Range(0, odds.Length).Where(i => mayGo(print.SmallMarks[i])))
        {
            Mark mark = print.SmallMarks[i];
            double excess = odds[i] - bars[i] - strictness;
            if (excess > 0 && !floor.Spares(mark))
            {
                specks.Add((mark, excess > Plainly && odds[i] > Plainly));
            }
            else if (odds[i] > 0)
            {
                unsure++;
            }
        }

        return (specks, unsure);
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
        string reason = $"The page has {Wording.Count(count, "mark")} of at most {Wording.Count(largest, "pixel")}.";
        return count == 0 ? null : new Verdict.Found(new(model, page.ShareOf(masks), reason), masks);
    }

    /// <summary>The odds are nine to one at the count that is needed, and even where the doubt begins.</summary>
    private static double OddsOfPage(Print print, int plain, int staying, int unsure)
    {
        double sheets = print.Ink.Length / (SheetArea * print.Letter * print.Letter);
        double needed = Math.Max(FewestSpecks, SpecksOnSheet * Math.Sqrt(sheets)) + (MistakenShare * staying)
            + Math.Min(MostForUnsure, UnsureShare * unsure);
        return Math.Clamp(Math.Log(9) * (1 - Math.Log(plain / needed, DoubtfulShare)), -Odds.Certain, Odds.Certain);
    }

    /// <summary>Worn type has holes of its own, so pinholes do not count.</summary>
    private static bool IsEvidence(Mark mark, Print print) =>
        !mark.IsHole && !print.IsNearPrint(mark, FringeCells) && print.FromEdge(mark) > EdgeLetters * print.Letter
        && mark.InkIn(print.Ink).Deepest >= PlainInk;

    private static bool IsAllowed(Mark mark, Page page)
    {
        Run run = mark.Runs[0];
        bool isHigh = page.Levels.IsTwoValued
            ? page.Frame.Color[0][run.Left, run.Y] == page.Levels.High
            : mark.IsHole != (page.Frame.Model == ColorModel.Cmyk);
        return page.Criteria.Allows(isHigh) && mark.Pixels <= (page.Criteria.MaxSpeckSize ?? int.MaxValue);
    }
}
