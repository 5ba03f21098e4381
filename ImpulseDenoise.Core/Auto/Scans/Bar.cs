namespace ImpulseDenoise.Auto.Scans;

/// <summary>
/// The log-odds that it takes to remove a mark, which follow what a mistake would cost. A crumb of a worn letter says nothing, while a
/// mark of the size of a point may change a number, and most of all where print is near.
/// </summary>
internal static class Bar
{
    /// <summary>The ink of the smallest points and vowel signs of any type, as a share of a letter's square.</summary>
    private const double SmallestPoint = 0.02;

    /// <summary>Where a page shows that its own points are larger, they are taken to be so, up to this share.</summary>
    private const double LargestPoint = 0.06;

    /// <summary>A crumb has this share of a point's ink. Between the two sizes the bar rises evenly.</summary>
    private const double Crumb = 0.3;

    /// <summary>Small marks with lower log-odds than these are the page's own.</summary>
    private const float SurelyPrint = -2;

    /// <summary>A point has the ink that this share of them lie under.</summary>
    private const double PointShare = 0.15;

    /// <summary>It takes so many of them to tell.</summary>
    private const int FewestPoints = 20;

    /// <summary>The bar for a crumb with no print near it. It is below 0, so such a crumb goes unless it is plainly print.</summary>
    private const double CrumbAlone = -1.5;

    /// <summary>The bar for a point with no print near it.</summary>
    private const double PointAlone = 3;

    /// <summary>The bar for a point in the margins, where it is in line with no print and can be no part of a table.</summary>
    private const double PointInMargin = 1.5;

    /// <summary>The bar for a crumb near print.</summary>
    private const double CrumbNearPrint = 1.5;

    /// <summary>The bar for a point near print.</summary>
    private const double PointNearPrint = 5.75;

    /// <summary>Among this many small marks within two letters, and away from print, a mark needs no higher bar than a crumb.</summary>
    private const int Crowd = 16;

    /// <summary>In the margins, so many are a crowd.</summary>
    private const int CrowdInMargin = 6;

    /// <summary>At the edge of the picture, a mark of so many pixels may be the tip of a letter that was cut off.</summary>
    private const int SmallestTip = 4;

    /// <summary>Thin type breaks into small marks. Those with lower log-odds than these are such pieces.</summary>
    private const float LikelyPiece = -1;

    /// <summary>So many pieces near a mark put it in broken print.</summary>
    private const int FewestPieces = 2;

    /// <summary>They are sought within this many cells.</summary>
    private const int BrokenCells = 4;

    /// <summary>In the margins it also takes so many marks that are plainly print, since a flock of dirt has doubtful pieces too.</summary>
    private const int FewestPlainPieces = 4;

    /// <summary>Those are sought within this many cells.</summary>
    private const int PlainPieceCells = 16;

    /// <summary>The bar for a crumb in broken print.</summary>
    private const double CrumbInBrokenPrint = 1;

    /// <summary>The bar for a point in broken print, where the floor finds no figures to place it by.</summary>
    private const double PointInBrokenPrint = 8;

    /// <summary>Small marks with higher log-odds than these are likely dirt.</summary>
    private const float LikelyDirt = 1;

    /// <summary>Those with lower log-odds than these are plainly print.</summary>
    private const float PlainlyPrint = -3;

    /// <summary>A page is thick with dirt if its likely dirt outnumbers its plain print this many times.</summary>
    private const int ThickDirt = 3;

    /// <summary>On such a page, a crowd away from print is toner unless this share of it is plainly print.</summary>
    private const double MostPrintInToner = 0.25;

    /// <summary>The bar for a crumb of toner. A point there has the bar of the margins.</summary>
    private const double CrumbInToner = -3;

    /// <summary>Print within this many cells, which is about a letter, is near.</summary>
    private const int NearCells = 2;

    /// <summary>The bar of each small mark. <paramref name="odds"/> are a first estimate of theirs.</summary>
    public static float[] For(Print print, Census census, float[] odds)
    {
        Mark[] marks = print.SmallMarks;
        double square = byte.MaxValue * print.Letter * print.Letter;
        double[] sizes = [.. marks.Select((_, i) => census[i].Ink / square)];
        double[] own = [.. sizes.Where((_, i) => odds[i] < SurelyPrint && !marks[i].IsHole)];
        Array.Sort(own);
        double point = Math.Clamp(own.Length < FewestPoints ? 0 : own[(int)(PointShare * own.Length)], SmallestPoint, LargestPoint);
        Tally broken = Tally.OfMarks(print, marks.Where((mark, i) => odds[i] < LikelyPiece && !mark.IsHole));
        Mark[] plain = [.. marks.Where((mark, i) => odds[i] < PlainlyPrint && !mark.IsHole)];
        bool isThick = marks.Where((mark, i) => odds[i] > LikelyDirt && !mark.IsHole).Count() > ThickDirt * plain.Length;
        Tally printed = Tally.OfMarks(print, plain);
        bool IsToner(Mark mark) => isThick && !print.IsNearPrint(mark, NearCells) && !MayBeTip(print, mark)
            && printed.Around(mark, BrokenCells) < MostPrintInToner * print.SmallMarksRound(mark);
        float[] bars = new float[marks.Length];
        for (int i = 0; i < bars.Length; i++)
        {
            (double forCrumb, double forPoint) = BarsAt(print, marks[i], census[i].Zone);
            if (broken.Around(marks[i], BrokenCells) >= FewestPieces
                && (census[i].Zone != Zone.Margin || printed.Around(marks[i], PlainPieceCells) >= FewestPlainPieces))
            {
                (forCrumb, forPoint) = (Math.Max(forCrumb, CrumbInBrokenPrint), PointInBrokenPrint);
            }

            if (IsToner(marks[i]))
            {
                (forCrumb, forPoint) = (CrumbInToner, Math.Min(forPoint, PointInMargin));
            }

            bars[i] = (float)(forPoint + (Math.Clamp(Math.Log(sizes[i] / point, Crumb), 0, 1) * (forCrumb - forPoint)));
        }

        return bars;
    }

    private static bool MayBeTip(Print print, Mark mark) => print.FromEdge(mark) <= print.Cell && mark.Pixels >= SmallestTip;

    private static (double Crumb, double Point) BarsAt(Print print, Mark mark, Zone zone)
    {
        if (MayBeTip(print, mark))
        {
            return (PointNearPrint, PointNearPrint);
        }

        if (print.IsNearPrint(mark, NearCells))
        {
            return (CrumbNearPrint, PointNearPrint);
        }

        bool isMargin = zone == Zone.Margin;
        if (print.SmallMarksRound(mark) >= (isMargin ? CrowdInMargin : Crowd))
        {
            return (CrumbAlone, CrumbAlone);
        }

        return (CrumbAlone, isMargin ? PointInMargin : PointAlone);
    }
}
