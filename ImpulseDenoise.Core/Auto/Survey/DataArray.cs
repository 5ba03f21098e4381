using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>
/// Recognises arrays that no lens drew, in which a lone value is data. A sensor leaves grain everywhere and has a black level above zero;
/// counts and grids pile up at zero, and labels and masks have no grain.
/// </summary>
internal static class DataArray
{
    private const int Sampled = 16384;

    /// <summary>Counts and grids have at least this share of their cells empty.</summary>
    private const double LeastEmpty = 0.02;

    /// <summary>A page of two values that is blacker than this is a mask of points.</summary>
    private const double MostlyEmpty = 0.9;

    /// <summary>In counts, a value is on average this share of itself from the mean of its neighbours. A picture is smoother.</summary>
    private const double Rough = 0.35;

    /// <summary>Counts up to this are often equal by chance.</summary>
    private const int FewCounts = 8;

    /// <summary>Labels count no higher than this, unless they are stored in more than 8 bits.</summary>
    private const int MostLabels = 32;

    /// <summary>With fewer flat values than this, a page may be a test card.</summary>
    private const int FewestFlags = 6;

    /// <summary>Labels equal their neighbour at least this often.</summary>
    private const double Flat = 0.7;

    /// <summary>Why the page is data, or null if it may be a picture.</summary>
    public static string? Reason(Page page)
    {
        if (page.Frame.Model != ColorModel.Gray || page.Frame.BitDepth == 1 || page.Frame.Width < 3)
        {
            return null;
        }

        (float Own, float Next, float Third)[] runs = [.. Runs(page.Frame.Color[0])];
        float empty = Math.Max(0, page.Levels.Low);
        double emptyShare = (double)runs.Count(run => run.Own == 0) / runs.Length;
        if (page.Levels.IsTwoValued)
        {
            return emptyShare > MostlyEmpty ? "It is a mask with a few marked pixels, not a picture." : null;
        }

        bool isFlat = runs.Count(run => run.Own == run.Next && run.Own != empty) > Flat * runs.Count(run => run.Own != empty);
        if (isFlat && (AreLabels(page, runs) || AreFlags(page, runs)))
        {
            return "It holds labels or a mask, not a picture.";
        }

        if (page.IsFinished)
        {
            return null;
        }

        // Counts jump from each cell to the next. The tails of a smooth spot reach zero too, but they weigh nothing here.
        (float Own, float Next, float Third)[] filled = [.. runs.Where(run => run.Next > 0).OrderBy(run => run.Next)];
        filled = [.. filled.Take(filled.Length - (filled.Length / 100))];
        bool isRough = filled.Sum(run => Math.Abs(run.Next - ((run.Own + run.Third) / 2.0))) > Rough * filled.Sum(run => (double)run.Next);
        bool isCounted = emptyShare > LeastEmpty && (isRough || filled.Length == 0)
            && !IsPeppered(page, runs, emptyShare) && !IsGrainAboutZero(runs);
        return isCounted ? "It holds counts or a grid of values, in which a lone value is data." : null;
    }

    /// <summary>A frame whose sky was subtracted has grain on both sides of zero. A grid has at most a marker or two below it.</summary>
    private static bool IsGrainAboutZero((float Own, float Next, float Third)[] runs)
    {
        float[] below = [.. runs.Select(run => run.Own).Where(value => value < 0)];
        return 3 * below.Length > runs.Length && below.Distinct().Count() > FewCounts;
    }

    /// <summary>Black dots on a picture come with white ones, or leave the values beside them as smooth as ever.</summary>
    private static bool IsPeppered(Page page, (float Own, float Next, float Third)[] runs, double emptyShare)
    {
        if (page.ShareAt(page.Levels.High) > emptyShare / 4)
        {
            return true;
        }

        (float Own, float Next, float Third)[] beside =
            [.. runs.Where(run => run.Own == 0 && run.Next > FewCounts && run.Third > FewCounts)];
        return beside.Count(run => Math.Abs(run.Next - run.Third) < Rough * run.Next / 3) > Flat * beside.Length;
    }

    /// <summary>Labels count up from zero, so they stay far below white.</summary>
    private static bool AreLabels(Page page, (float Own, float Next, float Third)[] runs) =>
        page.Levels.Low is 0 or 1 && page.Levels.Step <= 1 && runs.All(run => run.Own == Math.Floor(run.Own))
        && page.Levels.High <= (page.Frame.BitDepth > 8 ? Math.Min(runs.Length, page.Frame.Range.Max / 2) : MostLabels);

    /// <summary>Bits of quality make a few large numbers, each of which fills whole areas.</summary>
    private static bool AreFlags(Page page, (float Own, float Next, float Third)[] runs) =>
        !page.IsFinished && !page.Levels.IsEndOfScale(high: true, page.Frame.Color[0])
        && runs.Select(run => run.Own).Distinct().Count() <= MostLabels
        && runs.Where(run => run.Own == run.Next && run.Own == run.Third).Select(run => run.Own).Distinct().Count() >= FewestFlags;

    private static IEnumerable<(float, float, float)> Runs(Plane plane)
    {
        for (int i = 0, stride = (plane.Length / Sampled) | 1; i < plane.Length; i += stride)
        {
            int x = Math.Min(i % plane.Width, plane.Width - 3), y = i / plane.Width;
            yield return (plane[x, y], plane[x + 1, y], plane[x + 2, y]);
        }
    }
}
