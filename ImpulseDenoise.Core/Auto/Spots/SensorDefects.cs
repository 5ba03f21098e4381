using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using static System.FormattableString;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>Judges a sensor's frame by its hot pixels, hot pairs and hits of radiation, and finds them.</summary>
internal static class SensorDefects
{
    /// <summary>Crowded defects hide each other, so the frame is filled and looked at again, at most so often.</summary>
    private const int Rounds = 8;

    /// <summary>
    /// Defects fall anywhere. If sharp spots crowd on lines, by more than this for each elsewhere, the instrument can draw them,
    /// as an X-ray camera does on its rings, and the evidence stops at the second.
    /// </summary>
    private const double MostOnLines = 0.5, Undecided = 1;

    /// <summary>The log-odds of defects before any is seen. It takes a sample twice as high as grain reaches to raise a doubt.</summary>
    private const double Prior = -1;

    public static Verdict Find(Page page)
    {
        var first = new DefectSurvey(page);
        double logOdds = first.Count == 0 ? -Odds.Certain : Math.Min(Odds.Certain, Prior + first.Evidence);
        bool isSceneSharp = first.OnLines > MostOnLines * first.Count;
        Mask[] masks = first.Masks;
        Frame filled = DefectFill.Of(page.Frame, masks, page.Work);
        for (int round = 1; round < Rounds && logOdds > 0 && !isSceneSharp; round++)
        {
            var next = new DefectSurvey(page.With(filled));
            if (Prior + next.Evidence <= 0)
            {
                break;
            }

            masks = [.. masks.Zip(next.Masks, MaskLogic.Or)];
            filled = DefectFill.Of(page.Frame, masks, page.Work);
        }

        string than = first.HasSources ? "the frame's own sources" : "optics can draw";
        string others = isSceneSharp ? ", as are spots on the frame's lines" : "";
        string reason = Invariant($"{first.Count} spot(s) stand far above the grain and are sharper than {than}{others}.");
        return new Verdict.Found(new(NoiseModel.HotPixels, page.ShareOf(masks), reason), new Findings(masks) { Proposal = filled })
        {
            LogOdds = isSceneSharp ? Math.Min(logOdds, Undecided) : logOdds,
            IsCostly = true,
            IsWhole = true,
        };
    }
}
